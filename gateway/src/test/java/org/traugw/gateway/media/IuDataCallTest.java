package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.IuUpPeer.initialisation;
import static org.traugw.gateway.testing.IuUpPeer.pdu;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.IuUpPeer;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;

/** Data in Iu mode (TS 48.020 15a, 16a). Frames are written as text, after the standard's figures. */
class IuDataCallTest {
    /** One sub-slot, which says and hears the bits of data frames. */
    private static final class Channel implements Party {
        final Codec codec;
        final Queue<String> toSay = new ArrayDeque<>();
        final List<String> heard = new ArrayList<>();

        Channel(Codec codec) {
            this.codec = codec;
        }

        @Override
        public void speak(TrafficFrame frame) {
            frame.start(codec, toSay.isEmpty() ? FrameClass.NO_DATA : FrameClass.DATA);
            String bits = (toSay.isEmpty() ? "" : toSay.remove()) + "1".repeat(320);
            for (int i = 0; i < 5; i++) {
                frame.bits()[i] = Long.parseUnsignedLong(bits.substring(64 * i, 64 * i + 64), 2);
            }
        }

        @Override
        public void hear(TrafficFrame frame) {
            if (frame.frameClass() == FrameClass.DATA) {
                StringBuilder bits = new StringBuilder();
                for (long word : frame.bits()) {
                    bits.append("%64s".formatted(Long.toBinaryString(word)).replace(' ', '0'));
                }
                heard.add(bits.substring(0, codec == Codec.DATA_14400 ? 290 : 256));
            }
        }
    }

    private final Random random = new Random(1);
    private final List<Channel> channels = new ArrayList<>();
    private Rig rig;
    private IuUpPeer peer;

    @AfterEach
    void close() {
        rig.close();
    }

