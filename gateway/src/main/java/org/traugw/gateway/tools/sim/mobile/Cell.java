package org.traugw.gateway.tools.sim.mobile;

import java.util.Optional;

/** The radio interface, as a mobile sees it. */
public interface Cell {
    /** Returns the carrier by which a handover command names the cell. */
    int bcchArfcn();

    /** Lets a mobile hear the paging and the immediate assignments. */
    void camp(Mobile mobile);

    /** Sends a channel request. It is lost if the cell is off the air. */
    void requestChannel(int reference);

    /** Returns a channel, if the BSC has activated it. */
    Optional<DedicatedChannel> channel(RadioDescription description);
}
