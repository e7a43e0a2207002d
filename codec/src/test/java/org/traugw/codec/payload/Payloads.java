package org.traugw.codec.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.octets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.traugw.codec.BitStrings;
import org.traugw.codec.TrafficFrame;

/** Calls a mapping with bit strings, away from the start of the buffer. */
final class Payloads {
    private Payloads() {}

    static String pack(PayloadMapping mapping, TrafficFrame frame) {
        byte[] out = new byte[3 + PayloadMapping.MAX_OCTETS];
        Arrays.fill(out, (byte) -1);
        int length = mapping.pack(frame, out, 3);
        assertThat(BitStrings.of(out, 0, 3) + BitStrings.of(out, 3 + length, 8)).doesNotContain("0");
        return BitStrings.of(out, 3, length);
    }

    /** Returns the payload's frames, or null if it is malformed. */
    static List<TrafficFrame> unpack(PayloadMapping mapping, String payload) {
        List<TrafficFrame> frames = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        byte[] in = octets("1".repeat(24) + payload);
        int result = mapping.unpack(in, 3, in.length - 3, new TrafficFrame(), (frame, index, count) -> {
            assertThat(index).isEqualTo(frames.size());
            TrafficFrame copy = new TrafficFrame();
            copy.copyFrom(frame);
            frames.add(copy);
            counts.add(count);
        });
        assertThat(counts).isEqualTo(Collections.nCopies(Math.max(0, result), result));
        return result == PayloadMapping.MALFORMED ? null : frames;
    }

    static TrafficFrame unpackOne(PayloadMapping mapping, String payload) {
        List<TrafficFrame> frames = unpack(mapping, payload);
        assertThat(frames).hasSize(1);
        return frames.get(0);
    }
}
