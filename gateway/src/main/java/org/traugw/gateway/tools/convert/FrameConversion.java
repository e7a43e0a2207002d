package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.tools.files.PayloadReader;

/** Decodes TRAU frames for a writer, in that writer's direction. */
public final class FrameConversion {
    private final TrafficWriter writer;
    private final FrameDecoder decoder;
    private final TrauFrame frame;
    private final TrafficFrame traffic = new TrafficFrame();
    private boolean anyFrames;

    public FrameConversion(Rate rate, TrafficWriter writer) {
        this.writer = writer;
        decoder = new FrameDecoder(rate, writer.direction());
        frame = new TrauFrame(rate);
    }

    /** Converts whole frames. */
    public void convert(PayloadReader reader) throws IOException {
        for (byte[] octets = reader.next(); octets != null; octets = reader.next()) {
            if (octets.length == 0 || octets.length == frame.length()) {
                convert(octets);
            } else {
                throw reader.error("a TRAU frame at " + frame.rate().kbits() + " kbit/s has " + frame.length()
                        + " octets, not " + octets.length);
            }
        }
    }

    /** Converts the frames in one sub-slot of a recorded timeslot. */
    public void convert(InputStream timeslot, SubSlot subSlot) throws IOException {
        FrameSync sync = new FrameSync(subSlot.rate());
        byte[] octets = new byte[SubSlot.MAX_OCTETS];
        for (int count; (count = timeslot.readNBytes(octets, 0, octets.length)) > 0; ) {
            sync.push(subSlot.split(octets, 0, count), count * subSlot.rate().width());
            for (FrameSync.Event event; (event = sync.poll(frame)) != FrameSync.Event.NONE; ) {
                if (event == FrameSync.Event.FRAME) {
                    decode();
                } else if (event == FrameSync.Event.SYNC_LOST) {
                    decoder.reset();
                } else if (event != FrameSync.Event.SEARCHING && !frame.isIdlePattern()) {
                    miss();
                }
            }
        }
    }

    /** Converts one frame, or 20 ms without one if there are no octets. */
    void convert(byte[] octets) throws IOException {
        if (octets.length == 0) {
            miss();
        } else {
            frame.read(octets, 0);
            decode();
        }
    }

    private void decode() throws IOException {
        anyFrames = true;
        decoder.decode(frame, traffic);
        writer.write(traffic, decoder.type().carriesTraffic() ? decoder.codec() : null);
    }

    private void miss() throws IOException {
        decoder.miss(traffic);
        writer.write(traffic, null);
    }

    /** Returns why the result is likely not what the user wanted, if it is empty. */
    public Optional<String> doubt() {
        return writer.doubt(anyFrames);
    }
}
