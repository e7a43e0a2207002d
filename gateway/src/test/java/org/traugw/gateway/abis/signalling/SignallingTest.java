package org.traugw.gateway.abis.signalling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.HdlcText.framed;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.HdlcText;
import org.traugw.gateway.testing.HdlcTimeslot;
import org.traugw.gateway.testing.LinkPacket;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Samples;

class SignallingTest {
    private static final int PORT = 2429;
    private static final String TEI_1 = "fa0373";
    private static final String TEI_2 = "020573";
    private static final String CESOPSN = """
            signalling:
            tunnels:
              - {line: 7, type: cesopsn, timeslots: [2], lapd: [1, 3], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
            """;

    /** A bsc-link that greets every 50 ms while it is alive. */
    private final class FakeLink {
        final List<String> frames = new ArrayList<>();
        final int port;
        List<String> verdicts = List.of();
        String hello = "7:01";
        boolean alive = true;
        int echo;
        int packets;

        FakeLink(int port) {
            this.port = port;
            rig.network.listen(port, (data, length, from, now) -> receive(LinkPacket.parse(data)));
            rig.network.every(50 * SimulatedNetwork.MILLI, () -> {
                if (alive) {
                    send(LinkPacket.HELLO, List.of(hello));
                }
            });
            rig.network.run(100);
        }

        void receive(LinkPacket packet) {
            assertThat(packet.echo()).isEqualTo(port);
            if (packet.type() == LinkPacket.WELCOME) {
                echo = packet.clock();
                verdicts = packet.records();
            } else {
                packets++;
                frames.addAll(packet.records());
            }
        }

        void send(int type, List<String> records) {
            rig.network.inject(new LinkPacket(type, port, echo, records).bytes(), port, PORT);
        }

        void send(String... hex) {
            send(LinkPacket.FRAMES, Stream.of(hex).map(frame -> "7:" + frame).toList());
            rig.network.run(100);
        }
    }

    private final HdlcTimeslot first = new HdlcTimeslot();
    private final HdlcTimeslot third = new HdlcTimeslot();
    private final BtsTimeslot traffic = new BtsTimeslot();
    private Rig rig;

    private void start(String yaml) throws IOException {
        rig = new Rig(yaml);
        connectSite();
    }

