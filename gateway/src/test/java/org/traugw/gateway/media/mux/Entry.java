package org.traugw.gateway.media.mux;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.traugw.gateway.testing.Rtp;

/** An entry of a multiplexed datagram as tests write and read it, apart from the gateway's own code. Its content is hex. */
record Entry(boolean isShort, int destination, int source, String content) {
    static Entry full(int destination, int source, Rtp packet) {
        return new Entry(false, destination, source, HexFormat.of().formatHex(packet.bytes()));
    }

    static Entry shortened(int destination, int source, Rtp packet) {
        int type = (packet.marker() ? 0x80 : 0) | packet.type();
        String header = "%02x%04x%02x".formatted(packet.sequence() & 0xff, packet.timestamp() & 0xffff, type);
        return new Entry(true, destination, source, header + packet.payload());
    }

    static List<Entry> parse(byte[] datagram) {
        List<Entry> entries = new ArrayList<>();
        for (ByteBuffer in = ByteBuffer.wrap(datagram); in.hasRemaining(); ) {
            int first = in.getChar();
            byte[] content = new byte[in.get() & 0xff];
            int source = in.getChar();
            in.get(content);
            entries.add(new Entry(
                    first >= 0x8000,
                    2 * (first & 0x7fff),
                    2 * source,
                    HexFormat.of().formatHex(content)));
        }
        return entries;
    }

    /** Joins entries, and any other octets in hex. */
    static byte[] datagram(Object... parts) {
        return HexFormat.of()
                .parseHex(Arrays.stream(parts).map(Object::toString).collect(Collectors.joining()));
    }

    Rtp packet() {
        return Rtp.parse(HexFormat.of().parseHex(content));
    }

    /** Returns it in hex. */
    @Override
    public String toString() {
        int first = (isShort ? 0x8000 : 0) | (destination / 2);
        return "%04x%02x%04x".formatted(first, content.length() / 2, source / 2) + content;
    }
}
