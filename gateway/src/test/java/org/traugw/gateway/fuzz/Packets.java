package org.traugw.gateway.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;

/** Several packets in one input: each is an octet that says what to do with it, its length in two, and its octets. */
final class Packets {
    private Packets() {}

    static byte[] join(int how, List<byte[]> packets) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] packet : packets) {
            out.writeBytes(ByteBuffer.allocate(3)
                    .put((byte) how)
                    .putShort((short) packet.length)
                    .array());
            out.writeBytes(packet);
        }
        return out.toByteArray();
    }

    static void split(byte[] input, BiConsumer<Integer, byte[]> action) {
        for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 3; ) {
            int how = in.get() & 0xff;
            byte[] packet = new byte[Math.min(in.getChar(), in.remaining())];
            in.get(packet);
            action.accept(how, packet);
        }
    }
}
