package org.traugw.gateway.testing;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** An RTP packet as tests write and read it, apart from the gateway's own code. */
public record Rtp(boolean marker, int type, int sequence, int timestamp, int ssrc, String payload) {
    public static Rtp parse(byte[] data) {
        ByteBuffer in = ByteBuffer.wrap(data);
        if (in.get() != (byte) 0x80) {
            throw new AssertionError("not a plain RTP header: " + HexFormat.of().formatHex(data));
        }
        int second = in.get();
        return new Rtp(
                second < 0,
                second & 0x7f,
                in.getShort() & 0xffff,
                in.getInt(),
                in.getInt(),
                HexFormat.of().formatHex(data, 12, data.length));
    }

    /** Returns the packet for the given 20 ms of a steady stream, whose numbers wrap within its first second. */
    public static Rtp frame(int type, int number, String payload) {
        return new Rtp(false, type, 0xfff0 + number, 160 * (number - 25), 0x5eed, payload);
    }

    public byte[] octets() {
        return HexFormat.of().parseHex(payload);
    }

    public byte[] bytes() {
        return ByteBuffer.allocate(12 + payload.length() / 2)
                .put((byte) 0x80)
                .put((byte) ((marker ? 0x80 : 0) | type))
                .putShort((short) sequence)
                .putInt(timestamp)
                .putInt(ssrc)
                .put(octets())
                .array();
    }
}
