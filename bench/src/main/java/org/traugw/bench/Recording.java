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

    private static final int FRAMES = 160;

    private Recording() {}

    /** Each call is at its own bit phase and its own place in the sample, so AMR has all its modes at once. */
    static byte[] of(Codec codec, Rate rate) {
        // The first 80 frames go through AMR's eight modes.
        List<TrafficFrame> sample = Samples.continuous(codec, rate).subList(0, FRAMES / 2);
        byte[] octets = new byte[FRAMES * TIMESLOTS * PERIOD];
        for (int slot = 0, call = 0; slot < TIMESLOTS; slot++) {
            BtsTimeslot timeslot = new BtsTimeslot();
            for (int offset = 0; offset < 8; offset += rate.width(), call++) {
                SampleChecker recital = new SampleChecker(sample);
                recital.skip(7L * call);
                recital.play(2 * FRAMES);
                Ccu ccu = new Ccu(new SubSlot(rate, offset), 0, recital.facing(recital));
                ccu.handOver(call * 61 % PERIOD);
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
