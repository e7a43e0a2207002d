package org.traugw.gateway.media;

import java.util.concurrent.TimeUnit;
import org.traugw.gateway.net.Loop;

/**
 * Starts the encoding of each downlink frame shortly before the line asks for it. The network only ever delays the
 * tunnel's packets, so the clock keeps to the earliest that they have lately come, and jitter costs the encoder no time.
 */
final class EncoderClock {
    /** Time for the worker to wake, and to encode for the other calls whose frames are due with this one. */
    private static final long LEAD = TimeUnit.MILLISECONDS.toNanos(6);

    private static final long FRAME = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long STEP = TimeUnit.MICROSECONDS.toNanos(125);

    /** By this much a frame, it follows a line whose packets have come to be later. */
    private static final long CREEP = TimeUnit.MICROSECONDS.toNanos(50);

    private final Loop loop;
    private final Runnable encode;
    private final Runnable alarm = this::ring;
    private boolean started;
    private boolean owed;
    private boolean set;
    private long due;

    EncoderClock(Loop loop, Runnable encode) {
        this.loop = loop;
        this.encode = encode;
    }

    /** Hears that the line wants a frame. If that has not been started, it is now. */
    void frameWanted() {
        if (owed) {
            encode.run();
        }
        long now = loop.now();
        long usual = now + FRAME - LEAD;
        due = started ? Math.max(now, Math.min(usual, due + FRAME + CREEP)) : usual;
        started = true;
        owed = true;
        if (!set) {
            setAlarm();
        }
    }

    /** Hears that the next frame will be wanted so many steps of 125 µs later. */
    void shift(int steps) {
        due += steps * STEP;
    }

    void stop() {
        owed = false;
        started = false;
    }

    private void ring() {
        set = false;
        if (owed && loop.now() - due < 0) {
            setAlarm();
        } else if (owed) {
            owed = false;
            encode.run();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // an alarm that is no longer wanted does nothing
    private void setAlarm() {
        set = true;
        loop.executor().schedule(alarm, due - loop.now(), TimeUnit.NANOSECONDS);
    }
}
