package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A message between the gateway and {@code bsc-link}, as the manual gives it. A record is its line, a colon and hex. */
public record LinkPacket(int type, int clock, int echo, List<String> records) {
    public static final int HELLO = 1;
    public static final int WELCOME = 2;
    public static final int FRAMES = 3;

    public static LinkPacket parse(byte[] data) {
        ByteBuffer in = ByteBuffer.wrap(data);
        assertThat(HexFormat.of().formatHex(data)).startsWith("544c01");
        LinkPacket packet = new LinkPacket(in.getInt() & 0xff, in.getInt(), in.getInt(), new ArrayList<>());
        while (in.hasRemaining()) {
            int line = in.getShort();
            byte[] value = new byte[in.getShort()];
            in.get(value);
            packet.records.add(line + ":" + HexFormat.of().formatHex(value));
        }
        return packet;
    }

    public byte[] bytes() {
        StringBuilder hex = new StringBuilder("544c01%02x%08x%08x".formatted(type, clock, echo));
        for (String record : records) {
            String[] parts = record.split(":", -1);
            hex.append("%04x%04x%s".formatted(Integer.parseInt(parts[0]), parts[1].length() / 2, parts[1]));
        }
        return HexFormat.of().parseHex(hex);
    }
}