    /** The configuration's data codec stands for all. */
    private void start(Codec codec, int count, String format) {
        List<String> endpoints = IntStream.range(0, count)
                .mapToObj(i -> "ds/e1-1/s-2/su16-" + 2 * i)
                .toList();
        String call = Rig.call("codec: data9600, payload: " + format);
        rig = new Rig(Rig.CLEARMODE + call.replace("ds/e1-1/s-2/su16-0", endpoints.toString()));
        peer = new IuUpPeer(rig.network);
        SimulatedBts bts = new SimulatedBts(rig.network, 0);
        for (int i = 0; i < count; i++) {
            channels.add(new Channel(codec));
            bts.timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 2 * i), 0, channels.get(i)));
        }
        rig.network.run(900);
    }

    private void startRlp(Codec codec, int count) {
        start(codec, count, "iuup");
        peer.acknowledge();
        rig.network.run(0);
    }

    private String bits(int count) {
        return new BigInteger(count, random).setBit(count).toString(2).substring(1);
    }

    private static String hex(String bits) {
        return new BigInteger("1" + bits, 2).toString(16).substring(1);
    }

    /** Figure 3 and table 7: the E bits follow 28 bits of each quarter. Table 9: M1 tells the halves apart. */
    private static List<String> frames(String rlp) {
        if (rlp.length() == 576) {
            return List.of(rlp.substring(0, 288) + "00", rlp.substring(288) + "10");
        }
        StringBuilder frame = new StringBuilder();
        for (int i = 0; i < 4; i++) {
            frame.append('1').append(rlp, 60 * i, 60 * i + 28);
            frame.append(List.of("000", "001", "010", "011").get(i)).append(rlp, 60 * i + 28, 60 * i + 60);
        }
        return List.of(frame.toString());
    }

    private List<String> sdus() {
        return peer.data().stream().map(packet -> packet.payload().substring(6)).toList();
    }

    @ParameterizedTest
    @CsvSource({"DATA_9600, 1", "DATA_9600, 3", "DATA_14400, 1", "DATA_14400, 3", "DATA_14400, 4"})
    void rlpFramesPassEachWayAtTheFullRate(Codec codec, int count) {
        startRlp(codec, count);
        int length = codec == Codec.DATA_9600 ? 240 : 576;
        int perSdu = codec == Codec.DATA_9600 ? 2 : 1;
        assertThat(peer.control()).containsOnly(initialisation(0, length * perSdu, 1));
        rig.network.toward(Rig.CALL, SimulatedNetwork.Path.bad(1, 0, 0.02, 40));

        List<String> up = new ArrayList<>();
        List<String> down = new ArrayList<>();
        for (int i = 0; i < 50 * count * perSdu; i++) {
            up.add(bits(length));
            down.add(bits(length));
            channels.get(i % count).toSay.addAll(frames(up.get(i)));
        }
        for (int i = 0; i < 50 * count; i++) {
            peer.send(640 * i / count, pdu("1000", hex(String.join("", down.subList(perSdu * i, perSdu * (i + 1))))));
            rig.network.run(i == 0 ? 60 : 40 * (i + 1) / count - 40 * i / count);
        }
        rig.network.run(400);

        assertThat(String.join("", sdus())).isEqualTo(hex(String.join("", up)));
        List<Rtp> packets = peer.data();
        for (int i = 0; i < packets.size(); i++) {
            String head = "1%x00".formatted((packets.get(0).octets()[0] + i) % 16);
            assertThat(packets.get(i).payload()).isEqualTo(pdu(head, sdus().get(i)));
        }
        assertThat(packets.get(10 * count).timestamp() - packets.get(0).timestamp())
                .isEqualTo(10 * 640);
        List<String> expected =
                down.stream().flatMap(rlp -> frames(rlp).stream()).toList();
        assertThat(channels.stream().flatMap(channel -> channel.heard.stream()))
                .containsExactlyInAnyOrderElementsOf(expected);
        for (Channel channel : channels) {
            assertThat(channel.heard.stream().map(expected::indexOf).toList()).isSorted();
        }
    }

    @Test
    void aCallThatLosesItsFirstChannelGoesOnOnTheOther() throws IOException {
        startRlp(Codec.DATA_14400, 2);
        List<String> up = IntStream.range(0, 20).mapToObj(i -> bits(576)).toList();
        up.forEach(rlp -> channels.get(1).toSay.addAll(frames(rlp)));
        for (int i = 0; i < up.size(); i++) {
            if (i == 10) {
                rig.gateway.apply(ConfigFile.parse(Rig.CLEARMODE
                        + Rig.call("codec: data9600, payload: iuup").replace("su16-0", "su16-2")));
                channels.forEach(channel -> channel.heard.clear());
            }
            peer.send(640 * i, pdu("1000", hex(up.get(i))));
            rig.network.run(40);
        }
        rig.network.run(200);

        assertThat(String.join("", sdus())).isEqualTo(hex(String.join("", up)));
        assertThat(peer.data().stream()
                        .map(packet -> packet.timestamp() - peer.data().get(0).timestamp()))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(channels.get(1).heard)
                .containsSequence(up.stream()
                        .skip(10)
                        .flatMap(rlp -> frames(rlp).stream())
                        .toList());
    }

    @Test
    void wiresharkFindsThePdusSound(@TempDir Path folder) throws IOException {
        startRlp(Codec.DATA_14400, 1);
        channels.get(0).toSay.addAll(frames(bits(576)));
        rig.network.run(200);

        assertThat(peer.dissect(folder)).containsExactly("14\t576", "1");
    }

    @Test
    void aLoneRlpFrameIsNotKeptWaitingAndItsFillIsIdle() {
        startRlp(Codec.DATA_9600, 1);
        String rlp = bits(240);
        channels.get(0).toSay.addAll(frames(rlp));
        peer.send(0, pdu("1000", hex(rlp) + "ff".repeat(30)));
        rig.network.run(200);

        assertThat(sdus()).containsExactly(hex(rlp) + "ff".repeat(30));
        assertThat(channels.get(0).heard).isEqualTo(frames(rlp));
    }

    @Test
    void strayHalvesAndBadPdusAreCountedAndCostNothingElse() {
        startRlp(Codec.DATA_14400, 1);
        String rlp = bits(576);
        List<String> stray = frames(bits(576));
        channels.get(0).toSay.addAll(List.of(stray.get(1), stray.get(0)));
        channels.get(0).toSay.addAll(frames(rlp));
        peer.send(0, pdu("1000", hex(rlp)));
        peer.send(0, pdu("1040", hex(bits(576))));
        peer.send(0, pdu("1000", hex(bits(480))));
        peer.packet(0, "");
        peer.send(0, pdu("1000", hex(rlp)));
        rig.network.run(400);

        assertThat(sdus()).containsExactly(hex(rlp));
        assertThat(String.join("", channels.get(0).heard))
                .isEqualTo(String.join("", frames(rlp)).repeat(2));
        assertThat(rig.metric("dropped_frames_total", "other_service")).isEqualTo(2);
        assertThat(rig.metric("dropped_frames_total", "bad_frame")).isOne();
        assertThat(rig.metric("dropped_packets_total", "bad_payload")).isOne();
    }

    @Test
    void aBacklogOfRlpFramesIsDropped() {
        startRlp(Codec.DATA_14400, 1);
        for (int i = 0; i < 40; i++) {
            peer.send(640 * i, pdu("1000", hex(bits(576))));
        }
        rig.network.run(2000);

        int sent = channels.get(0).heard.size() / 2;
        assertThat(sent).isBetween(5, 6);
        assertThat(rig.metric("dropped_frames_total", "slip")).isEqualTo(40 - sent);
    }

    /** Figure 7, with one bit for every status; or 288 bits with M1 and M2. */
    private static String transparent(Codec codec, String sdu, int substream, int count, String status) {
        if (codec == Codec.DATA_14400) {
            return sdu.substring(288 * substream, 288 * substream + 288) + status;
        }
        StringBuilder frame = new StringBuilder();
        for (int row = 0; row < 32; row++) {
            int at = 48 * (row / 8 * count + substream) + 6 * (row % 8);
            frame.append(row % 8 == 0 ? "1" : row % 8 == 4 ? "0111111" : "");
            frame.append(sdu, at, at + 6).append(status.charAt(row % 2));
        }
        return frame.toString();
    }

    private static String statusOf(String frame) {
        return frame.length() == 290 ? frame.substring(288) : "" + frame.charAt(7) + frame.charAt(14);
    }

    @ParameterizedTest
    @CsvSource({"DATA_14400, 2, 576", "DATA_9600, 3, 576", "DATA_9600, 1, 192", "DATA_14400, 1, 288"})
    void transparentDataIsUserBitsAloneAndKeepsThePhonesStatus(Codec codec, int count, int size) {
        start(codec, count, "iu-transparent");
        List<String> up = IntStream.range(0, 100).mapToObj(i -> bits(size)).toList();
        List<String> down = IntStream.range(0, 80).mapToObj(i -> bits(size)).toList();
        for (int period = 0; period < up.size(); period++) {
            for (int i = 0; i < count; i++) {
                channels.get(i).toSay.add(transparent(codec, up.get(period), i, count, bits(2)));
            }
        }
        List<String> statuses = channels.stream()
                .map(channel ->
                        channel.toSay.stream().map(IuDataCallTest::statusOf).collect(Collectors.joining()))
                .toList();
        rig.network.run(200);
        rig.network.toward(Rig.CALL, SimulatedNetwork.Path.bad(1, 0, 0.02, 40));
        for (int period = 0; period < down.size(); period++) {
            peer.send(320 * period + random.nextInt(200), hex(down.get(period)));
            rig.network.run(20);
        }
        rig.network.run(600);

        List<Rtp> packets = peer.packets();
        assertThat(packets.stream().map(Rtp::payload).filter(sdu -> !sdu.matches("f+")))
                .containsExactlyElementsOf(up.stream().map(IuDataCallTest::hex).toList());
        assertThat(packets.get(packets.size() - 1).timestamp() - packets.get(0).timestamp())
                .isEqualTo(320 * (packets.size() - 1));
        List<Integer> lags = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            List<String> heard = channels.get(i).heard;
            assertThat(heard).hasSameSizeAs(down);
            for (int period = 0; period < down.size(); period++) {
                String frame = heard.get(period);
                assertThat(frame).isEqualTo(transparent(codec, down.get(period), i, count, statusOf(frame)));
            }
            lags.add(statuses.get(i)
                    .indexOf(heard.stream().map(IuDataCallTest::statusOf).collect(Collectors.joining())));
        }
        assertThat(lags).containsOnly(lags.get(0)).doesNotContain(-1);
    }

    @Test
    void aTransparentSduOfAnotherSizeIsCountedAndNotPlayed() {
        start(Codec.DATA_14400, 1, "iu-transparent");
        for (int size : new int[] {288, 576, 288}) {
            peer.send(0, hex(bits(size)));
            rig.network.run(20);
        }
        rig.network.run(400);

        assertThat(channels.get(0).heard).hasSize(2);
        assertThat(rig.metric("dropped_packets_total", "bad_payload")).isOne();
    }
}
