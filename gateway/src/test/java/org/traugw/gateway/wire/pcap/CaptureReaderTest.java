package org.traugw.gateway.wire.pcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.traugw.gateway.testing.Wrapped.ethernet;
import static org.traugw.gateway.testing.Wrapped.fragments;
import static org.traugw.gateway.testing.Wrapped.inUdp;
import static org.traugw.gateway.testing.Wrapped.ipv4;
import static org.traugw.gateway.testing.Wrapped.ipv6;
import static org.traugw.gateway.testing.Wrapped.outer;
import static org.traugw.gateway.testing.Wrapped.udp;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Wrapped;

/** Wrappings and fragments, and the names of what is not read. */
class CaptureReaderTest {
    private static final int ETHERNET = 1;
    private static final int RAW = 101;
    private static final int UDP = 17;

    private final Random random = new Random(1);
    private CaptureReader reader;

    private String random(int octets) {
        byte[] payload = new byte[octets];
        random.nextBytes(payload);
        return HexFormat.of().formatHex(payload);
    }

    private static String datagram(String payload) {
        return udp(4002, 4000, payload);
    }

    private List<Datagram> read(int linkType, long periodMicros, List<String> packets) throws IOException {
        reader = CaptureReader.open(new ByteArrayInputStream(Wrapped.pcap(linkType, periodMicros, packets)), "")
                .orElseThrow();
        List<Datagram> datagrams = new ArrayList<>();
        for (Datagram datagram; (datagram = reader.next()) != null; ) {
            datagrams.add(datagram);
        }
        return datagrams;
    }

