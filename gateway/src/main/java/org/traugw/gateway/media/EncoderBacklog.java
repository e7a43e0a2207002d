package org.traugw.gateway.media;

/** Watches by how many frames an encoder is further ahead than it needs to be, as it is after a stall. */
final class EncoderBacklog {
    /** Longer than the ten frames that one tunnel packet may ask for at once. */
    private static final int WINDOW = 25;

    /** One frame to spare may be needed again, so it is kept for so many windows, and twice as many each time that it was. */
    private static final int WINDOWS_FOR_THE_LAST = 10;

    private static final int MOST_WINDOWS = 64 * WINDOWS_FOR_THE_LAST;

    private int frames;
    private int least = Integer.MAX_VALUE;
    private int earlyWindows;
    private int surplus;
    private int patience = WINDOWS_FOR_THE_LAST;
    private boolean gaveUpTheLast;

    /** Hears that a frame was not ready in time. */
    void missed() {
        if (gaveUpTheLast) {
            gaveUpTheLast = false;
            patience = Math.min(2 * patience, MOST_WINDOWS);
        }
    }

    /** Takes the number of finished frames that are waiting, and tells whether to leave the next one out. */
    boolean isTooLong(int waiting) {
        least = Math.min(least, waiting);
        if (++frames == WINDOW) {
            earlyWindows = least == 0 ? 0 : (earlyWindows + 1) % (patience + 1);
            gaveUpTheLast |= earlyWindows == patience;
            surplus = earlyWindows == patience ? least : Math.max(0, least - 1);
            frames = 0;
            least = Integer.MAX_VALUE;
        }
        if (surplus == 0) {
            return false;
        }
        surplus--;
        return true;
    }
}
