package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedNetwork.Path;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

class DataCallTest {
    /** Sends a file in frames, three octets to each of their first longs, and gathers the one that it hears. */
    private static final class Terminal implements Party {
        final Codec codec;
        final byte[] file = new byte[6000];
        final ByteArrayOutputStream heard = new ByteArrayOutputStream();
        final int longs;
        int position = file.length;

        Terminal(Codec codec, long seed) {
            this.codec = codec;
            longs = codec == Codec.DATA_4800 ? 2 : 4;
            new Random(seed).nextBytes(file);
            Arrays.fill(file, 1000, 1500, (byte) 0);
        }

        @Override
        public void speak(TrafficFrame frame) {
            frame.start(codec, position < file.length ? FrameClass.DATA : FrameClass.NO_DATA);
            for (int i = 0; i < longs && position < file.length; i++, position += 3) {
                frame.bits()[i] = Long.MIN_VALUE | (3L << 32) | new BigInteger(1, file, position, 3).longValue();
            }
        }

        @Override
        public void hear(TrafficFrame frame) {
            for (int i = 0; i < longs && frame.frameClass() == FrameClass.DATA; i++) {
                if (frame.bits()[i] != -1) {
                    heard.write(ByteBuffer.allocate(8).putLong(frame.bits()[i]).array(), 5, 3);
                }
            }
        }
    }

