package org.traugw.gateway.wire;

import org.jspecify.annotations.Nullable;

/**
 * Reads the header of a LAPD frame, modulo 128 (Q.921 clause 3; TS 48.056). A frame has at least three octets.
 *
 * <pre>
 * | SAPI:6 C/R 0 | TEI:7 1 | control: one octet if unnumbered, else two | information |
 * </pre>
 */
public final class LapdHeader {
    public static final int SAPI_RSL = 0;
    public static final int GROUP_TEI = 127;
    public static final int MODULUS = 128;

    /** The P or F bit of an unnumbered frame. */
    private static final int POLL = 0x10;

    /** Q.921 table 5. */
    public enum Kind {
        I,
        RR,
        RNR,
        REJ,
        SABME,
        DM,
        UI,
        DISC,
        UA,
        FRMR,
        XID
    }

    private LapdHeader() {}

    /** Returns null for an HDLC frame whose address, control field or length is not LAPD's. */
    public static @Nullable Kind kind(byte[] frame, int length) {
        Kind kind = control(frame);
        if (kind == null || (frame[0] & 1) != 0 || (frame[1] & 1) != 1) {
            return null;
        }
        boolean fits = switch (kind) {
            case I -> length >= 4;
            case RR, RNR, REJ -> length == 4;
            case SABME, DM, DISC, UA -> length == 3;
            case UI, FRMR, XID -> true;
        };
        return fits ? kind : null;
    }

    private static @Nullable Kind control(byte[] frame) {
        int control = frame[2] & 0xff;
        if ((control & 1) == 0) {
            return Kind.I;
        }
        return switch (isNumbered(frame) ? control : control & ~POLL) {
            case 0x01 -> Kind.RR;
            case 0x05 -> Kind.RNR;
            case 0x09 -> Kind.REJ;
            case 0x6f -> Kind.SABME;
            case 0x0f -> Kind.DM;
            case 0x03 -> Kind.UI;
            case 0x43 -> Kind.DISC;
            case 0x63 -> Kind.UA;
            case 0x87 -> Kind.FRMR;
            case 0xaf -> Kind.XID;
            default -> null;
        };
    }

    public static int sapi(byte[] frame) {
        return (frame[0] & 0xff) >> 2;
    }

    public static int commandResponse(byte[] frame) {
        return (frame[0] >> 1) & 1;
    }

    public static int tei(byte[] frame) {
        return (frame[1] & 0xff) >> 1;
    }

    /** Tells whether it is an I or a supervisory frame, and so has an N(R). */
    public static boolean isNumbered(byte[] frame) {
        return (frame[2] & 3) != 3;
    }

    public static int pollFinal(byte[] frame) {
        return isNumbered(frame) ? frame[3] & 1 : (frame[2] & POLL) >> 4;
    }

    /** Returns an I-frame's N(S). */
    public static int sendNumber(byte[] frame) {
        return (frame[2] & 0xff) >> 1;
    }

    /** Returns a numbered frame's N(R). */
    public static int receiveNumber(byte[] frame) {
        return (frame[3] & 0xff) >> 1;
    }

    /** Returns where the information starts. */
    public static int length(byte[] frame) {
        return isNumbered(frame) ? 4 : 3;
    }
}
