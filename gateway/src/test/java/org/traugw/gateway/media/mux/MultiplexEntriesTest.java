package org.traugw.gateway.media.mux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.media.mux.ScriptedMgw.GATEWAY_PORT;
import static org.traugw.gateway.media.mux.ScriptedMgw.frame;

import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.media.mux.ScriptedMgw.Leg;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;

/** The entries that the gateway sends and takes, and those that it must not take. */
class MultiplexEntriesTest {
    private ScriptedMgw mgw = new ScriptedMgw();

    @AfterEach
    void close() {
        mgw.close();
    }

    private static List<String> echoed(Leg leg) {
        return leg.plain.stream().map(Rtp::parse).map(Rtp::payload).toList();
    }

    private static String[] payloads(int... numbers) {
        return IntStream.of(numbers).mapToObj(number -> frame(number).payload()).toArray(String[]::new);
    }

    @Test
    void plainFullAndShortPacketsAreOneStreamThroughEveryWrap() {
        Leg leg = mgw.call();
        for (int number = 0; number < 900; number++) {
            if (number % 400 == 0) {
                leg.sendPlain(frame(number));
            } else {
                mgw.send(number == 700 ? leg.full(number) : leg.shortened(number));
            }
        }

        List<Rtp> echoes = leg.plain.stream().map(Rtp::parse).toList();
        assertThat(echoes)
                .map(echo -> (echo.timestamp() - echoes.get(0).timestamp()) / 160)
                .isEqualTo(IntStream.range(0, 900).boxed().toList());
        assertThat(leg.state().quality().packetsReceived()).isEqualTo(900);
        assertThat(leg.state().quality().packetsLost()).isZero();
        assertThat(mgw.rig.metric("rtp_multiplexed_packets_total", "downlink")).isEqualTo(897);
    }

    @Test
    void aShortHeaderHasTheLowBitsOfTheFullOneWhichComesOnceInEachRound() {
        Leg leg = mgw.call().announce(0xc0);
        IntStream.range(0, 514).forEach(number -> leg.sendPlain(frame(number)));

        List<Entry> entries = leg.entries();
        Rtp first = entries.get(0).packet();
        for (int i = 0; i < 514; i++) {
            int sequence = first.sequence() + i;
            Rtp packet = new Rtp(false, 3, sequence, first.timestamp() + 160 * i, first.ssrc(), frame(i).payload());
            assertThat(entries.get(i))
                    .isEqualTo(
                            i < 2 || sequence % 256 == 0
                                    ? Entry.full(leg.port, leg.gatewayPort, packet)
                                    : Entry.shortened(leg.port, leg.gatewayPort, packet));
        }
    }

    @Test
    void fullHeadersFollowALongPause() {
        Leg leg = mgw.call().announce(0xc0);
        IntStream.of(0, 1, 2, 3, 250, 251).forEach(number -> leg.sendPlain(frame(number)));

        assertThat(leg.entries().subList(2, 4)).anyMatch(Entry::isShort);
        assertThat(leg.entries().subList(4, 6)).noneMatch(Entry::isShort);
    }

    @Test
    void aPacketThatNoEntryHoldsGoesPlain() {
        Leg leg = mgw.call().announce(0x80);
        leg.sendPlain(Rtp.frame(3, 0, "d0".repeat(243)));
        leg.sendPlain(Rtp.frame(3, 1, "d0".repeat(244)));

        assertThat(leg.entries()).map(entry -> entry.content().length() / 2).containsExactly(255);
        assertThat(leg.plain).map(packet -> packet.length).containsExactly(256);
    }

    @Test
    void fewCallsShareTheDatagramOfATurnAndWaitForNothing() {
        List<Leg> legs =
                Stream.generate(() -> mgw.call().announce(0xc0)).limit(3).toList();
        long sent = mgw.network.now();
        mgw.send(legs.stream().map(leg -> leg.full(0)).toArray());

        assertThat(mgw.datagrams).map(datagram -> Entry.parse(datagram).size()).containsExactly(3);
        assertThat(mgw.arrivals.get(0) - sent).isLessThanOrEqualTo(SimulatedNetwork.MILLI / 10);
    }

    @Test
    void manyCallsFillDatagramsAndNoFrameWaitsOverAMillisecond() {
        List<Leg> legs =
                Stream.generate(() -> mgw.call().announce(0x80)).limit(40).toList();
        long start = mgw.network.now();
        for (int i = 0; i < legs.size(); i++) {
            Leg leg = legs.get(i);
            mgw.network.toward(leg.gatewayPort, delayedByQuarters(i));
            mgw.network.inject(frame(0).bytes(), leg.port, leg.gatewayPort);
        }
        mgw.network.run(20);

        assertThat(mgw.datagrams).hasSizeBetween(10, 11);
        for (int i = 0; i < mgw.datagrams.size(); i++) {
            int oldest = (Entry.parse(mgw.datagrams.get(i)).get(0).destination() - legs.get(0).port) / 2;
            assertThat(mgw.arrivals.get(i) - start - oldest * SimulatedNetwork.MILLI / 4)
                    .isBetween(0L, SimulatedNetwork.MILLI);
        }

        mgw.datagrams.clear();
        mgw.send(legs.stream().map(leg -> leg.full(1)).toArray());
        assertThat(mgw.datagrams).map(datagram -> datagram.length).containsExactly(27 * 50, 13 * 50);
    }

