package org.traugw.gateway.tools.load;

import java.util.List;
import java.util.function.LongConsumer;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** Both ends of one generated call. It times each uplink frame from the moment that its last bit is put in a packet. */
final class LoadCall {
    private static final int REMEMBERED = 64;

    final Endpoint endpoint;
    final SampleChecker uplink;
    final SampleChecker downlink;
    final Ccu ccu;
    final Party mgw;
    private final Gaps uplinkGaps;
    private final Gaps downlinkGaps;

    private final long[] completed = new long[REMEMBERED];
    private long stamped;

    /** The phase is in steps of 125 µs. */
    LoadCall(Endpoint endpoint, List<TrafficFrame> sample, int phase, LongConsumer delays) {
        this.endpoint = endpoint;
        uplink = new SampleChecker(sample);
        downlink = new SampleChecker(sample);
        uplinkGaps = new Gaps(uplink, System.nanoTime());
        downlinkGaps = new Gaps(downlink, System.nanoTime());
        Party phone = uplink.facing(downlink).afterHearing(() -> downlinkGaps.note(System.nanoTime()));
        ccu = new Ccu(endpoint.subSlot(), phase, Samples.modes(sample), phone);
        ccu.handOver(phase);
        ccu.onFrameSent(() -> {
            if (uplink.said() > uplink.heard() && uplink.said() != stamped) {
                stamped = uplink.said();
                completed[(int) (stamped % REMEMBERED)] = System.nanoTime();
            }
        });
        Party plain = downlink.facing(uplink);
        mgw = Party.of(plain::speak, frame -> {
            long before = uplink.heard();
            plain.hear(frame);
            if (uplink.heard() != before) {
                noteArrival(delays);
            }
        });
    }

    private void noteArrival(LongConsumer delays) {
        long now = System.nanoTime();
        uplinkGaps.note(now);
        long sent = completed[(int) (uplink.heard() % REMEMBERED)];
        // The frame that was under way when the call began to speak has no time.
        if (sent != 0) {
            delays.accept(now - sent);
        }
    }

    void speak(long frames) {
        uplink.play(frames);
        downlink.play(frames);
    }

    /** Returns the longest gap in either direction since the last time, in nanoseconds. */
    long takeLongestGap() {
        long now = System.nanoTime();
        return Math.max(uplinkGaps.take(now), downlinkGaps.take(now));
    }
}
