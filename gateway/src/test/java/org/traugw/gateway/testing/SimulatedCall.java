package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** A call of the rig with both its simulated ends, which say the same sample to each other. */
public final class SimulatedCall {
    public final SampleChecker uplink;
    public final SampleChecker downlink;
    public final Ccu ccu;
    public final RtpSession mgw;
    public final MgwLeg leg;

    /** The MGW is at a port of its own, and sends to the gateway's. */
    public SimulatedCall(
            Rig rig, SubSlot subSlot, List<TrafficFrame> sample, PayloadFormat format, int mgwPort, int gatewayPort)
            throws IOException {
        uplink = new SampleChecker(Samples.carriedAs(format, sample));
        downlink = new SampleChecker(Samples.carriedAs(format, sample));
        ccu = new Ccu(subSlot, 11 + 43 * subSlot.offset(), Samples.modes(sample), uplink.facing(downlink));
        ccu.handOver(19 * subSlot.offset());
        leg = new MgwLeg(rig.network, FreePorts.at(mgwPort), sample.get(0).codec(), format, downlink.facing(uplink));
        mgw = leg.session();
        mgw.setPeer(FreePorts.at(gatewayPort));
        rig.network.every(20 * SimulatedNetwork.MILLI, leg::tick);
    }

    public void speak(int frames) {
        uplink.play(frames);
        downlink.play(frames);
    }

    public void assertIntact(int atLeast) {
        assertThat(uplink.intact()).as("uplink").isEqualTo(uplink.sent()).isGreaterThanOrEqualTo(atLeast);
        assertThat(downlink.intact()).as("downlink").isEqualTo(downlink.sent()).isGreaterThanOrEqualTo(atLeast);
        assertThat(uplink.foreign() + ccu.invalidFrames() + ccu.refusedFrames()).isZero();
        assertThat(ccu.hasFailed()).isFalse();
    }
}
