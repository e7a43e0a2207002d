package org.traugw.gateway.abis.octoi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.Octoi.request;
import static org.traugw.gateway.testing.Octoi.tdm;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Octoi;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.gateway.wire.pcap.CaptureReader;
import org.traugw.gateway.wire.pcap.Datagram;

class OctoiTest {
    private static final int SERVER = 10013;
    private static final int CLIENT = 41002;
    private static final int BSC = 7002;
    private static final HexFormat HEX = HexFormat.of();

    private static final String TWO_LINES = """
            tunnels:
              - {line: 1, type: octoi, account: site1, timeslots: [2], listen: 127.0.0.1:10013}
              - {line: 2, type: octoi, account: site2, timeslots: [2], listen: 127.0.0.1:10013, allow: [192.0.2.0/24]}
            """;
    private static final String AS_CLIENT =
            "tunnels: [{line: 1, type: octoi, account: site1, timeslots: [2], listen: 127.0.0.1:41002, peer: 127.0.0.1:10013}]";

    /** Timeslots 1 and 16 leave by CESoPSN, where a test can read them octet for octet. */
    private static final String PASSING = """
            tunnels:
              - {line: 1, type: octoi, account: site1, timeslots: [2], listen: 127.0.0.1:10013,
                 bsc: {type: cesopsn, timeslots: [1, 16], listen: 127.0.0.1:7000, peer: 127.0.0.1:7002}}
            """;

    private Rig rig;
    private List<byte[]> received;

    private void start(String yaml, int peer) {
        rig = new Rig(yaml);
        received = rig.network.listen(peer);
    }

    @AfterEach
    void close() {
        if (rig != null) {
            rig.close();
        }
    }

    private void send(byte[] datagram, int from) {
        rig.network.inject(datagram, from, SERVER);
        rig.network.run(4);
    }

    private static List<byte[]> ofType(List<byte[]> datagrams, int type) {
        return datagrams.stream().filter(datagram -> datagram[1] == type).toList();
    }

    private void replay(int from, int to) throws IOException {
        try (InputStream in = Inputs.open(Outside.captures().resolve("octoi-session.pcap"))) {
            CaptureReader reader = CaptureReader.open(in, "capture").orElseThrow();
            long start = rig.network.now() / SimulatedNetwork.MILLI;
            for (Datagram datagram; (datagram = reader.next()) != null; ) {
                if (datagram.from().getPort() == from) {
                    rig.network.run(start + datagram.micros() / 1000 - rig.network.now() / SimulatedNetwork.MILLI);
                    byte[] data = datagram.payload();
                    rig.network.inject(data, from, to);
                }
            }
            rig.network.run(1);
        }
    }

    @Test
    void aSiteThatComesAndGoesFillsNoLog() {
        start(TWO_LINES, CLIENT);
        try (Logged log = new Logged(OctoiSession.class)) {
            for (int i = 0; i < 10; i++) {
                send(Octoi.request("site1"), CLIENT);
                send(Octoi.idle(0), CLIENT);
                rig.network.run(4000);
            }

            assertThat(ofType(received, Octoi.ACCEPTANCE)).hasSize(10);
            assertThat(log.lines()).hasSizeLessThan(11).anyMatch(line -> line.endsWith("unlogged for up to 10 s)"));
        }
    }

    @Test
    void aRealClientsRecordingLogsInAndGivesThePayloadsOfItsTimeslot() throws IOException {
        start(TWO_LINES + """
                calls:
                  - {endpoint: ds/e1-1/s-2/su16-2, listen: 127.0.0.1:5000, mgw: 127.0.0.1:6002}
                  - {endpoint: ds/e1-1/s-2/su16-4, listen: 127.0.0.1:5002, mgw: 127.0.0.1:6004}
                """, CLIENT);
        List<List<byte[]>> mgws = List.of(rig.network.listen(6002), rig.network.listen(6004));

        replay(CLIENT, SERVER);

        byte[] timeslot = Arrays.copyOf(Files.readAllBytes(Outside.captures().resolve("bts-fr-timeslot.bin")), 96000);
        for (int offset : new int[] {2, 4}) {
            List<String> expected =
                    Files.readAllLines(Outside.captures().resolve("bts-fr-offset" + offset + ".standard.hex"));
            assertThat(mgws.get(offset / 2 - 1))
                    .map(packet -> Rtp.parse(packet).payload())
                    .hasSizeGreaterThan(300)
                    .isEqualTo(expected.subList(0, goodFrames(timeslot, offset)));
        }
        assertThat(received.get(0)).hasSize(90).startsWith(1, 4, 0, 0, 0, 1);
        assertThat(ofType(received, 1)).hasSize(1);
        assertNumberedFromZero(ofType(received, 2), 3000);
    }

