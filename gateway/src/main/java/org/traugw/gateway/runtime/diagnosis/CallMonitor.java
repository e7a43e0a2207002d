package org.traugw.gateway.runtime.diagnosis;

import java.util.ArrayList;
import java.util.List;

/** Follows one call from second to second. Guarded by the gateway's lock. */
public final class CallMonitor {
    private final List<Finding> present = new ArrayList<>();
    private final List<Finding> past = new ArrayList<>();
    private final List<CallSecond> seconds = new ArrayList<>();

    /** Returns what is wrong now, gravest first. */
    public List<Finding> problems() {
        return List.copyOf(present);
    }

    /** Returns what has been wrong at any time, the present included: one finding for each reason, gravest first. */
    public List<Finding> allProblems() {
        return List.copyOf(past);
    }

    /** Returns the last minute, oldest first. */
    public List<CallSecond> seconds() {
        return List.copyOf(seconds);
    }
}
