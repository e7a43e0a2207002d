package org.traugw.codec.data;

/**
 * The 16-bit header of RLP versions 0 and 1. It belongs to TS 24.022, and is not confirmed against it.
 *
 * <pre>
 * I+S: | C/R | S1 S2 | N(S):6      | P/F | N(R):6       |
 * S:   | C/R | S1 S2 | 0 1 1 1 1 1 | P/F | N(R):6       |
 * U:   | C/R | x  x  | 1 1 1 1 1 1 | P/F | M1 to M5 | x |
 * </pre>
 *
 * @param sent N(S), or {@link #NONE} in a frame without numbered information
 * @param received N(R), or {@link #NONE} in an unnumbered frame
 */
public record RlpHeader(Type type, boolean command, boolean pollOrFinal, int sent, int received) {
    public static final int NONE = -1;

    /** Frames are numbered modulo this. */
    public static final int MODULUS = 62;

    public enum Type {
        RR,
        RNR,
        REJ,
        SREJ,
        SABM,
        UA,
        DISC,
        DM,
        NULL,
        UI,
        XID,
        TEST,
        REMAP,
        UNDEFINED
    }

    /** Reads 16 bits, of which the lowest came first. */
    static RlpHeader of(int bits) {
        boolean command = (bits & 1) != 0;
        boolean poll = (bits & 0x200) != 0;
        int sent = (bits >> 3) & 63;
        if (sent > MODULUS) {
            return new RlpHeader(unnumbered((bits >> 10) & 31), command, poll, NONE, NONE);
        }
        Type type = switch ((bits >> 1) & 3) {
            case 0 -> Type.RR;
            case 1 -> Type.RNR;
            case 2 -> Type.REJ;
            default -> Type.SREJ;
        };
        return new RlpHeader(type, command, poll, sent == MODULUS ? NONE : sent, bits >> 10);
    }

    /** Takes M5 to M1. */
    private static Type unnumbered(int code) {
        return switch (code) {
            case 0b00111 -> Type.SABM;
            case 0b01100 -> Type.UA;
            case 0b01000 -> Type.DISC;
            case 0b00011 -> Type.DM;
            case 0b01111 -> Type.NULL;
            case 0b00000 -> Type.UI;
            case 0b10111 -> Type.XID;
            case 0b11100 -> Type.TEST;
            case 0b10001 -> Type.REMAP;
            default -> Type.UNDEFINED;
        };
    }
}