    private List<String> payloads(int linkType, List<String> packets) throws IOException {
        return read(linkType, 1, packets).stream()
                .map(datagram -> HexFormat.of().formatHex(datagram.payload()))
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void unwraps(Wrapped wrapped) throws IOException {
        String payload = random(172);
        List<String> packets =
                List.of(wrapped.around(ipv4(UDP, datagram(payload))), wrapped.around(ipv6(UDP, datagram(payload))));
        assertThat(read(ETHERNET, 1, packets))
                .allMatch(
                        datagram -> HexFormat.of().formatHex(datagram.payload()).equals(payload))
                .map(datagram -> datagram.from() + " " + datagram.to())
                .containsExactly(
                        "/192.0.2.1:4002 /192.0.2.2:4000", "/[2001:db8:0:0:0:0:0:1]:4002 /[2001:db8:0:0:0:0:0:2]:4000");
        assertThat(String.join(" ", reader.unwrapped().keySet())).isEqualTo(wrapped.names);
        assertThat(reader.unwrapped().values()).containsOnly(2L);
        assertThat(reader.skipped()).isEmpty();
    }

    @Test
    void wiresharkFindsTheSameDatagrams(@TempDir Path folder) throws IOException {
        List<String> packets = new ArrayList<>();
        for (Wrapped wrapped : Wrapped.values()) {
            // Wireshark has to be told what a pseudowire without a control word carries.
            if (wrapped != Wrapped.MPLS_ETHERNET_LIKE_IP) {
                packets.add(wrapped.around(ipv4(UDP, datagram(random(40)))));
                packets.add(wrapped.around(ipv6(UDP, datagram(random(40)))));
            }
        }
        int whole = packets.size();
        for (boolean ipv6 : new boolean[] {false, true}) {
            List<String> pieces = fragments(ipv6, UDP, 7, datagram(random(4000)), 1232);
            Collections.shuffle(pieces, random);
            pieces.forEach(piece -> packets.add(Wrapped.ERSPAN_2.around(piece)));
        }
        Path file = Files.write(folder.resolve("all.pcap"), Wrapped.pcap(ETHERNET, 1, packets));
        String found = Outside.run(
                "tshark",
                "-n",
                "-r",
                file.toString(),
                "-d",
                "udp.port==9999,vxlan",
                "-d",
                "udp.port==9998,tzsp",
                "-Y",
                "udp.dstport==4000",
                "-T",
                "fields",
                "-E",
                "occurrence=l",
                "-e",
                "udp.payload");
        assertThat(payloads(ETHERNET, packets))
                .hasSize(whole + 2)
                .isEqualTo(found.lines().toList());
    }

    @ParameterizedTest
    @CsvSource({
        "9, ff030021",
        "9, 21",
        "50, ff030021",
        "51, 1100000100220021",
        "104, 0f000800",
        "219, 00064140",
        "12, ''"
    })
    void readsTheLinkTypesOfRouters(int linkType, String header) throws IOException {
        assertThat(payloads(linkType, List.of(header + ipv4(UDP, datagram("01020304")))))
                .containsExactly("01020304");
    }

    @ParameterizedTest
    @ValueSource(ints = {1701, 2152, 4500, 4754, 4789, 6081, 6635, 8472, 37008})
    void aStreamOnAWrappingsPortIsLeftAsItIs(int port) throws IOException {
        List<String> sent = new ArrayList<>();
        for (int sequence : new int[] {0, 1, 2, 0x0800, 0x6558, 0x86dd, 0x8847, 0x88be}) {
            // RTP, then CESoPSN with and without alarms, then OCTOI.
            sent.add("8003%04x%08x".formatted(sequence, 160 * sequence) + random(37));
            sent.add("0000%04x".formatted(sequence) + random(64));
            sent.add("0400%04x".formatted(sequence) + "55".repeat(64));
            sent.add("0800%04x".formatted(sequence) + "ff".repeat(64));
            sent.add("0102%04x00000002".formatted(sequence) + random(32));
        }
        assertThat(payloads(
                        ETHERNET,
                        sent.stream().map(payload -> inUdp(port, payload)).toList()))
                .isEqualTo(sent);
    }

    static Stream<Arguments> opaque() {
        String content = "55".repeat(64);
        return Stream.of(
                Arguments.of("IPsec ESP", ethernet(outer(50, content))),
                Arguments.of("L2TP", ethernet(outer(115, content))),
                Arguments.of("L2TP", inUdp(1701, "00020001" + content)),
                Arguments.of("GTP-U", inUdp(2152, "30ff0044" + content)),
                Arguments.of("WireGuard", inUdp(51820, "04000000" + "55".repeat(60))),
                Arguments.of("MEF 8", ethernet("88d8", content)),
                Arguments.of("IP protocol 97", ethernet(outer(97, content))),
                Arguments.of("EtherType 0x894f", ethernet("894f", content)),
                Arguments.of("EtherType 0x894f in GRE", ethernet(outer(47, "0000894f" + content))),
                Arguments.of("MACsec in VXLAN", inUdp(4789, "0800000000002a00" + ethernet("88e5", content))),
                Arguments.of("TZSP encapsulation 18", inUdp(37008, "0100001201" + content)),
                Arguments.of("multilink PPP in PPPoE", ethernet("8864", "110000010042003d" + content)),
                Arguments.of("an MPLS pseudowire without IP", ethernet("8847", "00064140" + "00001234" + content)),
                Arguments.of("nesting this deep", ethernet("8100", "00018100".repeat(100))));
    }

    @ParameterizedTest
    @MethodSource("opaque")
    void warnsOfWhatMayHideATunnel(String name, String packet) throws IOException {
        assertThat(payloads(ETHERNET, List.of(packet, packet))).isEmpty();
        assertThat(reader.skipped()).containsExactly(entry(name, 2L));
        assertThat(reader.warnings()).containsExactly("packets left out because " + name + " is not supported: 2");
    }

    @Test
    void espInUdpShowsFromItsSecondPacket() throws IOException {
        List<String> packets = Stream.of(1, 2, 3, 5)
                .map(sequence -> inUdp(4500, "8003c0de%08x".formatted(sequence) + random(64)))
                .toList();
        assertThat(payloads(ETHERNET, packets)).hasSize(1);
        assertThat(reader.skipped()).containsExactly(entry("IPsec ESP", 3L));
    }

    @Test
    void ordinaryTrafficIsNamedWithoutAWarning() throws IOException {
        List<String> packets = new ArrayList<>(List.of(
                ethernet("0806", random(28)), ethernet("0026", random(38)), Wrapped.VXLAN.around(ipv6(6, random(40)))));
        fragments(false, 1, 7, random(100), 64).forEach(fragment -> packets.add(ethernet(fragment)));
        assertThat(payloads(ETHERNET, packets)).isEmpty();
        assertThat(reader.skipped())
                .containsExactly(entry("ARP", 1L), entry("LLC", 1L), entry("TCP", 1L), entry("ICMP", 2L));
        assertThat(reader.warnings()).isEmpty();
    }

    @Test
    void theNamesAreBounded() throws IOException {
        payloads(
                ETHERNET,
                Stream.iterate(0xa000, type -> type + 1)
                        .limit(500)
                        .map(type -> ethernet("%04x".formatted(type), ""))
                        .toList());
        assertThat(reader.skipped()).hasSize(25).containsEntry("further protocols", 476L);
    }

    @ParameterizedTest
    @EnumSource
    void aPacketCutAnywhereIsCountedAndGivesNothing(Wrapped wrapped) throws IOException {
        String packet = wrapped.around(ipv4(UDP, datagram(random(20))));
        List<String> cut = Stream.iterate(0, end -> end < packet.length(), end -> end + 2)
                .map(end -> packet.substring(0, end))
                .toList();
        assertThat(payloads(ETHERNET, cut)).isEmpty();
        assertThat(reader.skipped().values().stream().mapToLong(count -> count).sum())
                .isEqualTo(cut.size());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void reassemblesFragmentsInAnyOrder(boolean ipv6) throws IOException {
        List<String> sent = new ArrayList<>();
        List<String> packets = new ArrayList<>();
        for (int id = 0; id < 20; id++) {
            sent.add(random(600 + random.nextInt(8000)));
            packets.addAll(fragments(ipv6, UDP, id, datagram(sent.get(id)), 552));
        }
        Collections.shuffle(packets, random);
        assertThat(payloads(RAW, packets)).containsExactlyInAnyOrderElementsOf(sent);
        assertThat(reader.unwrapped()).containsExactly(entry("IP fragments", 20L));
        assertThat(reader.skipped()).isEmpty();
    }

    @Test
    void reassemblesFragmentsWithinFragmentsAndDropsTheirPadding() throws IOException {
        String payload = random(1473);
        List<String> packets = new ArrayList<>();
        for (String inner : fragments(false, UDP, 1, datagram(payload), 1480)) {
            for (String outer : fragments(false, 47, 1, "00000800" + inner, 1480)) {
                packets.add(ethernet(outer) + "00".repeat(18));
            }
        }
        assertThat(payloads(ETHERNET, packets)).containsExactly(payload);
    }

    @Test
    void aPacketCapturedTwiceComesOutTwice() throws IOException {
        String payload = random(3000);
        List<String> twice = fragments(false, UDP, 1, datagram(payload), 1480).stream()
                .flatMap(fragment -> Stream.of(fragment, fragment))
                .toList();
        assertThat(payloads(RAW, twice)).containsExactly(payload, payload);
        assertThat(reader.warnings()).isEmpty();
    }

    @Test
    void fragmentsOfTwoPacketsWithOneIdentifierAreNotMixed() throws IOException {
        String payload = random(2000);
        List<String> older = fragments(false, UDP, 1, datagram(random(2000)), 1480);
        List<String> newer = fragments(false, UDP, 1, datagram(payload), 1480);
        assertThat(payloads(RAW, List.of(older.get(0), newer.get(0), newer.get(1))))
                .containsExactly(payload);
        assertThat(reader.warnings()).singleElement().asString().contains("rest of their packets is missing: 1");

        String overlapping = fragments(false, UDP, 1, datagram(payload), 1000).get(1);
        assertThat(payloads(RAW, List.of(older.get(0), overlapping, newer.get(1))))
                .isEmpty();
        assertThat(reader.skipped()).containsExactly(entry("lone IP fragments", 3L));

        assertThat(read(RAW, 3_000_000, List.of(older.get(1), newer.get(0)))).isEmpty();
    }

    @Test
    void theOldestLoneFragmentsMakeRoom() throws IOException {
        String payload = "55".repeat(30_000);
        List<String> first = fragments(false, UDP, 0, datagram(payload), 30_000);
        List<String> packets = new ArrayList<>();
        for (int id = 0; id < 600; id++) {
            packets.add(fragments(false, UDP, id, datagram(payload), 30_000).get(0));
        }
        packets.add(first.get(1));
        packets.add(fragments(false, UDP, 599, datagram(payload), 30_000).get(1));
        assertThat(payloads(RAW, packets)).hasSize(1);
        assertThat(reader.skipped()).containsExactly(entry("lone IP fragments", 600L));
    }
}