    private static SimulatedNetwork.Path delayedByQuarters(int quarters) {
        return () -> new long[] {quarters * SimulatedNetwork.MILLI / 4};
    }

    /** The first call is at 16002, which is 1f41, and its peer at 6000, which is 0bb8. */
    @ParameterizedTest
    @CsvSource({
        "unknown_call,   2000 0d 0bb8 80030001 00000000 00005eed d0",
        "unknown_call,   0000 00 0000",
        "unknown_source, 1f41 0d 0bb9 80030001 00000000 00005eed d0",
        "unknown_source, 9f41 05 0bb9 80 7fff 03 d0",
        "malformed,      1f41 00 0bb8",
        "malformed,      1f41 0b 0bb8 80030001 00000000 00005e",
        "malformed,      1f41 0d 0bb8 40030001 00000000 00005eed d0",
        "malformed,      1f41 0c 0bb8 80c90002 00005eed 00000000",
        "malformed,      9f41 03 0bb8 01 0000"
    })
    void aBadEntryIsCountedAndCostsTheOthersNothing(String reason, String entry) {
        Leg first = mgw.call();
        Leg second = mgw.call();

        mgw.send(first.full(0), second.full(7), entry.replace(" ", ""), first.shortened(1), second.shortened(8));

        assertThat(echoed(first)).containsExactly(payloads(0, 1));
        assertThat(echoed(second)).containsExactly(payloads(7, 8));
        assertThat(Rtp.parse(first.plain.get(1)).timestamp()
                        - Rtp.parse(first.plain.get(0)).timestamp())
                .isEqualTo(160);
        assertThat(mgw.dropped(reason)).isOne();
        assertThat(mgw.dropped()).isOne();
    }

    @Test
    void aCutDatagramGivesTheEntriesBeforeTheCut() {
        Leg leg = mgw.call();
        String last = leg.full(1).toString();
        for (int octets = 1; octets < last.length() / 2; octets++) {
            mgw.send(leg.full(0), last.substring(0, 2 * octets));
        }
        mgw.send("00".repeat(9001));

        assertThat(echoed(leg)).hasSize(49).containsOnly(payloads(0));
        assertThat(mgw.dropped("truncated")).isEqualTo(49);
        assertThat(mgw.dropped("oversized")).isOne();
    }

    @Test
    void anotherHostIsAStrangerWhateverPortsItNames() {
        Leg leg = mgw.call();
        mgw.network.inject(Entry.datagram(leg.full(0)), new InetSocketAddress("127.0.0.9", leg.port), GATEWAY_PORT);
        mgw.network.run(1);

        assertThat(leg.plain).isEmpty();
        assertThat(leg.state().stranger()).isEqualTo("127.0.0.9:6000");
        assertThat(mgw.dropped("unknown_source")).isOne();
    }

    @Test
    void withAnySourcePortAStragglersShortHeaderDoesNotPassForTheStream() {
        mgw.close();
        mgw = new ScriptedMgw("multiplex: {port: 15998}, any-source-port: true");
        Leg leg = mgw.call();

        mgw.send(Entry.full(leg.gatewayPort, 9000, frame(0)));
        mgw.send(Entry.shortened(leg.gatewayPort, 9002, frame(50)), Entry.shortened(leg.gatewayPort, 9000, frame(1)));

        assertThat(echoed(leg)).containsExactly(payloads(0, 1));
    }

    @Test
    void anEndedCallGetsNothing() {
        Leg leg = mgw.call();
        mgw.rig.gateway.calls().release(leg.call.id());
        mgw.send(leg.full(0));

        assertThat(mgw.dropped("unknown_call")).isOne();
    }

    @Test
    void aFloodForAnotherLoopIsBoundedAndSparesTheCallsOfThisOne() {
        Leg here = mgw.call();
        Leg there = mgw.callOnSecondLoop();
        byte[] flood = Entry.datagram(Collections.nCopies(100, there.full(0)).toArray());
        for (int i = 0; i < 50; i++) {
            mgw.network.inject(flood, 30001, GATEWAY_PORT);
        }
        mgw.send(here.full(0));
        mgw.send(there.full(1));

        assertThat(here.plain).hasSize(1);
        assertThat(there.plain).hasSize(Inbox.CAPACITY + 1);
        assertThat(mgw.dropped("overload")).isEqualTo(5000 - Inbox.CAPACITY);
    }
}
