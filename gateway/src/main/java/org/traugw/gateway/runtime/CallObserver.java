package org.traugw.gateway.runtime;

import java.util.List;

/** Follows the calls that controllers have set up. It is told under the gateway's lock, before the controller is answered. */
public interface CallObserver {
    /** Takes the calls that are up when it begins to follow. */
    void begin(List<CallInfo> calls);

    /** Takes a call that is new or has changed. */
    void put(CallInfo call);

    void end(CallInfo call, EndReason reason);
}
