package org.traugw.gateway.testing;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** What an OCTOI client sends, written apart from the gateway's own code. */
public final class Octoi {
    public static final int TDM_DATA = 2;
    public static final int ACCEPTANCE = 4;

    private Octoi() {}

    public static byte[] request(String account) {
        return ByteBuffer.allocate(90)
                .putShort((short) 0x0103)
                .putInt(1)
                .put(account.getBytes(StandardCharsets.US_ASCII))
                .array();
    }

    public static byte[] tdm(int number, int mask, String payload) {
        return HexFormat.of().parseHex("0102%04x%08x%s".formatted(number & 0xffff, mask, payload));
    }

    /** Returns the packet for the given 4 ms of a line on which nothing changes. */
    public static byte[] idle(int packet) {
        return tdm(32 * packet, 0, "20");
    }
}
