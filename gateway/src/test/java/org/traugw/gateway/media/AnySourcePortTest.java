package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.Mgcp.crcx;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.gateway.runtime.diagnosis.FindingLog;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Octoi;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** Peers behind address translation, whose packets come from another port than they have named. */
class AnySourcePortTest {
    private static final String EP = "ds/e1-1/s-2/su16-0";
    private static final int TRANSLATED = 50867;
    private static final int OTHER = 50999;
    private static final int PORT = 16000;

    private Rig rig;
    private int time;

    /** With one pair of ports, each call has those of the one before. */
    private void start(boolean any) {
        rig = new Rig(Rig.CLEARMODE + "mgcp:\nrtp: {ports: 16000-16001, any-source-port: " + any + "}");
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private static byte[] rtp(int number, int ssrc) {
        return new Rtp(false, 3, number, 160 * number, ssrc, Frames.payload(Frames.speech(Codec.FR, number))).bytes();
    }

    /** Sends so many frames from each port, whose number is also its SSRC, and returns how many of each were taken. */
    private List<Long> send(int frames, int... sources) {
        long[] taken = new long[sources.length];
        for (int end = time + frames; time < end; time++) {
            for (int i = 0; i < sources.length; i++) {
                long before = received();
                rig.network.inject(rtp(time, sources[i]), sources[i], PORT);
                rig.network.run(0);
                taken[i] += received() - before;
            }
            rig.network.run(20);
        }
        return Arrays.stream(taken).boxed().toList();
    }

    private long received() {
        return rig.gateway.lines().get(0).counts().getOrDefault("rtp_received", 0L);
    }

    @Test
    void withoutTheKeyAnotherPortIsDroppedAndTheLogNamesTheKey() {
        start(false);
        rig.ask(crcx(1, EP, Rig.MGW, "3"));
        try (Logged log = new Logged(FindingLog.class)) {
            assertThat(send(20, TRANSLATED, Rig.MGW)).containsExactly(0L, 20L);
            for (int second = 0; second < 20; second++) {
                rig.keepHouse();
            }

            assertThat(log.lines()).singleElement().asString().contains("127.0.0.1:" + TRANSLATED, "any-source-port");
        }
    }

    @Test
    void withItTheCallIsHeardAndStillSendsToTheSignalledPort() {
        start(true);
        List<byte[]> signalled = rig.network.listen(Rig.MGW);
        List<byte[]> translated = rig.network.listen(TRANSLATED);
        ScriptedBts bts = new ScriptedBts(rig.network);
        rig.ask(crcx(1, EP, Rig.MGW, "3"));

        for (int i = 0; i < 20; i++) {
            rig.network.inject(rtp(i, 1), TRANSLATED, PORT);
            rig.network.inject(rtp(100 + i, 1), new InetSocketAddress("192.0.2.9", TRANSLATED), PORT);
            bts.send(1, Frames.speech(Codec.FR, 0));
        }
        rig.network.inject(HexFormat.of().parseHex("80c9000100000001"), OTHER, PORT + 1);
        rig.network.run(0);

        assertThat(Frames.number(bts.last().traffic())).isBetween(15, 19);
        assertThat(signalled).hasSize(20);
        assertThat(translated).isEmpty();
        assertThat(rig.metric("dropped_packets_total", "rtp", "unknown_source"))
                .as("the stranger's alone")
                .isEqualTo(20);
    }

    @Test
    void anotherPortOfThatAddressGetsIntoNeitherSpeechNorItsPauses() {
        start(true);
        rig.ask(crcx(1, EP, Rig.MGW, "3"));
        send(20, TRANSLATED);

        assertThat(send(50, OTHER, TRANSLATED)).containsExactly(0L, 50L);
        assertThat(send(50, OTHER)).containsExactly(0L);
    }

    @Test
    void aStreamOnHoldGetsItsPlaceBack() {
        start(true);
        rig.ask(crcx(1, EP, Rig.MGW, "3"));
        send(20, TRANSLATED);
        send(200, OTHER);

        assertThat(send(50, TRANSLATED, OTHER)).containsExactly(50L, 0L);
    }

    @Test
    void theSignalledPortAlwaysWins() {
        start(true);
        rig.ask(crcx(1, EP, Rig.MGW, "3"));
        send(20, OTHER);

        assertThat(send(50, Rig.MGW, OTHER)).containsExactly(50L, 0L);
    }

    @Test
    void aStreamThatTheTranslatorMovesIsFollowedAtOnce() {
        start(true);
        rig.ask(crcx(1, EP, Rig.MGW, "3"));
        send(20, TRANSLATED);

        rig.network.inject(rtp(time, TRANSLATED), OTHER, PORT);
        rig.network.run(0);

        assertThat(received()).isEqualTo(21);
    }

    @Test
    void anEndedCallsPacketsNeverReachTheNextCallOnItsPort() {
        start(true);
        String id = Mgcp.id(rig.ask(crcx(1, EP, Rig.MGW, "3")));
        send(20, OTHER);
        rig.ask(Mgcp.dlcx(2, EP, id));
        rig.ask(crcx(3, EP, Rig.MGW + 2, "3"));

        assertThat(send(150, OTHER, Rig.MGW)).containsExactly(0L, 0L);
        assertThat(send(50, OTHER, TRANSLATED)).containsExactly(0L, 50L);
    }

    @Test
    void norDoThoseOfThePeerBeforeAnMdcx() {
        start(true);
        String id = Mgcp.id(rig.ask(crcx(1, EP, Rig.MGW, "3")));
        send(20, OTHER);
        rig.ask("MDCX 2 " + EP + "@mgw MGCP 1.0\nI: " + id + "\n" + Mgcp.sdp(Rig.MGW + 2, "3"));

        assertThat(send(50, OTHER, TRANSLATED)).containsExactly(0L, 50L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPseudowireMaySendFromAnyOnePort(boolean any) {
        rig = new Rig(Rig.CLEARMODE.replace("clearmode", "cesopsn, any-source-port: " + any));
        List<byte[]> downlink = rig.network.listen(Rig.BTS);

        for (int packet = 0; packet < 100; packet++) {
            byte[] data = HexFormat.of().parseHex("0000%04x%s".formatted(packet, "55".repeat(64)));
            rig.network.inject(data, TRANSLATED, Rig.TUNNEL);
            rig.network.inject(data, OTHER, Rig.TUNNEL);
            rig.network.run(8);
        }

        assertThat(downlink).hasSize(any ? 100 : 0);
        assertThat(rig.metric("dropped_packets_total", "tunnel", "unknown_source"))
                .isEqualTo(any ? 100 : 200);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "500, false"})
    void anOctoiSessionFollowsOnlyItsOwnNumberingToAnotherPort(int packetsAhead, boolean followed) {
        rig = new Rig(
                "tunnels: [{line: 1, type: octoi, account: a, timeslots: [2], any-source-port: true, listen: 127.0.0.1:4000}]");
        rig.network.inject(Octoi.request("a"), TRANSLATED, Rig.TUNNEL);

        for (int packet = 0; packet < 1000; packet++) {
            rig.network.inject(
                    Octoi.idle(packet < 100 ? packet : packet + packetsAhead),
                    packet < 100 ? TRANSLATED : OTHER,
                    Rig.TUNNEL);
            rig.network.run(4);
        }

        assertThat(rig.gateway.lines().get(0).tunnels().get(0).state()).isEqualTo(followed ? "up" : "waiting");
        assertThat(rig.metric("tunnel_packets_total", "uplink"))
                .isBetween(followed ? 920L : 100L, followed ? 1000L : 100L);
    }
}