    @ParameterizedTest(name = "{0} on {1}, {2} octets a packet")
    @CsvSource({
        "DATA_4800, 1, 160",
        "DATA_9600, 1, 40",
        "DATA_14400, 1, 237",
        "DATA_4800, 4, 80",
        "DATA_9600, 4, 160",
        "DATA_14400, 4, 160",
        "DATA_14400, 2, 320"
    })
    void aFileArrivesIdenticalEachWayDespiteJitterAndReordering(Codec codec, int count, int size) {
        List<String> endpoints = IntStream.range(0, count)
                .mapToObj(i -> "ds/e1-1/s-2/su16-" + (6 - 2 * i))
                .toList();
        try (Rig rig = new Rig(
                Rig.CLEARMODE + Rig.call("codec: data9600").replace("ds/e1-1/s-2/su16-0", endpoints.toString()))) {
            SimulatedNetwork network = rig.network;
            network.toward(Rig.CALL, Path.bad(1, 0, 0.02, 40));
            network.toward(Rig.TUNNEL, Path.bad(2, 0, 0.02, 40));
            SimulatedBts bts = new SimulatedBts(network, 0);
            List<Terminal> phones = new ArrayList<>();
            List<Terminal> modems = new ArrayList<>();
            List<RateAdaptor> adaptors = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                phones.add(new Terminal(codec, i));
                modems.add(new Terminal(codec, 10 + i));
                adaptors.add(new RateAdaptor(codec, i, Direction.DOWNLINK));
                Ccu ccu = new Ccu(new SubSlot(Rate.KBIT_16, 6 - 2 * i), 0, phones.get(i));
                ccu.handOver(45 * i);
                bts.timeslot.activate(ccu);
            }
            List<byte[]> mgw = network.listen(Rig.MGW);
            playInterworking(network, adaptors, modems, size);

            network.run(1000);
            phones.forEach(phone -> phone.position = 0);
            modems.forEach(modem -> modem.position = 0);
            network.run(22_000);

            List<Rtp> packets = mgw.stream().map(Rtp::parse).toList();
            for (int at = 0; at < packets.size(); at++) {
                Rtp packet = packets.get(at);
                assertThat(packet.type() == 120 && !packet.marker()).isTrue();
                assertThat(packet.timestamp() - packets.get(0).timestamp()).isEqualTo(160 * at);
                for (int i = 0; i < count; i++) {
                    TrafficFrame frame = new TrafficFrame();
                    adaptors.get(i).receive(packet.octets(), 0, 160);
                    adaptors.get(i).take(frame);
                    modems.get(i).hear(frame);
                }
            }
            for (int i = 0; i < count; i++) {
                assertThat(modems.get(i).heard.toByteArray()).as("uplink %d", i).isEqualTo(phones.get(i).file);
                assertThat(phones.get(i).heard.toByteArray())
                        .as("downlink %d", i)
                        .isEqualTo(modems.get(i).file);
            }
            assertThat(rig.metric("jitter_buffer_events_total")).isZero();
        }
    }

    /** Sends the modems' stream in packets that start 33 octets off its frames. */
    private static void playInterworking(
            SimulatedNetwork network, List<RateAdaptor> adaptors, List<Terminal> modems, int size) {
        StringBuilder pending = new StringBuilder("ff".repeat(33));
        int[] sent = {0};
        network.every(20 * SimulatedNetwork.MILLI, () -> {
            byte[] octets = HexFormat.of().parseHex("ff".repeat(160));
            for (int i = 0; i < adaptors.size(); i++) {
                TrafficFrame frame = new TrafficFrame();
                modems.get(i).speak(frame);
                adaptors.get(i).write(frame, octets, 0);
            }
            for (pending.append(HexFormat.of().formatHex(octets));
                    pending.length() >= 2 * size;
                    pending.delete(0, 2 * size)) {
                Rtp packet = new Rtp(false, 120, sent[0], size * sent[0]++ - 9999, 1, pending.substring(0, 2 * size));
                network.inject(packet.bytes(), Rig.MGW, Rig.CALL);
            }
        });
    }

    @Test
    void theSubstreamsOfHscsdTakeTheLowestBitsInTheOrderOfTheList() {
        try (Rig rig = new Rig(Rig.CLEARMODE
                + Rig.call("codec: data4800")
                        .replace("ds/e1-1/s-2/su16-0", "[ds/e1-1/s-2/su16-2, ds/e1-1/s-2/su16-0]"))) {
            List<byte[]> mgw = rig.network.listen(Rig.MGW);

            new ScriptedBts(rig.network).send(1, idle(Codec.DATA_4800));

            // Only the second substream runs: bit 3 holds two idle V.110 frames.
            assertThat(Rtp.parse(mgw.get(0)).payload()).isEqualTo(("df".repeat(8) + "ff".repeat(72)).repeat(2));
        }
    }

    private static TrafficFrame idle(Codec codec) {
        TrafficFrame frame = new TrafficFrame();
        frame.start(codec, FrameClass.NO_DATA);
        return frame;
    }

    @Test
    void the14400HandshakeFollowsTheUplinkAndReportsItsErrors() {
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call(""))) {
            List<byte[]> mgw = rig.network.listen(Rig.MGW);
            ScriptedBts bts = new ScriptedBts(rig.network);
            String sync = "0".repeat(16) + "110100" + "1".repeat(298);
            String extended = bts.encode(Samples.of(Codec.DATA_14400).get(0));

            bts.send(extended + sync + sync + extended + ScriptedBts.flip(extended, 3) + extended + sync);

            // The first frame is not locked on. Then: C1 to C5, UFE, and C7 for an idle frame.
            assertThat(IntStream.range(1, 7).mapToObj(i -> bts.downlinkBits().substring(320 * i + 17, 320 * i + 24)))
                    .containsExactly("1010011", "1010011", "1111101", "1111111", "1111101", "1010011");
            // C5 of the A-TRAU frame, the second bit of its eleventh octet, marks those without data as idle.
            assertThat(mgw)
                    .map(packet -> (Rtp.parse(packet).octets()[10] >> 6) & 1)
                    .containsExactly(1, 1, 0, 1, 0, 1);
        }
    }

    @Test
    void a14400CallRecoversFromALossOfUplinkSync() {
        try (Rig rig = new Rig(Rig.CLEARMODE)) {
            SampleChecker checker = new SampleChecker(Samples.of(Codec.DATA_14400));
            checker.play(Integer.MAX_VALUE);
            Ccu ccu = new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, checker.facing(checker));
            new SimulatedBts(rig.network, 0).timeslot.activate(ccu);
            rig.network.run(1000);

            ccu.handOver(61);
            rig.network.run(3000);

            assertThat(rig.events("sync_lost")).isOne();
            assertThat(rig.metric("subslots", "active")).isOne();
            assertThat(ccu.hasFailed()).isFalse();
        }
    }

    @Test
    void aCallGoesFromSpeechToDataAndBackOnOneStream() {
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call(""))) {
            List<byte[]> mgw = rig.network.listen(Rig.MGW);
            ScriptedBts bts = new ScriptedBts(rig.network);

            List<Codec> codecs = List.of(Codec.FR, Codec.DATA_9600, Codec.DATA_4800, Codec.EFR);
            codecs.forEach(codec -> bts.send(Frames.speech(codec, 0, 2)));

            List<Rtp> packets = mgw.stream().map(Rtp::parse).toList();
            assertThat(packets).map(Rtp::type).containsExactly(3, 3, 120, 120, 120, 120, 110, 110);
            assertThat(packets)
                    .map(p -> (p.timestamp() - packets.get(0).timestamp()) / 160)
                    .containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
            assertThat(bts.downlink()).map(frame -> frame.traffic().codec()).containsSubsequence(codecs);
        }
    }
}
