package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedNetwork.Path;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;

/** An hour of a call with 5% loss, 40 ms of jitter, reordering and duplicates on both legs, and drifting clocks. */
class BadNetworkTest {
    private static final int HOUR = 3600 * 50;

    private int spokenByPhone;
    private int spokenByMgw;
    private boolean talking = true;

    private final Set<Integer> heardByPhone = new HashSet<>();
    private final IntSummaryStatistics delayFrames = new IntSummaryStatistics();
    private int lastHeard = -1;

    @ParameterizedTest(name = "{0} at {1} ppm")
    @CsvSource({"AMR, 200, 112", "AMR, -200, 112", "FR, 200, 3", "EFR, -200, 110"})
    void delayStaysBoundedEveryFrameIsValidAndEveryMissingOneIsCounted(Codec codec, int drift, int payloadType) {
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call("codec: " + codec))) {
            SimulatedNetwork network = rig.network;
            Ccu ccu = new Ccu(new SubSlot(Rate.KBIT_16, 0), 77, phone(codec));
            new SimulatedBts(network, drift).timeslot.activate(ccu);
            Set<Integer> heardByMgw = new HashSet<>();
            network.listen(Rig.MGW, (data, length, from, now) -> checkUplink(codec, Rtp.parse(data), heardByMgw));
            long[] copies = new long[2];
            network.every(20 * SimulatedNetwork.MILLI, () -> {
                if (talking) {
                    String payload = Frames.payload(Frames.speech(codec, spokenByMgw));
                    network.inject(
                            Rtp.frame(payloadType, spokenByMgw++, payload).bytes(), Rig.MGW, Rig.CALL);
                }
            });
            network.run(100);

            Path rtp = Path.bad(1, 0.05, 0.01, 40);
            network.toward(Rig.CALL, () -> {
                long[] delays = rtp.delays();
                copies[0] += delays.length == 0 ? 1 : 0;
                copies[1] += delays.length == 2 ? 1 : 0;
                return delays;
            });
            network.toward(Rig.TUNNEL, Path.bad(2, 0.05, 0.01, 40));
            network.run(20L * HOUR);
            network.toward(Rig.CALL, Path.delayed(40));
            network.toward(Rig.TUNNEL, Path.delayed(40));
            network.run(100);
            talking = false;
            network.run(10_000);

            assertThat(ccu.invalidFrames()).isZero();
            assertThat(ccu.hasFailed()).isFalse();
            assertThat(ccu.timing().isAligned()).isTrue();
            // The network's own 40 ms are in this, and so is the wait for the uplink packets that clock the downlink.
            assertThat(delayFrames.getMax()).isLessThanOrEqualTo(12);
            assertThat(delayFrames.getAverage()).isLessThan(8);

            long lost = copies[0];
            long dropped = rig.metric("dropped_frames_total", "downlink");
            assertThat(spokenByMgw - lost + copies[1]).isEqualTo(heardByPhone.size() + dropped);
            assertThat(dropped - copies[1]).as("dropped by the gateway").isLessThan(HOUR / 100);
            // RFC 3550 lets a duplicate make up for a loss, and the counter never runs backward.
            assertThat(rig.metric("rtp_lost_packets_total", "downlink"))
                    .isBetween(lost - copies[1], lost - copies[1] + 3);

            assertThat((long) spokenByPhone - heardByMgw.size())
                    .isPositive()
                    .isEqualTo(rig.metric("frame_errors_total") + rig.metric("dropped_frames_total", "uplink"));
            assertThat(rig.metric("frame_errors_total", "tunnel_loss")).isEqualTo(rig.metric("frame_errors_total"));
        }
    }

    private Party phone(Codec codec) {
        return new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                if (talking) {
                    frame.copyFrom(Frames.speech(codec, spokenByPhone++));
                } else {
                    frame.start(codec, FrameClass.NO_DATA);
                }
            }

            @Override
            public void hear(TrafficFrame frame) {
                int number = Frames.number(frame);
                // Concealment repeats a frame or alters it, so anything else is what the MGW sent.
                if (number != lastHeard && isGenuine(frame)) {
                    assertThat(number).isGreaterThan(lastHeard);
                    lastHeard = number;
                    heardByPhone.add(number);
                    delayFrames.accept(spokenByMgw - number);
                }
            }
        };
    }

    private static void checkUplink(Codec codec, Rtp packet, Set<Integer> heard) {
        byte[] payload = packet.octets();
        PayloadFormat.STANDARD
                .mapping(codec)
                .orElseThrow()
                .unpack(payload, 0, payload.length, new TrafficFrame(), (frame, index, count) -> {
                    assertThat(isGenuine(frame)).as("passed on intact").isTrue();
                    heard.add(Frames.number(frame));
                });
    }

    private static boolean isGenuine(TrafficFrame frame) {
        long[] sent = Frames.speech(frame.codec(), Frames.number(frame)).bits();
        return frame.frameClass() == FrameClass.SPEECH_GOOD
                && Arrays.equals(sent, 0, 3, frame.bits(), 0, 3)
                && (sent[3] ^ frame.bits()[3]) >>> 12 == 0;
    }
}
