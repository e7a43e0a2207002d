package org.traugw.gateway.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.wire.MultiplexAnnouncement.Selection;

/** The octets of TS 48.103 5.5, against examples that Wireshark decodes. */
class MultiplexFormatTest {
    private static final String SID = "f04426c783681e";
    private static final long MILLI = 1_000_000;

    private final HeaderExpander expander = new HeaderExpander();

    private static byte[] octets(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "10000, 4002, 12, 80f01234 00056780 11223344, 07d1 13 1388 80f01234 00056780 11223344",
        "10002, 4004,  4, 80701235 00056820 11223344, 87d2 0b 1389 35 6820 70",
        "10002, 4004,  3, 80601235 00056820 11223344, 87d2 0a 1389 35 6820",
        "65534, 65534, 4, 80f01235 00056820 11223344, ffff 0b 7fff 35 6820 f0"
    })
    void anEntryIsWrittenAsTheStandardDrawsIt(int source, int destination, int header, String rtp, String entry) {
        byte[] packet = octets(rtp + SID);
        byte[] out = new byte[100];

        int end = MultiplexEntry.write(out, 7, source, destination, header, packet, packet.length);

        assertThat(HexFormat.of().formatHex(out, 7, end)).isEqualTo(entry.replace(" ", "") + SID);
        assertThat(MultiplexEntry.sourcePort(out, 7)).isEqualTo(source);
        assertThat(MultiplexEntry.destinationPort(out, 7)).isEqualTo(destination);
        assertThat(MultiplexEntry.size(out, 7, end)).isEqualTo(end - 7);
        assertThat(MultiplexEntry.size(out, 7, end - 1)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"c0002710, PLAIN", "d0002710, FULL_HEADERS", "e0002710, SHORT_HEADERS"})
    void soIsAnAnnouncement(String fields, Selection selection) {
        byte[] expected = octets("81cc0003 11223344 33475050" + fields);
        MultiplexAnnouncement announcement = new MultiplexAnnouncement(true, true, selection, 20000);
        ByteBuffer out = ByteBuffer.allocate(16);

        announcement.write(out, 0x11223344);

        assertThat(out.array()).isEqualTo(expected);
        assertThat(MultiplexAnnouncement.read(expected, 0, 16)).isEqualTo(announcement);
    }

    @Test
    void reservedBitsAndExtensionsAreIgnored() {
        assertThat(MultiplexAnnouncement.read(octets("81cc0004 11223344 33475050 bfffa710 deadbeef"), 0, 20))
                .isEqualTo(new MultiplexAnnouncement(true, false, Selection.PLAIN, 20000));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "82cc0003 11223344 33475050 c0002710",
                "81cc0003 11223344 33475051 c0002710",
                "81cb0003 11223344 33475050 c0002710",
                "81cc0002 11223344 33475050"
            })
    void otherPacketsAnnounceNothing(String hex) {
        assertThat(MultiplexAnnouncement.read(octets(hex), 0, octets(hex).length))
                .isNull();
    }

    private Rtp expand(String header, int millis) {
        int size = octets(header).length;
        byte[] out = new byte[HeaderExpander.MAX_PACKET];
        byte[] entry = octets("87d2 %02x 1389".formatted(size + 1) + header + "aa");
        assertThat(expander.expand(entry, 0, size, size == 3 ? 320 : 160, millis * MILLI, out))
                .isEqualTo(13);
        return Rtp.parse(Arrays.copyOf(out, 13));
    }

    @ParameterizedTest
    @CsvSource({
        "the next wraps both fields, 00 0040 f0,    20, 1300, 00060040",
        "an overtaken one,           fe ff00 70,     5, 12fe, 0005ff00",
        "after a pause of 5 s,       00 9be0 70,  5000, 1300, 00069be0",
        "after a pause of 20 s,      00 70a0 70, 20000, 1300, 000870a0",
        "after 200 lost packets,     c8 7d40 70,  4020, 13c8, 00067d40"
    })
    void aShortHeaderIsExtendedFromThePacketBefore(
            String what, String header, int millis, String sequence, String time) {
        RtpPacket before = new RtpPacket();
        before.wrap(octets("807012ff 0005ffa0 11223344"), 12);
        expander.note(before, 0);

        assertThat(expand(header, millis))
                .as(what)
                .isEqualTo(new Rtp(
                        header.endsWith("f0"),
                        112,
                        Integer.parseInt(sequence, 16),
                        Integer.parseInt(time, 16),
                        0x11223344,
                        "aa"));
    }

    @Test
    void withNoPacketBeforeItIsNoError() {
        expander.expect(97);

        assertThat(expand("35 6820 70", 0)).isEqualTo(new Rtp(false, 112, 0x35, 0x6820, 0, "aa"));
        assertThat(expand("35 6820", 0)).isEqualTo(new Rtp(false, 97, 0x35, 0x6820, 0, "aa"));
    }
}
