package org.traugw.gateway.media.rtp;

/**
 * The bounds of a jitter buffer, in frames of 20 ms.
 *
 * @param reserve how long even the latest packets should still have to wait
 * @param limit how long any packet may have to wait
 */
public record PlayoutLimits(int reserve, int limit) {
    public static final PlayoutLimits DEFAULT = new PlayoutLimits(1, 10);
    public static final int MAX_LIMIT = 25;

    /** Returns the bounds for frames that come in batches of up to so many, whose last must wait for the others. */
    public PlayoutLimits forBatchesOf(int frames) {
        return new PlayoutLimits(reserve, limit + frames - 1);
    }
}
