package org.traugw.codec;

/** AMR's codec modes, numbered as in GSM 08.60 and RFC 4867: 0 is 4.75 kbit/s and 7 is 12.2 kbit/s. */
public final class Amr {
    public static final int MODES = 8;
    public static final int HIGHEST_MODE = 7;

    /** The frame does not tell its mode, or its mode request. */
    public static final int UNKNOWN = -1;

    /** The sender states that it has no mode request (RFC 4867 4.3.1). */
    public static final int NO_REQUEST = 15;

    /** The comfort noise parameters of a SID frame. */
    public static final int SID_BITS = 35;

    private static final int[] SPEECH_BITS = {95, 103, 118, 134, 148, 159, 204, 244};
    private static final String[] RATES = {"4.75", "5.15", "5.90", "6.70", "7.40", "7.95", "10.2", "12.2"};

    private Amr() {}

    public static boolean isMode(int value) {
        return value >= 0 && value < MODES;
    }

    /** Returns the highest mode that fits the frames of a sub-slot. */
    public static int highestMode(Rate rate) {
        return rate == Rate.KBIT_16 ? HIGHEST_MODE : 4;
    }

    public static int speechBits(int mode) {
        return SPEECH_BITS[mode];
    }

    /** Returns a mode's bit rate in kbit/s, as the standards print it. */
    public static String rate(int mode) {
        return RATES[mode];
    }
}