    /** Counts the whole frames with BFI = 0. */
    private static int goodFrames(byte[] timeslot, int offset) {
        StringBuilder bits = new StringBuilder();
        for (byte octet : timeslot) {
            bits.append((octet >> (7 - offset)) & 1).append((octet >> (6 - offset)) & 1);
        }
        return (int) Pattern.compile("0{16}100010.{6}0.{291}")
                .matcher(bits)
                .results()
                .count();
    }

    private static void assertNumberedFromZero(List<byte[]> data, int packets) {
        assertThat(data).hasSize(packets);
        for (int i = 0; i < packets; i++) {
            assertThat(HEX.formatHex(data.get(i))).matches("0102%04x00000004.{64}".formatted((32 * i) & 0xffff));
        }
    }

    @Test
    void aRealServersRecordingKeepsOurClientConnected() throws IOException {
        start(AS_CLIENT, SERVER);
        rig.network.run(20);

        replay(SERVER, CLIENT);

        assertThat(ofType(received, 3))
                .singleElement()
                .satisfies(request -> assertThat(request).hasSize(90).startsWith(Arrays.copyOf(request("site1"), 38)));
        assertThat(ofType(received, 0)).hasSize(1);
        assertThat(ofType(received, 1)).hasSize(1);
        assertNumberedFromZero(ofType(received, 2), 3000);
        assertThat(rig.metric("tunnels", "up")).isOne();
        assertThat(rig.metric("tunnel_events_total")).as("only 'connected'").isOne();
    }

    @Test
    void theClientAsksUntilAcceptedAndAgainAfterATimeOut() {
        start(AS_CLIENT, SERVER);
        rig.network.run(2500);
        assertThat(ofType(received, 3)).hasSize(3);

        rig.network.inject(OctoiMessage.acceptance(), SERVER, CLIENT);
        received.clear();
        rig.network.run(2900);
        assertThat(received)
                .as("8000 frames a second, unasked")
                .hasSizeBetween(720, 725)
                .allMatch(data -> data[1] == 2);

        rig.network.run(200);
        assertThat(received.get(received.size() - 1)).startsWith(1, 3);
        received.clear();
        rig.network.inject(OctoiMessage.rejection(1, "Unknown user"), SERVER, CLIENT);
        rig.network.run(14_000);
        assertThat(received).isEmpty();
        rig.network.run(1500);
        assertThat(received).hasSize(1);
    }

    /** Plays a site for so many milliseconds, and asserts that a peer is never left 25 ms short, which its buffer bridges. */
    private void assertKeepsPace(int roundTrip, int millis, List<byte[]> peer, long since) {
        rig.network.inject(request("site1"), CLIENT, SERVER);
        for (int time = 0; time < millis; time += 4) {
            if (time >= roundTrip) {
                rig.network.inject(tdm(8 * (time - roundTrip), 0, "20"), CLIENT, SERVER);
            }
            rig.network.run(4);
            long lag = (rig.network.now() - since) / SimulatedNetwork.MILLI
                    - 4L * ofType(peer, 2).size();
            assertThat(lag).as("after %d ms", time).isBetween(-8L, time < 60 ? 70L : 24L);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20, 80, 200})
    void theDownlinkKeepsPaceFromTheAcceptanceOnWhateverTheRoundTrip(int roundTrip) {
        start(TWO_LINES, CLIENT);
        assertKeepsPace(roundTrip, 1000, received, rig.network.now());
    }

