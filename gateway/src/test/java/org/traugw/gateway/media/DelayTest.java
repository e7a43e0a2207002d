package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** Measures the manual's table of delays, on the simulated clock, for each phase of the RTP against the line. */
class DelayTest {
    private static final int PACKET_MILLIS = 4;

    /** One direction, in milliseconds from a frame's first bit or its packet coming in to the same going out. */
    private final IntSummaryStatistics up = new IntSummaryStatistics();

    private final IntSummaryStatistics down = new IntSummaryStatistics();

    /** Notes when each frame of a direction is said and heard. */
    private static final class Timed {
        final SampleChecker checker;
        final Map<Long, Long> said = new HashMap<>();
        long last;

        Timed(List<TrafficFrame> sample) {
            checker = new SampleChecker(sample);
        }

        Party facing(Timed other, Rig rig) {
            Party plain = checker.facing(other.checker);
            return new Party() {
                @Override
                public void speak(TrafficFrame frame) {
                    plain.speak(frame);
                    said.putIfAbsent(checker.said(), millis(rig));
                }

                @Override
                public void hear(TrafficFrame frame) {
                    long before = other.checker.heard();
                    plain.hear(frame);
                    if (other.checker.heard() != before) {
                        other.last = millis(rig) - other.said.get(other.checker.heard());
                    }
                }
            };
        }
    }

    private static long millis(Rig rig) {
        return rig.network.now() / SimulatedNetwork.MILLI;
    }

    private static Rig start(String keys, int packetMillis, Function<Rig, Party> phone) {
        Rig rig = new Rig(Rig.CLEARMODE + Rig.call(keys));
        Ccu ccu = new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, phone.apply(rig));
        new SimulatedBts(rig.network, 0, packetMillis).timeslot.activate(ccu);
        rig.network.run(2000);
        return rig;
    }

    /** The BTS has a frame when its last packet comes, which is this long after its first. */
    private static int onTheLine(int packetMillis) {
        return 20 - packetMillis;
    }

    private void mapped(Codec codec, int packetMillis) throws IOException {
        List<TrafficFrame> sample = Samples.random(codec, Rate.KBIT_16);
        for (int phase = 0; phase < 20; phase++) {
            Timed uplink = new Timed(sample);
            Timed downlink = new Timed(sample);
            try (Rig rig = start("codec: " + codec, packetMillis, own -> uplink.facing(downlink, own))) {
                MgwLeg leg = new MgwLeg(
                        rig.network,
                        FreePorts.at(Rig.MGW),
                        codec,
                        PayloadFormat.STANDARD,
                        downlink.facing(uplink, rig));
                leg.session().setPeer(FreePorts.at(Rig.CALL));
                rig.network.run(phase);
                rig.network.every(20 * SimulatedNetwork.MILLI, leg::tick);
                uplink.checker.play(100);
                downlink.checker.play(100);
                rig.network.run(2500);
                assertThat(List.of(uplink.checker.intact(), downlink.checker.intact()))
                        .containsOnly(100L);
                // A packet leaves the BTS when it is full, so its first bit is a packet older.
                up.accept((int) uplink.last + packetMillis);
                down.accept((int) downlink.last - onTheLine(packetMillis));
            }
        }
    }

    private void transcoded(int packetMillis) {
        Sound.require();
        short[] speech = Sound.speech();
        for (int phase = 0; phase < 20; phase += 3) {
            List<TrafficFrame> heard = new ArrayList<>();
            List<Long> times = new ArrayList<>();
            try (Rig rig = start("payload: pcma", packetMillis, own -> new Party() {
                @Override
                public void speak(TrafficFrame frame) {
                    frame.start(Codec.FR, FrameClass.NO_DATA);
                }

                @Override
                public void hear(TrafficFrame frame) {
                    heard.add(Frames.speech(Codec.FR, 0));
                    heard.get(heard.size() - 1).copyFrom(frame);
                    times.add(millis(own));
                }
            })) {
                rig.network.run(phase);
                heard.clear();
                times.clear();
                long start = millis(rig);
                byte[] payload = new byte[160];
                for (int packet = 0; packet < 50; packet++) {
                    for (int i = 0; i < payload.length; i++) {
                        payload[i] = G711.A_LAW.compress(speech[160 * packet + i]);
                    }
                    rig.network.inject(
                            Rtp.frame(8, packet, HexFormat.of().formatHex(payload))
                                    .bytes(),
                            Rig.MGW,
                            Rig.CALL);
                    rig.network.run(20);
                }
                int lag = Sound.lag(Arrays.copyOf(speech, 4000), Sound.decode(heard));
                down.accept((int) (times.get(0) - start) + lag / 8 - onTheLine(packetMillis));
            }
        }
    }

    private static String range(IntSummaryStatistics delays) {
        return delays.getMin() + (delays.getMax() == delays.getMin() ? "" : " to " + delays.getMax()) + " ms";
    }

    private static String manual() throws IOException {
        return Files.readString(Path.of(System.getProperty("traugw.root"), "docs/speech.md"));
    }

    @ParameterizedTest
    @CsvSource({
        "FR, Mapped speech",
        "EFR, Mapped speech",
        "DATA_9600, Data at 9.6 kbit/s",
        "DATA_14400, Data at 14.4 kbit/s"
    })
    void theManualGivesTheDelayOfAMappedCall(Codec codec, String row) throws IOException {
        mapped(codec, PACKET_MILLIS);
        String measured = "| " + row + " | " + range(up) + " | " + range(down) + " |";
        assertThat(manual().lines().filter(line -> line.startsWith("| " + row))).containsExactly(measured);
    }

    @Test
    void theManualGivesTheDelayOfAnEncodedDownlink() throws IOException {
        transcoded(PACKET_MILLIS);
        assertThat(manual().lines()
                        .filter(line -> line.startsWith("| G.711"))
                        .findFirst()
                        .orElse(""))
                .endsWith("| " + range(down) + " |");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 20})
    void encodingAddsAtMost8Ms(int packetMillis) throws IOException {
        mapped(Codec.FR, packetMillis);
        DelayTest encoded = new DelayTest();
        encoded.transcoded(packetMillis);

        assertThat(encoded.down.getMax() - down.getMax()).isLessThanOrEqualTo(8);
        assertThat(encoded.down.getMin() - down.getMin()).isLessThanOrEqualTo(8);
    }
}
