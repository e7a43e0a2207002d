package org.traugw.gateway.abis.tunnel;

/** The E1's clock. */
public final class E1 {
    public static final int FRAMES_PER_MILLI = 8;
    public static final long FRAME_NANOS = 125_000;

    /** The frames of a TRAU frame's 20 ms. */
    public static final int PERIOD = 160;

    private E1() {}

    public static long frames(long nanos) {
        return nanos / FRAME_NANOS;
    }
}