    @Test
    void theBscsTunnelKeepsPaceWhileTheSiteComesAndGoes() {
        start(PASSING.replace("cesopsn, timeslots: [1, 16]", "octoi, account: up"), BSC);
        rig.network.run(20);
        rig.network.inject(OctoiMessage.acceptance(), BSC, 7000);
        long since = rig.network.now();
        int[] packets = {0};
        rig.network.every(
                4 * SimulatedNetwork.MILLI, () -> rig.network.inject(tdm(32 * packets[0]++, 0, "20"), BSC, 7000));
        for (int roundTrip : new int[] {0, 80, 20, 200, 80}) {
            rig.network.run(4000);
            assertKeepsPace(roundTrip, 400, received, since);
        }
    }

    @Test
    void aSiteThatAsksBeforeItsEntryIsAddedIsNotRejectedAndLogsInLater() throws IOException {
        start(TWO_LINES, CLIENT);

        send(request("Site1"), CLIENT);
        assertThat(received).isEmpty();
        assertThat(rig.metric("octoi_dropped_packets_total", "unknown_account")).isOne();

        rig.gateway.apply(ConfigFile.parse(TWO_LINES.replace("site1", "Site1")));
        send(request("Site1"), CLIENT);
        assertThat(ofType(received, 4)).hasSize(1);
    }

    @Test
    void anUnknownServiceIsRejectedAsTheRealServerDoes() {
        start(TWO_LINES, CLIENT);
        byte[] request = request("site1");
        request[5] = 2;

        send(request, CLIENT);

        assertThat(received)
                .map(HEX::formatHex)
                .containsExactly("010500000002556e737570706f727465642073657276696365" + "00".repeat(45));
    }

    @Test
    void anAccountTakesOnlyItsAllowedAddresses() {
        start(TWO_LINES, CLIENT);

        send(request("site2"), CLIENT);
        assertThat(received).isEmpty();

        rig.network.inject(request("site2"), new InetSocketAddress("192.0.2.9", CLIENT), SERVER);
        rig.network.run(1);
        assertThat(ofType(received, 4)).hasSize(1);
    }

    @Test
    void aStrangerCannotTakeALiveLineButMayHaveADeadOne() {
        start(TWO_LINES, CLIENT);
        List<byte[]> stranger = rig.network.listen(6666);
        send(request("site1"), CLIENT);

        for (int packet = 0; packet < 1000; packet++) {
            rig.network.inject(request("site1"), 6666, SERVER);
            rig.network.inject(tdm(32 * packet, 4, "00".repeat(32)), 6666, SERVER);
            send(tdm(32 * packet, 0, "20"), CLIENT);
        }
        assertThat(stranger).isEmpty();
        assertNumberedFromZero(ofType(received, 2), 1000);

        rig.network.run(3100);
        send(request("site1"), 6666);
        assertThat(ofType(stranger, 4)).hasSize(1);
    }

    @Test
    void aClientThatRestartsIsAcceptedAgainAndNothingOldSurvives() {
        start(PASSING, CLIENT);
        List<byte[]> bsc = rig.network.listen(BSC);
        send(request("site1"), CLIENT);
        for (int packet = 0; packet < 200; packet++) {
            send(tdm(32 * packet, packet == 0 ? 2 : 0, packet == 0 ? "7e".repeat(32) : "20"), CLIENT);
        }
        received.clear();
        bsc.clear();

        send(request("site1"), CLIENT);
        send(request("site1"), CLIENT);
        send(tdm(0, 0, "20"), CLIENT);

        assertThat(ofType(received, 4)).hasSize(2);
        assertThat(ofType(received, 2))
                .singleElement()
                .satisfies(data -> assertThat(data).startsWith(1, 2, 0, 0));
        assertThat(timeslot(bsc, 0)).as("idle, for all the 12 ms").isEqualTo("ff".repeat(96));
    }

    /** Returns the first or second timeslot of CESoPSN packets. */
    private static String timeslot(List<byte[]> packets, int index) {
        StringBuilder octets = new StringBuilder();
        for (byte[] packet : packets) {
            for (int at = 4 + index; at < packet.length; at += 2) {
                octets.append(HEX.toHexDigits(packet[at]));
            }
        }
        return octets.toString();
    }

