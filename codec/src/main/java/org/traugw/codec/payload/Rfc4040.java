package org.traugw.codec.payload;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;

/**
 * Data as a 64 kbit/s stream (RFC 4040). Frames lie anywhere in that stream, so payloads must be
 * unpacked in their order; every 160 octets give one frame.
 */
final class Rfc4040 implements PayloadMapping {
    private final RateAdaptor adaptor;
    private int octets;
    private int owed;

    Rfc4040(Codec codec, Direction sending) {
        adaptor = new RateAdaptor(codec, 0, sending);
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        Arrays.fill(out, offset, offset + RateAdaptor.PERIOD, (byte) 0xff);
        adaptor.write(frame, out, offset);
        return RateAdaptor.PERIOD;
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        int most = owed + (octets + length) / RateAdaptor.PERIOD;
        int given = 0;
        for (int done = 0; done < length; ) {
            int step = Math.min(length - done, RateAdaptor.PERIOD - octets);
            adaptor.receive(in, offset + done, step);
            done += step;
            owed += (octets + step) / RateAdaptor.PERIOD;
            octets = (octets + step) % RateAdaptor.PERIOD;
            for (; owed > 0 && !adaptor.isUndecided(); owed--) {
                adaptor.take(frame);
                sink.accept(frame, given++, most);
            }
        }
        return given;
    }

    @Override
    public int miss(TrafficFrame frame, FrameSink sink) {
        adaptor.lose(RateAdaptor.PERIOD);
        int count = owed + 1;
        owed = 0;
        for (int i = 0; i < count; i++) {
            adaptor.take(frame);
            sink.accept(frame, i, count);
        }
        return count;
    }
}
