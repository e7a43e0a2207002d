package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** A file of link-layer packets. */
interface PacketFile {
    /** The longest record that is believed, so that a damaged length cannot exhaust the memory. */
    int MAX_RECORD = 1 << 24;

    /** A packet, with its link type as tcpdump.org numbers them and its time in microseconds. */
    record Packet(int linkType, long micros, ByteBuffer data) {}

    /**
     * Returns the next packet, or null at the end.
     *
     * @throws Damaged if the rest of the file cannot be read
     */
    @Nullable
    Packet next() throws IOException;

    static ByteBuffer read(InputStream in, int count, ByteOrder order) throws IOException {
        byte[] octets = in.readNBytes(count);
        if (octets.length < count) {
            throw new Damaged("the file is cut short");
        }
        return ByteBuffer.wrap(octets).order(order);
    }

    /** The file breaks off, or its structure does. */
    final class Damaged extends IOException {
        private static final long serialVersionUID = 1;

        Damaged(String message) {
            super(message);
        }
    }
}