    /** Plays the far end of each tunnel. */
    private void connectSite() throws IOException {
        Map<Integer, TimeslotPort> ports = Map.of(1, first, 2, traffic, 3, third);
        for (TunnelConfig config : rig.gateway.config().tunnels()) {
            LinkConfig bts = config.bts();
            SortedMap<Integer, TimeslotPort> own = new TreeMap<>(ports);
            own.keySet().retainAll(bts.timeslots());
            new SimulatedSite(rig, bts, own);
        }
        rig.network.run(100);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private long dropped(String reason) {
        return rig.metric("signalling_dropped_packets_total", reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "type: clearmode, lapd: [1], peer: 127.0.0.1:4002",
                "type: clearmode, timeslots: [1], lapd: [1], peer: 127.0.0.1:4002",
                "type: cesopsn, timeslots: [1, 2], lapd: [1], peer: 127.0.0.1:4002",
                "type: octoi, account: a, timeslots: [2], lapd: [1]"
            })
    void framesPassBothWaysOnEachKindOfTunnel(String keys) throws IOException {
        start("signalling:\ntunnels: [{line: 7, listen: 127.0.0.1:4000, " + keys + "}]");
        FakeLink link = new FakeLink(7000);
        assertThat(first.downlink.toByteArray()).containsOnly(0x7e);
        String longest = "0203" + "ff".repeat(262);

        first.send(framed(TEI_1) + framed(longest));
        link.send("fa037f", longest);

        assertThat(link.frames).containsExactly("7:" + TEI_1, "7:" + longest);
        assertThat(first.frames()).containsExactly("fa037f", longest);
        assertThat(rig.metric("lapd_frames_total", "7", "uplink")).isEqualTo(2);
        assertThat(rig.metric("lapd_frames_total", "7", "downlink")).isEqualTo(2);
        assertThat(rig.gateway.endpoints()).noneMatch(endpoint -> endpoint.timeslot() == 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {CESOPSN, """
            signalling:
            tunnels: [{line: 7, type: satop, lapd: [1, 3], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}]
            """, """
            signalling:
            tunnels:
              - {line: 7, type: clearmode, lapd: [1], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
              - {line: 7, type: clearmode, lapd: [3], listen: 127.0.0.1:4010, peer: 127.0.0.1:4012}
            """})
    void timeslotsAreMergedUplinkAndRoutedByTeiDownlink(String yaml) throws IOException {
        start(yaml);
        FakeLink link = new FakeLink(7000);
        link.send("fa037f");
        first.send(framed(TEI_1));
        third.send(framed(TEI_2));
        rig.network.run(100);

        link.send("02037f", "02057f", "feff03");

        assertThat(link.frames).containsExactlyInAnyOrder("7:" + TEI_1, "7:" + TEI_2);
        assertThat(first.frames()).containsExactly("fa037f", "02037f", "feff03");
        assertThat(third.frames()).containsExactly("fa037f", "02057f", "feff03");
    }

    @Test
    void aTeiThatFallsSilentIsLookedForOnEveryTimeslot() throws IOException {
        start(CESOPSN);
        FakeLink link = new FakeLink(7000);
        first.send(framed(TEI_1));
        rig.network.run(31_000);

        link.send("fa037f");

        assertThat(third.frames()).containsExactly("fa037f");
    }

    @Test
    void packetDataStillPassesToTheBscBesideLapd() throws IOException {
        start("""
                signalling:
                tunnels:
                  - {line: 7, type: cesopsn, timeslots: [2, 3], lapd: [1], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002,
                     bsc: {type: clearmode, timeslots: [3], listen: 127.0.0.1:4010, peer: 127.0.0.1:4012}}
                """);
        List<byte[]> passed = rig.network.listen(4012);
        FakeLink link = new FakeLink(7000);

        first.send(framed(TEI_1));
        third.send(framed(TEI_2));
        rig.network.run(200);

        assertThat(link.frames).containsExactly("7:" + TEI_1);
        assertThat(passed.stream()
                        .map(packet -> HdlcText.text(Rtp.parse(packet).octets()))
                        .collect(Collectors.joining()))
                .contains(framed(TEI_2))
                .doesNotContain(framed(TEI_1));
    }

    @Test
    void framesForAnAbsentLinkAreNeverDelivered() throws IOException {
        start(CESOPSN);
        first.send(framed(TEI_1));
        rig.network.run(100);
        FakeLink link = new FakeLink(7000);
        link.alive = false;
        rig.network.run(600);
        first.send(framed(TEI_1));
        rig.network.run(100);
        link.alive = true;
        rig.network.run(200);

        first.send(framed(TEI_2));
        rig.network.run(100);

        assertThat(link.frames).containsExactly("7:" + TEI_2);
        assertThat(rig.metric("lapd_dropped_frames_total", "no_link")).isEqualTo(2);
    }

    @Test
    void norAreFramesForAnAbsentSite() throws IOException {
        rig = new Rig(CESOPSN.replace("[1, 3]", "[1]"));
        FakeLink link = new FakeLink(7000);
        link.send("fa037f");
        rig.network.run(500);

        connectSite();
        link.send("02037f");

        assertThat(first.frames()).containsExactly("02037f");
        assertThat(rig.metric("lapd_dropped_frames_total", "expired")).isOne();
    }

    @Test
    void norFramesThatTheNetworkHeldUp() throws IOException {
        start(CESOPSN);
        FakeLink link = new FakeLink(7000);
        rig.network.toward(PORT, SimulatedNetwork.Path.delayed(600));
        link.send(LinkPacket.FRAMES, List.of("7:fa037f"));
        rig.network.toward(PORT, SimulatedNetwork.Path.delayed(0));

        rig.network.run(1000);

        assertThat(first.frames()).isEmpty();
        assertThat(dropped("stale")).isOne();
    }

    @Test
    void aLineStaysWithItsLinkUntilThatFallsSilent() throws IOException {
        start(CESOPSN);
        FakeLink holder = new FakeLink(7000);
        FakeLink second = new FakeLink(7001);
        second.send("fa037f");
        assertThat(holder.verdicts).containsExactly("7:00");
        assertThat(second.verdicts).containsExactly("7:02");
        assertThat(first.frames()).isEmpty();
        assertThat(dropped("no_session")).isOne();

        holder.alive = false;
        rig.network.run(600);
        first.send(framed(TEI_1));
        rig.network.run(50);

        assertThat(second.frames).containsExactly("7:" + TEI_1);
        assertThat(holder.frames).isEmpty();
    }

    @Test
    void theStateSaysWhatIsMissing() throws IOException {
        start(CESOPSN);
        assertThat(rig.gateway.lines().get(0).signalling())
                .isEqualTo(new Status.SignallingState(List.of(1, 3), null, "no_link"));

        FakeLink link = new FakeLink(7000);
        assertThat(rig.gateway.lines().get(0).signalling())
                .isEqualTo(new Status.SignallingState(List.of(1, 3), "127.0.0.1:7000", "up"));

        link.hello = "7:00";
        rig.network.run(1100);
        assertThat(rig.metric("signalling", "7", "no_bsc")).isOne();

        link.hello = "8:01";
        rig.network.run(1600);
        assertThat(link.verdicts).containsExactly("8:01");
        assertThat(rig.metric("signalling", "7", "no_link")).isOne();
    }

    @Test
    void aStrangerGetsNoAnswerAndAnotherVersionIsToldOurs() throws IOException {
        start(CESOPSN);
        List<byte[]> answers = rig.network.listen(7000);
        byte[] hello = new LinkPacket(LinkPacket.HELLO, 1, 2, List.of("7:01")).bytes();

        rig.network.inject(hello, new InetSocketAddress("192.0.2.1", 7000), PORT);
        rig.network.inject(HexFormat.of().parseHex("544c0201"), 7000, PORT);
        rig.network.inject(HexFormat.of().parseHex("544c0200"), 7000, PORT);
        rig.network.run(10);

        assertThat(answers).map(HexFormat.of()::formatHex).containsExactly("544c0100");
        assertThat(dropped("not_allowed")).isOne();
        assertThat(dropped("other_version")).isEqualTo(2);
    }

    @Test
    void aMessageWithAnyBadRecordIsRefusedWhole() throws IOException {
        start(CESOPSN);
        FakeLink link = new FakeLink(7000);
        link.send("fa037f", "fa03");
        link.send("fa037f", "00".repeat(265));
        link.send(Collections.nCopies(5, "00".repeat(264)).toArray(String[]::new));
        byte[] sound = new LinkPacket(LinkPacket.FRAMES, 7000, link.echo, List.of("7:fa037f")).bytes();
        for (int length : new int[] {0, 3, 11, 14, 18, 20}) {
            rig.network.inject(Arrays.copyOf(sound, length), 7000, PORT);
        }
        rig.network.run(100);

        assertThat(dropped("malformed")).isEqualTo(9);
        assertThat(first.frames()).isEmpty();
    }

    @Test
    void aBusyUplinkSharesDatagramsAndKeepsItsOrder() throws IOException {
        start(CESOPSN);
        FakeLink link = new FakeLink(7000);
        List<String> frames =
                IntStream.range(0, 500).mapToObj("0003%04x"::formatted).toList();

        first.send(frames.stream().map(HdlcText::framed).collect(Collectors.joining()));
        rig.network.run(600);

        assertThat(link.frames).map(record -> record.substring(2)).isEqualTo(frames);
        assertThat(link.packets).isLessThan(60);
    }

    @Test
    void noiseAndAFloodAreCountedAndCostTheCallBesideThemNothing() throws IOException {
        start(CESOPSN.replace("[1, 3]", "[1]") + Rig.call("").replace("e1-1", "e1-7"));
        SimulatedCall call = new SimulatedCall(
                rig, new SubSlot(Rate.KBIT_16, 0), Samples.of(Codec.EFR), PayloadFormat.STANDARD, Rig.MGW, Rig.CALL);
        traffic.activate(call.ccu);
        FakeLink link = new FakeLink(7000);
        rig.network.run(2000);
        call.speak(200);
        byte[] noise = new byte[20_000];
        new Random(1).nextBytes(noise);

        first.send(HdlcText.text(noise) + framed("00".repeat(300)) + framed(TEI_1));
        for (int i = 0; i < 4000; i++) {
            link.send(LinkPacket.FRAMES, Collections.nCopies(100, "7:02037f"));
            rig.network.run(1);
        }
        rig.network.run(1000);

        call.assertIntact(100);
        assertThat(link.frames).containsExactly("7:" + TEI_1);
        assertThat(List.of("fcs", "abort", "too_short", "too_long"))
                .allSatisfy(reason ->
                        assertThat(rig.metric("lapd_errors_total", reason)).isPositive());
        assertThat(first.frames().size() + rig.metric("lapd_dropped_frames_total", "overflow"))
                .isEqualTo(400_000);
    }
}
