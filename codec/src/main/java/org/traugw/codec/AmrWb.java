package org.traugw.codec;

/**
 * AMR-WB's codec modes, numbered as in RFC 4867: 0 is 6.60 kbit/s and 8 is 23.85 kbit/s. In all else, such as the values
 * for no mode and no request, it is like {@link Amr}.
 */
public final class AmrWb {
    public static final int MODES = 9;

    /** 12.65 kbit/s, the highest mode that fits a sub-slot of 16 kbit/s (TS 48.060 5.1.4). */
    public static final int HIGHEST_CARRIED = 2;

    private static final int[] SPEECH_BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477};
    private static final String[] RATES = {
        "6.60", "8.85", "12.65", "14.25", "15.85", "18.25", "19.85", "23.05", "23.85",
    };

    private AmrWb() {}

    public static int speechBits(int mode) {
        return SPEECH_BITS[mode];
    }

    /** Returns a mode's bit rate in kbit/s, as the standards print it. */
    public static String rate(int mode) {
        return RATES[mode];
    }

    /** Tells whether a frame is speech in a mode that is not carried. Such a frame has its mode, but not all its bits. */
    public static boolean isRefused(TrafficFrame frame) {
        return frame.codec() == Codec.AMR_WB
                && frame.mode() > HIGHEST_CARRIED
                && frame.frameClass().isSpeech();
    }

    /** Names a mode above {@link #HIGHEST_CARRIED}, and says why it is not carried. */
    public static String refusal(int mode) {
        return "AMR-WB at " + rate(mode) + " kbit/s "
                + (mode == 4 || mode == 8 ? "needs a sub-slot of 32 kbit/s" : "has no TRAU frame");
    }
}
