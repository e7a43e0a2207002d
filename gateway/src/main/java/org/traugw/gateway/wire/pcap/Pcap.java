package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Inputs;

/** The classic pcap format: a header, then a record for each packet. */
final class Pcap implements PacketFile {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;

    private final InputStream in;
    private final ByteOrder order;
    private final int ticksPerMicro;
    private final int linkType;

    Pcap(InputStream in) throws IOException {
        this.in = in;
        ByteBuffer header = PacketFile.read(in, 24, ByteOrder.BIG_ENDIAN);
        order = isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ticksPerMicro = header.order(order).getInt(0) == NANOSECONDS ? 1000 : 1;
        // The upper half tells of frame check sequences, which the IP length cuts off anyway.
        linkType = header.getInt(20) & 0xffff;
    }

    static boolean startsWith(int word) {
        return isMagic(word) || isMagic(Integer.reverseBytes(word));
    }

    private static boolean isMagic(int word) {
        return word == MICROSECONDS || word == NANOSECONDS;
    }

    @Override
    public @Nullable Packet next() throws IOException {
        if (Inputs.peek(in, 1).length == 0) {
            return null;
        }
        ByteBuffer header = PacketFile.read(in, 16, order);
        long length = Integer.toUnsignedLong(header.getInt(8));
        if (length > MAX_RECORD) {
            throw new Damaged("the file is damaged (a record of " + length + " octets)");
        }
        long micros = Integer.toUnsignedLong(header.getInt(0)) * 1_000_000
                + Integer.toUnsignedLong(header.getInt(4)) / ticksPerMicro;
        return new Packet(linkType, micros, PacketFile.read(in, (int) length, ByteOrder.BIG_ENDIAN));
    }
}
