package org.traugw.gateway.control.mgcp;

/** Why a command fails: a return code of RFC 3435 2.4, and a comment that holds none of the sender's text. */
final class MgcpFailure extends RuntimeException {
    static final int NO_CONNECTION = 400;
    static final int NO_RESOURCES_NOW = 403;
    static final int UNKNOWN_ENDPOINT = 500;
    static final int NOT_READY = 501;
    static final int NO_RESOURCES = 502;
    static final int UNKNOWN_COMMAND = 504;
    static final int UNSUPPORTED_SDP = 505;
    static final int UNSUPPORTED_FUNCTION = 507;
    static final int PROTOCOL_ERROR = 510;
    static final int UNKNOWN_EXTENSION = 511;
    static final int WRONG_CONNECTION_ID = 515;
    static final int WRONG_CALL_ID = 516;
    static final int BAD_MODE = 517;
    static final int ILLEGAL_COMBINATION = 523;
    static final int INCONSISTENT_OPTIONS = 524;
    static final int UNKNOWN_OPTION_EXTENSION = 525;
    static final int WRONG_VERSION = 528;
    static final int UNSUPPORTED_OPTION = 532;
    static final int RESPONSE_TOO_LARGE = 533;
    static final int NO_CODEC = 534;
    static final int BAD_PACKETIZATION = 535;
    static final int BAD_PARAMETER = 539;
    static final int CONNECTION_LIMIT = 540;

    private static final long serialVersionUID = 1;

    final int code;

    MgcpFailure(int code, String comment) {
        super(comment, null, false, false);
        this.code = code;
    }
}
