package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;

/** Builds a pcap file. */
final class TestCapture {
    /** A link type, with its header around the EtherType. */
    enum Link {
        ETHERNET(1, "020000000001020000000002%s"),
        VLAN(1, "020000000001020000000002" + "88a80001" + "81000002%s"),
        LINUX_COOKED(113, "0000000100060200000000010000%s"),
        LINUX_COOKED_2(276, "%s000000000001000100060200000000010000"),
        RAW(101, ""),
        BSD_LOOPBACK(0, "02000000"),
        WIRELESS(105, "");

        private final int type;
        private final String header;

        Link(int type, String header) {
            this.type = type;
            this.header = header;
        }

        byte[] header(boolean ipv6) {
            String hex = this == BSD_LOOPBACK && ipv6 ? "1e000000" : header.replace("%s", ipv6 ? "86dd" : "0800");
            return HexFormat.of().parseHex(hex);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Sent(long micros, byte[] packet) {}

    private final Link link;
    private final boolean ipv6;
    private final List<Sent> packets = new ArrayList<>();

    TestCapture() {
        this(Link.ETHERNET, false);
    }

    TestCapture(Link link, boolean ipv6) {
        this.link = link;
        this.ipv6 = ipv6;
    }

    /** Adds datagrams from a port to port 4000, one in each period. A null is one that was lost. */
    TestCapture flow(int port, int periodMicros, List<byte[]> datagrams) {
        for (int i = 0; i < datagrams.size(); i++) {
            if (datagrams.get(i) != null) {
                packets.add(new Sent((long) i * periodMicros, packet(port, datagrams.get(i))));
            }
        }
        return this;
    }

    private byte[] packet(int port, byte[] payload) {
        byte[] header = link.header(ipv6);
        int udp = 8 + payload.length;
        // With four octets after the datagram, as a frame check sequence or padding would be.
        ByteBuffer packet =
                ByteBuffer.allocate(header.length + (ipv6 ? 40 : 20) + udp + 4).put(header);
        if (ipv6) {
            packet.putInt(0x6000_0000).putInt((udp << 16) | 0x1140);
            packet.putLong(0x2001_0db8L << 32)
                    .putLong(1)
                    .putLong(0x2001_0db8L << 32)
                    .putLong(2);
        } else {
            packet.putInt(0x4500_0000 | (20 + udp)).putInt(0x4000).putInt(0x4011_0000);
            packet.putInt(0xc000_0201).putInt(0xc000_0202);
        }
        return packet.putInt((port << 16) | 4000).putInt(udp << 16).put(payload).array();
    }

    Path write(Path folder) throws IOException {
        return write(folder, ByteOrder.LITTLE_ENDIAN, false);
    }

    Path write(Path folder, ByteOrder order, boolean nanos) throws IOException {
        packets.sort(Comparator.comparingLong(Sent::micros));
        ByteBuffer file = ByteBuffer.allocate(24
                        + packets.stream()
                                .mapToInt(sent -> 16 + sent.packet().length)
                                .sum())
                .order(order);
        file.putInt(nanos ? 0xa1b23c4d : 0xa1b2c3d4).putShort((short) 2).putShort((short) 4);
        file.putLong(0).putInt(0xffff).putInt(link.type);
        for (Sent sent : packets) {
            file.putInt(1_700_000_000 + (int) (sent.micros() / 1_000_000));
            file.putInt((int) (sent.micros() % 1_000_000) * (nanos ? 1000 : 1));
            file.putInt(sent.packet().length).putInt(sent.packet().length).put(sent.packet());
        }
        return Files.write(folder.resolve("capture"), file.array());
    }

    /** Writes big-endian pcapng that counts time in 2^-20 s. */
    Path writePcapng(Path folder) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(1 << 20);
        file.putInt(0x0a0d0d0a)
                .putInt(28)
                .putInt(0x1a2b3c4d)
                .putInt(0x1_0000)
                .putLong(-1)
                .putInt(28);
        file.putInt(1)
                .putInt(32)
                .putInt(link.type << 16)
                .putInt(0)
                .putInt(0x9_0001)
                .putInt(0x9400_0000)
                .putInt(0)
                .putInt(32);
        for (Sent sent : packets) {
            int length = sent.packet().length;
            int padded = (length + 3) & ~3;
            file.putInt(6).putInt(32 + padded).putInt(0).putLong(((sent.micros() << 20) + 999_999) / 1_000_000);
            file.putInt(length)
                    .putInt(length)
                    .put(Arrays.copyOf(sent.packet(), padded))
                    .putInt(32 + padded);
        }
        return Files.write(folder.resolve("capture"), Arrays.copyOf(file.array(), file.position()));
    }
}
