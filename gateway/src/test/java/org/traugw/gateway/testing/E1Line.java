package org.traugw.gateway.testing;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** Makes an E1's bit stream, bit by bit and without the code under test. */
public final class E1Line {
    private static final String FIRST_BITS_OF_ODD_FRAMES = "00101111";

    private final boolean withCrc;
    private final IntBinaryOperator content;
    private int frame;
    private int crc;
    private int lastCrc;

    /** Its timeslots are all ones. */
    public E1Line(boolean withCrc) {
        this(withCrc, (frame, timeslot) -> 0xff);
    }

    /** Takes what gives the octet of each frame and timeslot. For timeslot 0, the bits that are 0 in it turn A, or E, round. */
    public E1Line(boolean withCrc, IntBinaryOperator content) {
        this.withCrc = withCrc;
        this.content = content;
    }

    public byte[] next(int frames) {
        byte[] line = new byte[32 * frames];
        for (int at = 0; at < line.length; at += 32, frame++) {
            line[at] = (byte) timeslotZero();
            for (int timeslot = 1; timeslot < 32; timeslot++) {
                line[at + timeslot] = (byte) content.applyAsInt(frame, timeslot);
            }
            for (int bit = 0; bit < 256; bit++) {
                int value = bit == 0 && frame % 2 == 0 ? 0 : bit(line, 8 * at + bit);
                crc = ((crc << 1) & 0xf) ^ (value == crc >> 3 ? 0 : 0b0011);
            }
            if (frame % 8 == 7) {
                lastCrc = crc;
                crc = 0;
            }
        }
        return line;
    }

    private int timeslotZero() {
        if (frame % 2 == 0) {
            return withCrc && (lastCrc & (8 >> (frame % 8 / 2))) == 0 ? 0x1b : 0x9b;
        }
        int word = withCrc && FIRST_BITS_OF_ODD_FRAMES.charAt(frame % 16 / 2) == '0' ? 0x5f : 0xdf;
        return word ^ (~content.applyAsInt(frame, 0) & (frame % 16 > 11 ? 0xa0 : 0x20));
    }

    private static int bit(byte[] line, int bit) {
        return (line[bit / 8] >> (7 - bit % 8)) & 1;
    }

    /** Returns a stream with so many bits left out from a bit on, or with a negative number repeated. */
    public static byte[] without(byte[] line, int from, int bits) {
        byte[] out = new byte[(8 * line.length - bits) / 8];
        for (int i = 0; i < 8 * out.length; i++) {
            out[i / 8] |= (byte) (bit(line, i < from ? i : i + bits) << (7 - i % 8));
        }
        return out;
    }

    /** Cuts a stream into packets of SAToP, whose numbers wrap early on. */
    public static List<byte[]> packets(byte[] line, int size) {
        List<byte[]> packets = new ArrayList<>();
        for (int i = 0; i < line.length / size; i++) {
            packets.add(ByteBuffer.allocate(4 + size)
                    .putInt((i - 20) & 0xffff)
                    .put(Arrays.copyOfRange(line, i * size, (i + 1) * size))
                    .array());
        }
        return packets;
    }
}