    @Test
    void wrapAndReorderingArePlayedInFrameOrderWithSuppressedTimeslotsRepeated() {
        start(PASSING, CLIENT);
        List<byte[]> bsc = rig.network.listen(BSC);
        send(request("site1"), CLIENT);

        send(tdm(65472, 0b10, "11".repeat(32)), CLIENT);
        send(tdm(0, 0, "20"), CLIENT);
        send(tdm(65504, 0b11 | (1 << 16), "002233".repeat(32)), CLIENT);
        send(tdm(32, 1 << 16, "44".repeat(32)), CLIENT);
        send(tdm(30000, 0b10, "99".repeat(32)), CLIENT);
        send(tdm(64, 0, ""), CLIENT);

        assertThat(timeslot(bsc, 0)).isEqualTo("11".repeat(32) + "22".repeat(128));
        assertThat(timeslot(bsc, 1)).isEqualTo("ff".repeat(32) + "33".repeat(64) + "44".repeat(64));
        assertThat(rig.metric("dropped_packets_total", "out_of_window")).isOne();
    }

    @ParameterizedTest(name = "with the BSC's clock off by {0} ppm")
    @ValueSource(ints = {0, -100, 100})
    void signallingPassesBothWaysAndADriftingBscCostsASlipNowAndThen(int drift) {
        start(PASSING, CLIENT);
        List<byte[]> bsc = rig.network.listen(BSC);
        send(request("site1"), CLIENT);
        int[] packets = new int[2];
        rig.network.every(
                4 * SimulatedNetwork.MILLI,
                () -> rig.network.inject(
                        tdm(32 * packets[0], 0b10, counting(32 * packets[0]++, 32, "")), CLIENT, SERVER));
        rig.network.every(
                SimulatedNetwork.MILLI + drift,
                () -> rig.network.inject(
                        HEX.parseHex("0000%04x%s".formatted(packets[1] & 0xffff, counting(8 * packets[1]++, 8, "7e"))),
                        BSC,
                        7000));

        rig.network.run(600_000);

        assertThat(breaks(HEX.parseHex(timeslot(bsc, 0)))).isZero();
        ByteArrayOutputStream downlink = new ByteArrayOutputStream();
        for (byte[] packet : ofType(received, 2)) {
            assertThat(ByteBuffer.wrap(packet).getInt(4)).isEqualTo(0b110 | (1 << 16));
            for (int at = 8; at < packet.length; at += 3) {
                downlink.write(packet[at]);
            }
        }
        assertThat(downlink.size()).isEqualTo(600 * 8000);
        // 100 ppm for ten minutes is 60 ms.
        assertThat(breaks(downlink.toByteArray())).isBetween(drift == 0 ? 0 : 1, drift == 0 ? 0 : 3);
    }

    /** Returns octets that count up modulo 251, each followed by those of another timeslot. */
    private static String counting(int from, int count, String other) {
        List<String> octets = new ArrayList<>();
        for (int i = from; i < from + count; i++) {
            octets.add(HEX.toHexDigits((byte) (i % 251)) + other);
        }
        return String.join("", octets);
    }

    /** Returns how often the count is interrupted once it has begun. */
    private static int breaks(byte[] octets) {
        int breaks = 0;
        for (int i = 1; i < octets.length; i++) {
            int before = octets[i - 1] & 0xff;
            breaks += before != 0xff && (octets[i] & 0xff) != (before + 1) % 251 ? 1 : 0;
        }
        assertThat(octets[octets.length / 2]).isNotEqualTo(octets[octets.length / 2 + 1]);
        return breaks;
    }

    @Test
    void allOtherTimeslotsGoToAnOctoiPeerTowardTheBscWhichStaysUpWithoutTheBts() {
        start(PASSING.replace("cesopsn, timeslots: [1, 16]", "octoi, account: up"), BSC);
        rig.network.run(20);

        rig.network.inject(OctoiMessage.acceptance(), BSC, 7000);
        rig.network.run(1000);

        assertThat(ofType(received, 2))
                .hasSizeBetween(245, 250)
                .allMatch(data -> HEX.formatHex(data).matches("0102....fffffffa(ff){960}"));
    }
}
