package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.gateway.testing.Outside;

/** Builds recordings from the vectors' frames, bit by bit and without the code under test. */
final class Recordings {
    private Recordings() {}

    static Path vector(String name) {
        return Outside.vectors().resolve(name);
    }

    /** Returns the first lines of a vector. */
    static List<String> frames(String name, int count) throws IOException {
        return new ArrayList<>(Files.readAllLines(vector(name)).subList(0, count));
    }

    /** Returns a timeslot that idles on 01. */
    static byte[] idle(int octets) {
        byte[] timeslot = new byte[octets];
        Arrays.fill(timeslot, (byte) 0x55);
        return timeslot;
    }

    /** Writes frames into a 16 kbit/s sub-slot, from an octet on. */
    static byte[] put(byte[] timeslot, int offset, int start, List<String> frames) {
        byte[] octets = HexFormat.of().parseHex(String.join("", frames));
        int shift = 6 - offset;
        for (int i = 0; i < 4 * octets.length; i++) {
            int pair = (octets[i / 4] >> (6 - 2 * (i % 4))) & 3;
            timeslot[start + i] = (byte) ((timeslot[start + i] & ~(3 << shift)) | (pair << shift));
        }
        return timeslot;
    }

    /** Returns 1.2 s of a timeslot, with 50 FR uplink frames at offset 2 from 12.5 ms on. */
    static byte[] call() throws IOException {
        return put(idle(9600), 2, 100, frames("fr16-up.trau", 50));
    }

    static byte[] interleave(byte[]... timeslots) {
        byte[] all = new byte[timeslots.length * timeslots[0].length];
        for (int i = 0; i < all.length; i++) {
            all[i] = timeslots[i % timeslots.length][i / timeslots.length];
        }
        return all;
    }

    static List<byte[]> cut(byte[] octets, int size) {
        return IntStream.range(0, octets.length / size)
                .mapToObj(i -> Arrays.copyOfRange(octets, i * size, (i + 1) * size))
                .toList();
    }

    /** Returns RTP packets whose sequence numbers and timestamps both wrap early on. */
    static List<byte[]> rtp(int payloadType, int ticks, List<byte[]> payloads) {
        List<byte[]> packets = new ArrayList<>();
        for (int i = 0; i < payloads.size(); i++) {
            packets.add(ByteBuffer.allocate(12 + payloads.get(i).length)
                    .putInt(0x8000_0000 | (payloadType << 16) | ((i - 20) & 0xffff))
                    .putInt((i - 30) * ticks)
                    .putInt(0x1234)
                    .put(payloads.get(i))
                    .array());
        }
        return packets;
    }

    static List<byte[]> cesopsn(List<byte[]> payloads) {
        List<byte[]> packets = new ArrayList<>();
        for (int i = 0; i < payloads.size(); i++) {
            int length = 4 + payloads.get(i).length;
            packets.add(ByteBuffer.allocate(length)
                    .putInt((length < 64 ? length << 16 : 0) | ((i - 20) & 0xffff))
                    .put(payloads.get(i))
                    .array());
        }
        return packets;
    }

    /** Returns OCTOI packets of 32 frames for one timeslot, which is left out while it does not change. */
    static List<byte[]> octoi(int timeslot, byte[] octets) {
        List<byte[]> packets = new ArrayList<>();
        byte[] repeated = new byte[32];
        Arrays.fill(repeated, (byte) 0xff);
        for (byte[] payload : cut(octets, 32)) {
            boolean unchanged = Arrays.equals(payload, repeated);
            packets.add(ByteBuffer.allocate(unchanged ? 9 : 40)
                    .putInt(0x0102_0000 | ((32 * (packets.size() - 20)) & 0xffff))
                    .putInt(unchanged ? 0 : 1 << timeslot)
                    .put(unchanged ? new byte[] {32} : payload)
                    .array());
            Arrays.fill(repeated, payload[31]);
        }
        return packets;
    }
}
