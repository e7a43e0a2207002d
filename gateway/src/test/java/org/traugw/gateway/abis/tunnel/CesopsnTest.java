package org.traugw.gateway.abis.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

class CesopsnTest {
    private static final HexFormat HEX = HexFormat.of();

    private final SimulatedNetwork network = new SimulatedNetwork();
    private final Tally tally = new Tally();
    private final Port first = new Port(0xa1);
    private final Port second = new Port(0xb2);
    private final List<String> sent = new ArrayList<>();
    private Tunnel tunnel = tunnel(false);

    /** Notes what it receives in hex, with {@code --} for a lost octet, and sends a constant. */
    private record Port(int constant, StringBuilder heard) implements TimeslotPort {
        Port(int constant) {
            this(constant, new StringBuilder());
        }

        @Override
        public void receive(byte[] octets, int offset, int count) {
            heard.append(HEX.formatHex(octets, offset, offset + count));
        }

        @Override
        public void lose(int count) {
            heard.append("--".repeat(count));
        }

        @Override
        public void transmit(byte[] octets, int offset, int count) {
            Arrays.fill(octets, offset, offset + count, (byte) constant);
        }
    }

    private Tunnel tunnel(boolean rtp) {
        Encapsulation cesopsn = new Cesopsn(List.of(first, second), rtp, null, tally);
        Tunnel made = new Tunnel(Tunnel.Peer.BTS, cesopsn, new TunnelOptions(null, 4), network, tally);
        made.attach((data, length) -> sent.add(HEX.formatHex(data, 0, length)));
        return made;
    }

    private void receive(String... packets) {
        for (String packet : packets) {
            byte[] data = HEX.parseHex(packet.replace(" ", ""));
            tunnel.receive(data, data.length, network.now());
        }
    }

    @Test
    void framesHoldTheTimeslotsInTurnAndAShortPacketStatesItsLength() {
        receive("0000 ffff 0102 0304", "0008 0000 0506 0708 00000000", "0000 0001" + "0910".repeat(30));

        assertThat(first.heard).startsWith("0103050709");
        assertThat(second.heard).startsWith("0204060810");
        int sequence = Integer.parseInt(sent.get(0).substring(4, 8), 16);
        assertThat(sent)
                .containsExactly(
                        "0008%04xa1b2a1b2".formatted(sequence),
                        "0008%04xa1b2a1b2".formatted((sequence + 1) & 0xffff),
                        "0000%04x".formatted((sequence + 2) & 0xffff) + "a1b2".repeat(30));
    }

    @Test
    void theRtpHeaderComesFirstAndRepeatsTheSequenceNumber() {
        tunnel = tunnel(true);

        receive("8065 0007 00000000 00000001 0000 0007 0102 0304");

        assertThat(first.heard).hasToString("0103");
        assertThat(sent).singleElement().asString().matches("8065(....).{16}0014\\1a1b2a1b2");
    }

    @Test
    void theLBitLosesItsFramesWithOrWithoutAPayloadAndOtherFlagsAreCounted() {
        receive(
                "0000 0000 0102 0304",
                "0800 0001 ffff ffff",
                "0800 0002",
                "0400 0003 0506 0708",
                "0200 0004 0910 1112");

        assertThat(first.heard).hasToString("0103--------05070911");
        assertThat(sent).hasSize(5).allMatch(packet -> packet.startsWith("00"));
        assertThat(List.of(Event.TUNNEL_CIRCUIT_FAULT, Event.TUNNEL_REMOTE_LOSS, Event.TUNNEL_REMOTE_DEFECT))
                .map(tally::get)
                .containsExactly(2L, 1L, 1L);
    }

    @Test
    void threeLostPacketsInARowSetTheRBitUntilTwoHaveCome() {
        for (int sequence : new int[] {0, 2, 3, 4, 8, 9, 10, 11}) {
            receive("0000 %04x 0102 0304".formatted(sequence));
        }

        assertThat(first.heard).hasToString("0103----010301030103------------0103010301030103");
        assertThat(String.join(
                        "", sent.stream().map(packet -> packet.substring(1, 2)).toList()))
                .isEqualTo("000004444000");
    }

    @Test
    void aSilentPeerIsSentTheRBit() {
        receive("0000 0000" + "0102".repeat(32));
        network.every(10 * SimulatedNetwork.MILLI, () -> tunnel.tick(network.now()));

        network.run(200);

        assertThat(sent.subList(1, sent.size())).hasSize(50).allMatch(packet -> packet.startsWith("04"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00",
                "0000 0000",
                "0000 0000 010203",
                "1000 0000 0102",
                "0100 0000 0102",
                "0300 0000 0102",
                "0a00 0000 0102",
                "0040 0000 0102",
                "0020 0000 0102",
                "0002 0000 0102"
            })
    void whatIsNotBasicNxDs0IsCounted(String packet) {
        receive(packet);

        assertThat(tally.snapshot()).containsOnlyKeys("tunnel_malformed");
    }
}
