package org.traugw.gateway.abis.tunnel;

import java.util.Arrays;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Makes an unbroken stream of frames out of a tunnel's datagrams. One that comes in its turn goes through at once. Those
 * behind a gap wait a short while for it to close; then the gap is reported as lost, so that frame phase is kept.
 */
final class Resequencer {
    interface Output {
        void deliver(byte[] data, int length, int frames);

        void lose(int frames);

        /** Hears that the stream which follows has nothing to do with the one before. */
        void restarted();
    }

    /** A datagram more than a second from where it is expected is a stray, or the start of another stream. */
    private static final int WINDOW = 8000;

    /** While the tunnel is silent, frames are given up once they are this overdue. Until then a burst may bring them. */
    private static final int PATIENCE = 4000;

    private static final int MAX_HELD = 512;

    private static final class Datagram {
        final byte[] data;
        final long position;
        final int frames;
        final long arrival;

        Datagram(byte[] data, int length, long position, int frames, long arrival) {
            this.data = Arrays.copyOf(data, length);
            this.position = position;
            this.frames = frames;
            this.arrival = arrival;
        }
    }

    private int wait;
    private final Output output;
    private final Tally tally;
    private final TreeMap<Long, Datagram> held = new TreeMap<>();

    private boolean started;
    private long expected;

    /** When the frame before the expected one came, or would have. */
    private long expectedSince;

    /** A datagram that did not fit. If the next one follows on from it, the peer has started over. */
    private @Nullable Datagram stray;

    /** Waits for an overtaken datagram for {@code wait} frames. */
    Resequencer(int wait, Output output, Tally tally) {
        this.wait = wait;
        this.output = output;
        this.tally = tally;
    }

    /** Returns the position of the frame that is to come next. */
    long expected() {
        return expected;
    }

    void setWait(int frames) {
        wait = frames;
    }

    /** Takes a datagram. In a tunnel that has been silent, even one that seems just a little old may be a new start. */
    void accept(byte[] data, int length, long position, int frames, boolean silent, long now) {
        if (!started) {
            started = true;
            expected = position;
        }
        long ahead = position - expected;
        if (ahead == 0) {
            if (!held.isEmpty()) {
                tally.count(Event.TUNNEL_REORDERED);
            }
            deliver(data, length, frames, now);
            drain(now);
        } else if (Math.abs(ahead) > WINDOW || (ahead < 0 && silent)) {
            misfit(new Datagram(data, length, position, frames, now), now);
        } else if (ahead < 0 || held.containsKey(position)) {
            tally.count(Event.TUNNEL_LATE);
        } else {
            held.put(position, new Datagram(data, length, position, frames, now));
            while (!held.isEmpty() && (position - held.firstKey() >= wait || held.size() > MAX_HELD)) {
                giveUpGap(now);
            }
        }
    }

    /** Lets time pass. */
    void tick(long now) {
        while (!held.isEmpty() && E1.frames(now - held.firstEntry().getValue().arrival) >= wait) {
            giveUpGap(now);
        }
        while (started && held.isEmpty() && E1.frames(now - expectedSince) >= PATIENCE + E1.PERIOD) {
            lose(E1.PERIOD);
            expectedSince += E1.PERIOD * E1.FRAME_NANOS;
        }
    }

    /** Takes a time for which we were not running out of account: the peer was not silent, and its packets are queued. */
    void excuse(long nanos) {
        expectedSince += nanos;
    }

    /** Takes the next datagram as the start of a new stream. */
    void reset() {
        started = false;
        held.clear();
        dropStray();
    }

    private void misfit(Datagram datagram, long now) {
        Datagram before = stray;
        if (before == null || datagram.position != before.position + before.frames) {
            dropStray();
            stray = datagram;
            return;
        }
        stray = null;
        tally.count(Event.TUNNEL_RESTART);
        while (!held.isEmpty()) {
            giveUpGap(now);
        }
        // The time between the streams, in whole periods, so that timestamps toward the MGW keep to the clock.
        long between = Math.min(WINDOW, E1.frames(before.arrival - expectedSince) - before.frames);
        lose(Math.max(0, between + E1.PERIOD / 2) / E1.PERIOD * E1.PERIOD);
        output.restarted();
        expected = before.position;
        deliver(before.data, before.data.length, before.frames, now);
        deliver(datagram.data, datagram.data.length, datagram.frames, now);
    }

    private void dropStray() {
        if (stray != null) {
            tally.count(Math.abs(stray.position - expected) > WINDOW ? Event.TUNNEL_OUT_OF_WINDOW : Event.TUNNEL_LATE);
            stray = null;
        }
    }

    private void giveUpGap(long now) {
        tally.count(Event.TUNNEL_GAP);
        lose(held.firstKey() - expected);
        drain(now);
    }

    private void drain(long now) {
        while (!held.isEmpty() && held.firstKey() <= expected) {
            Datagram next = held.pollFirstEntry().getValue();
            if (next.position == expected) {
                deliver(next.data, next.data.length, next.frames, now);
            } else {
                tally.count(Event.TUNNEL_LATE);
            }
        }
    }

    private void deliver(byte[] data, int length, int frames, long now) {
        dropStray();
        expected += frames;
        expectedSince = now;
        output.deliver(data, length, frames);
    }

    private void lose(long frames) {
        expected += frames;
        for (long left = frames; left > 0; left -= E1.PERIOD) {
            output.lose((int) Math.min(left, E1.PERIOD));
        }
    }
}
