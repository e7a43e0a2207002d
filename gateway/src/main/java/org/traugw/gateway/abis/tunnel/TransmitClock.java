package org.traugw.gateway.abis.tunnel;

import java.util.function.IntConsumer;

/**
 * Says how many frames a tunnel should send: one for each that the BTS has sent. While the BTS is silent the local clock
 * stands in, and what it lets out is set against the frames that come, or are given up, later.
 */
final class TransmitClock {
    /** A peer that paused and will never catch up may cost the other direction this much when it returns. */
    private static final int MAX_CREDIT = 8 * E1.PERIOD;

    private final IntConsumer output;
    private final long maxCredit;

    private boolean running;

    /** Whether the next frames begin a stream. None are behind them, to make up for the wait. */
    private boolean beginning;

    /** Whether the peer has been sent anything, and so is playing out. */
    private boolean playing;

    private long lastHeard;

    /** The frames that the local clock has let out since the BTS was last heard. */
    private long timed;

    /** The frames that were sent ahead of the BTS's. */
    private long credit;

    TransmitClock(boolean synchronous, IntConsumer output) {
        maxCredit = synchronous ? Long.MAX_VALUE : MAX_CREDIT;
        this.output = output;
    }

    /** Starts the local clock without waiting for the BTS. */
    void start(long now) {
        running = true;
        beginning = true;
        playing = false;
        lastHeard = now;
        timed = 0;
        credit = 0;
    }

    /** Hears that the BTS will start over. What has been sent meanwhile then stands, since the peer is playing it out. */
    void expectBeginning() {
        beginning = running;
    }

    /** Returns how many frames were sent ahead of the BTS's. */
    long credit() {
        return credit;
    }

    void stop() {
        beginning = false;
        running = false;
    }

    /** Takes frames that came from the BTS. */
    void heard(int frames, long now) {
        long due = beginning && playing ? Math.max(frames, E1.frames(now - lastHeard)) - timed : frames;
        credit = beginning ? 0 : Math.min(credit, maxCredit);
        beginning = false;
        playing = true;
        running = true;
        lastHeard = now;
        timed = 0;
        advance((int) Math.max(0, due));
    }

    /** Takes frames of the BTS that came or were given up. */
    void advance(int frames) {
        long used = Math.min(credit, frames);
        credit -= used;
        if (frames > used) {
            output.accept((int) (frames - used));
        }
    }

    /** Lets time pass. The BTS is silent when it has not been heard for {@code patience} frames. */
    void tick(long now, int patience) {
        long elapsed = E1.frames(now - lastHeard);
        if (running && elapsed > patience) {

            int frames = (int) (elapsed - timed);
            timed = elapsed;
            credit += frames;
            playing = true;
            output.accept(frames);
        }
    }

    /** Takes a time for which we were not running out of account. */
    void excuse(long nanos) {
        lastHeard += nanos;
    }
}
