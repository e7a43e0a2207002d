package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.tools.files.OutputFile;
import org.traugw.gateway.tools.inspect.CaptureContents;
import org.traugw.gateway.tools.inspect.CaptureContents.Track;
import org.traugw.gateway.wire.pcap.CaptureReader;

/** Converts one sub-slot or RTP stream of a capture. What is missing keeps its place, so the result keeps time. */
public final class CaptureConversion {
    /** A longer pause is cut to this, so that an hour between two calls is not an hour of silence. */
    static final long LONGEST_PAUSE_MICROS = 10_000_000;

    /** A capture's clock shows jitter too, so it is believed only about longer gaps. The numbering tells of shorter ones. */
    static final long LONGEST_JITTER_MICROS = 1_000_000;

    private static final int FRAME_MICROS = 20_000;

    private final FrameConversion frames;
    private long due = Long.MAX_VALUE;

    private CaptureConversion(FrameConversion frames) {
        this.frames = frames;
    }

    /** Returns the warnings. If there is no temporary folder, it works in a file beside the given one. */
    public static List<String> run(
            CaptureReader reader, String name, TrackChoice choice, TrafficWriter writer, Path beside)
            throws IOException {
        try (Spool spool = new Spool(OutputFile.createTemporary(beside), choice::allows)) {
            CaptureContents contents = CaptureContents.read(reader, spool);
            Track track = choice.among(contents, name);
            spool.replay(
                    track.place(),
                    track.encodings().isEmpty()
                            ? new CaptureConversion(new FrameConversion(TrackChoice.rate(track.place()), writer))::play
                            : new RtpConversion(track.encodings(), writer));
            List<String> warnings = new ArrayList<>(contents.warnings());
            writer.doubt(true).ifPresent(warnings::add);
            return warnings;
        }
    }

    private void play(Spool.Item frame) throws IOException {
        long pause = frame.micros() > due ? Math.min(frame.micros() - due, LONGEST_PAUSE_MICROS) : 0;
        if (pause >= LONGEST_JITTER_MICROS) {
            for (long missing = (pause + FRAME_MICROS / 2) / FRAME_MICROS; missing > 0; missing--) {
                frames.convert(new byte[0]);
            }
        }
        due = frame.micros() + FRAME_MICROS;
        frames.convert(frame.octets());
    }
}
