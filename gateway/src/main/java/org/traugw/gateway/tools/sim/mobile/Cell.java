package org.traugw.gateway.tools.sim.mobile;

import java.util.Optional;

/** The radio interface, as a mobile sees it. */
public interface Cell {
    /** Lets a mobile hear the paging and the immediate assignments. */
    void camp(Mobile mobile);

    /** Sends a channel request. It is lost if the cell is off the air. */
    void requestChannel(int reference);

    /** Returns the channel of that carrier and number (TS 44.018 10.5.2.5), if the BSC has activated it. */
    Optional<DedicatedChannel> channel(int arfcn, int number);
}
