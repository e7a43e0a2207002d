package org.traugw.bench;

import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** The uplink of many busy timeslots: 160 octets of each in turn, over and over, in a loop that has no seam. */
final class Recording {
    static final int TIMESLOTS = 64;
    static final int PERIOD = 160;

    static final int FRAMES = 160;

    private Recording() {}

    /** Returns what each call says. The first 80 frames go through AMR's eight modes. */
    static List<TrafficFrame> sample(Codec codec, Rate rate) {
        return Samples.continuous(codec, rate).subList(0, FRAMES / 2);
    }

    /** Returns where in the sample a call begins. The calls are numbered through the timeslots. */
    static long firstPlace(int call) {
        return 7L * call;
    }

    /** Returns the octet of a period in which a call's frames begin. */
    static int phase(int call) {
        return call * 61 % PERIOD;
    }

    /** Each call is at its own bit phase and its own place in the sample, so AMR has all its modes at once. */
    static byte[] of(Codec codec, Rate rate) {
        List<TrafficFrame> sample = sample(codec, rate);
        byte[] octets = new byte[FRAMES * TIMESLOTS * PERIOD];
        for (int slot = 0, call = 0; slot < TIMESLOTS; slot++) {
            BtsTimeslot timeslot = new BtsTimeslot();
            for (int offset = 0; offset < 8; offset += rate.width(), call++) {
                SampleChecker speech = new SampleChecker(sample);
                speech.skip(firstPlace(call));
                speech.play(2 * FRAMES);
                Ccu ccu = new Ccu(new SubSlot(rate, offset), 0, speech.facing(speech));
                ccu.handOver(phase(call));
                timeslot.activate(ccu);
            }
            // The second time round overwrites the first, which had the start-up in it.
            for (int frame = 0; frame < 2 * FRAMES; frame++) {
                timeslot.transmit(octets, (frame % FRAMES * TIMESLOTS + slot) * PERIOD, PERIOD);
            }
        }
        return octets;
    }
}
