package org.traugw.gateway.media.transcode;

/**
 * Our own voice activity detector, not that of TS 46.032. A frame is voice if it stands out from the quietest of the last
 * 1.2 s, or is loud, or is periodic, as tones and music are.
 */
final class VoiceDetector {
    private static final int MEMORY_FRAMES = 60;

    /** Mean squares: below -66 dBov nothing is voice, and above -24 dBov everything is. */
    private static final double QUIET = 16 * 16;

    private static final double LOUD = 2048 * 2048;

    /** Coloured noise varies widely from frame to frame, and far less once its tilt is taken out. */
    private static final double PLAIN_MARGIN = 10;

    private static final double WHITENED_MARGIN = 3;

    /** Rumble would pass for periodic unless its low frequencies were taken down. */
    private static final float EMPHASIS = 0.9f;

    private static final int SHORTEST_PERIOD = 20;
    private static final int LONGEST_PERIOD = 160;
    private static final double PERIODIC = 0.65;

    /** The weak end of a word is covered by holding the flag after a burst that is more than a click. */
    private static final int BURST_FRAMES = 3;

    private static final int HELD_FRAMES = 5;

    private final double[] powers = new double[MEMORY_FRAMES];

    /** Each frame's mean product of neighbouring samples. */
    private final double[] correlations = new double[MEMORY_FRAMES];

    private final float[] emphasised = new float[LONGEST_PERIOD + SpeechDecoder.SAMPLES];
    private int now;
    private short lastSample;
    private int burst;
    private int held;

    /** Takes the next 20 ms. Unless the answer is {@code wanted}, it only learns the background, and returns true. */
    boolean hears(short[] pcm, boolean wanted) {
        System.arraycopy(emphasised, pcm.length, emphasised, 0, LONGEST_PERIOD);
        double power = 0;
        double correlation = 0;
        for (int i = 0; i < pcm.length; i++) {
            emphasised[LONGEST_PERIOD + i] = pcm[i] - EMPHASIS * lastSample;
            power += pcm[i] * pcm[i];
            correlation += pcm[i] * lastSample;
            lastSample = pcm[i];
        }
        now = (now + 1) % MEMORY_FRAMES;
        powers[now] = power / pcm.length;
        correlations[now] = correlation / pcm.length;

        boolean voice = powers[now] > QUIET && (powers[now] > LOUD || standsOut() || (wanted && isPeriodic()));
        burst = voice ? Math.min(burst + 1, BURST_FRAMES) : 0;
        held = burst == BURST_FRAMES ? HELD_FRAMES + 1 : Math.max(0, held - 1);
        return voice || held > 0 || !wanted;
    }

    private boolean standsOut() {
        int quietest = 0;
        for (int i = 0; i < MEMORY_FRAMES; i++) {
            quietest = powers[i] < powers[quietest] ? i : quietest;
        }
        double tilt = correlations[quietest] / (powers[quietest] + 1);
        return powers[now] > PLAIN_MARGIN * powers[quietest]
                || whitened(now, tilt) > WHITENED_MARGIN * whitened(quietest, tilt);
    }

    /** Returns the power that is left of a frame when each sample is predicted as {@code tilt} times the last. */
    private double whitened(int frame, double tilt) {
        return (1 + tilt * tilt) * powers[frame] - 2 * tilt * correlations[frame];
    }

    private boolean isPeriodic() {
        double power = product(0, 0);
        for (int period = SHORTEST_PERIOD; period <= LONGEST_PERIOD; period++) {
            double shared = product(0, period);
            if (shared > PERIODIC * power && shared > PERIODIC * product(period, period)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the inner product of two frames that began so many samples before this one. */
    private float product(int first, int second) {
        float sum = 0;
        for (int i = LONGEST_PERIOD; i < emphasised.length; i++) {
            sum += emphasised[i - first] * emphasised[i - second];
        }
        return sum;
    }
}
