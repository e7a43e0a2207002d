package org.traugw.gateway.testing;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.tools.sim.Samples;

/** Traffic frames for tests. */
public final class Frames {
    private Frames() {}

    /** Returns a good speech frame that no other number gives. AMR and AMR-WB have and request their highest mode. */
    public static TrafficFrame speech(Codec codec, int number) {
        TrafficFrame frame = new TrafficFrame();
        frame.start(codec, FrameClass.SPEECH_GOOD);
        Arrays.setAll(frame.bits(), i -> new SplittableRandom(5L * number + i).nextLong());
        frame.bits()[0] = ((long) number << 32) | (frame.bits()[0] >>> 32);
        if (codec.isMultirate()) {
            frame.setMode(codec == Codec.AMR ? 7 : 2);
            frame.setRequest(frame.mode());
        }
        return frame;
    }

    /** Returns the number that a frame of {@link #speech} was made from. */
    public static int number(TrafficFrame frame) {
        return (int) (frame.bits()[0] >>> 32);
    }

    public static List<TrafficFrame> speech(Codec codec, int from, int to) {
        return IntStream.range(from, to).mapToObj(i -> speech(codec, i)).toList();
    }

    public static TrafficFrame amr(FrameClass frameClass, int mode, int request) {
        TrafficFrame frame = speech(Codec.AMR, 1);
        frame.setFrameClass(frameClass);
        frame.setMode(mode);
        frame.setRequest(request);
        return frame;
    }

    public static TrafficFrame sid(Codec codec) {
        return Samples.of(codec).stream()
                .filter(frame -> frame.frameClass() == FrameClass.SID_UPDATE)
                .findFirst()
                .orElseThrow();
    }

    public static String payload(TrafficFrame frame) {
        byte[] out = new byte[PayloadMapping.MAX_OCTETS];
        int length = PayloadFormat.STANDARD.mapping(frame.codec()).orElseThrow().pack(frame, out, 0);
        return HexFormat.of().formatHex(out, 0, length);
    }
}
