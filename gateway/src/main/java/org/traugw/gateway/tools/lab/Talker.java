package org.traugw.gateway.tools.lab;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.tools.load.Pacer;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;

/**
 * Talks without end in AMR at 12.2 kbit/s, and times the gaps in what its partner says. Each frame begins with its
 * speaker and its serial number, from which the rest follows. So a frame of another call is known for what it is, and
 * what the gateway repeats or makes up does not pass for speech. It lives on the site's thread.
 */
final class Talker implements Party {
    private final int self;
    private final int partner;
    private final LongSupplier clock;
    private final TrafficFrame expected = new TrafficFrame();

    private int said;
    private int lastSerial;
    private long lastHeard;
    private int heard;
    private int longestGap;
    private int strays;

    /** Speakers are known by numbers of 16 bits. */
    Talker(int self, int partner, LongSupplier clock) {
        this.self = self;
        this.partner = partner;
        this.clock = clock;
        lastHeard = clock.getAsLong();
    }

    @Override
    public void speak(TrafficFrame frame) {
        compose((long) self << 48 | ++said, frame);
    }

    @Override
    public void hear(TrafficFrame frame) {
        long label = frame.bits()[0];
        compose(label, expected);
        if (!SampleChecker.isSame(frame, expected)) {
            return;
        }
        if (label >>> 48 != partner) {
            strays++;
        } else if ((int) label > lastSerial) {
            longestGap = longestGap();
            lastSerial = (int) label;
            lastHeard = clock.getAsLong();
            heard++;
        }
    }

    private static void compose(long label, TrafficFrame frame) {
        SplittableRandom random = new SplittableRandom(label);
        frame.start(Codec.AMR, FrameClass.SPEECH_GOOD);
        frame.setMode(Amr.HIGHEST_MODE);
        Arrays.setAll(frame.bits(), word -> word == 0 ? label : random.nextLong());
    }

    /** Forgets the gaps so far. */
    void startTiming() {
        longestGap = 0;
    }

    /** Returns the most milliseconds by which the partner's next frame has been overdue, or is now. */
    int longestGap() {
        return Math.max(longestGap, (int) (clock.getAsLong() - lastHeard) - Pacer.PERIOD);
    }

    /** Returns how many of the partner's frames have come, bit for bit and in their order. */
    int heard() {
        return heard;
    }

    /** Returns how many frames have come that someone else said. */
    int strays() {
        return strays;
    }
}
