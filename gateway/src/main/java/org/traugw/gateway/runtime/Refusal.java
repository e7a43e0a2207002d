package org.traugw.gateway.runtime;

/** Why the gateway will not do what it was asked. The message is for the user, and holds none of their text. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    public enum Reason {
        UNKNOWN_ENDPOINT,
        UNKNOWN_CALL,
        /** The endpoint has a call. */
        BUSY,
        /** An endpoint that shares bits with it has one. */
        OVERLAP,
        /** The MGW's address is of the other IP version. */
        UNREACHABLE,
        /** The speech cannot be transcoded. */
        NO_CODEC,
        NO_RESOURCES,
        /** The gateway or the line only lets its calls end. */
        DRAINING,
        /** The call belongs to the configuration file. */
        FIXED_CALL
    }

    private final Reason reason;

    Refusal(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
