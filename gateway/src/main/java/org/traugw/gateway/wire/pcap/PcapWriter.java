package org.traugw.gateway.wire.pcap;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Writes UDP datagrams as a pcap file of raw IP packets, making up the IP and UDP headers. */
public final class PcapWriter implements Closeable {
    private static final int LINKTYPE_RAW = 101;
    private static final int UDP = 17;
    private static final int UDP_HEADER = 8;
    private static final byte TTL = 64;

    private final OutputStream out;

    public PcapWriter(OutputStream out) throws IOException {
        this.out = out;
        out.write(ByteBuffer.allocate(24)
                .putInt(0xa1b2c3d4)
                .putInt(0x00020004)
                .putLong(0)
                .putInt(0xffff)
                .putInt(LINKTYPE_RAW)
                .array());
    }

    /** Writes a datagram, at a time in microseconds since 1970. */
    public void write(long micros, InetSocketAddress from, InetSocketAddress to, byte[] data, int length)
            throws IOException {
        byte[] source = from.getAddress().getAddress();
        byte[] target = to.getAddress().getAddress();
        boolean ipv4 = source.length == 4 && target.length == 4;
        int udpLength = UDP_HEADER + length;
        int ipLength = (ipv4 ? 20 : 40) + udpLength;
        ByteBuffer record = ByteBuffer.allocate(16 + ipLength)
                .putInt((int) (micros / 1_000_000))
                .putInt((int) (micros % 1_000_000))
                .putInt(ipLength)
                .putInt(ipLength);
        if (ipv4) {
            record.putInt(0x45000000 | ipLength)
                    .putInt(0x4000)
                    .put(TTL)
                    .put((byte) UDP)
                    .putShort((short) 0);
            record.put(source).put(target).putShort(26, checksum(record.array(), 16, 36, 0));
        } else {
            record.putInt(0x60000000)
                    .putShort((short) udpLength)
                    .put((byte) UDP)
                    .put(TTL);
            record.put(ipv6(source)).put(ipv6(target));
        }
        int udp = record.position();
        record.putShort((short) from.getPort()).putShort((short) to.getPort()).putInt(udpLength << 16);
        record.put(data, 0, length);
        // The addresses stand just before the UDP header, and the rest of the pseudo-header is these two numbers.
        short sum = checksum(record.array(), udp - (ipv4 ? 8 : 32), record.position(), UDP + udpLength);
        out.write(record.putShort(udp + 6, sum == 0 ? -1 : sum).array());
    }

    private static byte[] ipv6(byte[] address) {
        return address.length == 16
                ? address
                : ByteBuffer.allocate(16).putLong(0).putInt(0xffff).put(address).array();
    }

    /** RFC 1071. */
    private static short checksum(byte[] data, int from, int to, int start) {
        long sum = start;
        for (int i = from; i < to; i++) {
            sum += (data[i] & 0xffL) << ((i - from) % 2 == 0 ? 8 : 0);
        }
        while (sum > 0xffff) {
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return (short) ~sum;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
