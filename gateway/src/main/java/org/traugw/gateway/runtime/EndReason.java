package org.traugw.gateway.runtime;

/** Why a call ended. */
public enum EndReason {
    /** By a DLCX or the API. */
    RELEASED,
    /** By a DLCX with a wildcard, which osmo-bsc sends when it starts. */
    RESET,
    /** A new call needed its sub-slot. */
    EVICTED,
    MEDIA_TIMEOUT,
    /** Its tunnel, or its own entry, left the configuration or changed. */
    RECONFIGURED,
    SHUTDOWN
}
