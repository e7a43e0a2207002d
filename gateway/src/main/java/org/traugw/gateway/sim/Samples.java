package org.traugw.gateway.sim;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.file.HexReader;
import org.traugw.gateway.file.PayloadReader;
import org.traugw.gateway.file.SpeechFile;

/** Synthetic speech with pauses, spoken by eSpeak NG. The AMR sample goes through all eight modes. */
public final class Samples {
    private Samples() {}

    public static List<TrafficFrame> of(Codec codec) {
        boolean amr = codec == Codec.AMR;
        String name = amr ? "speech.amr" : codec + ".hex";
        PayloadMapping mapping = (amr ? SpeechFile.AMR.format() : PayloadFormat.STANDARD)
                .mapping(codec)
                .orElseThrow();
        List<TrafficFrame> frames = new ArrayList<>();
        try (InputStream in = new BufferedInputStream(Samples.class.getResourceAsStream(name))) {
            PayloadReader reader = amr ? SpeechFile.AMR.reader(in, name) : new HexReader(in, name);
            for (byte[] payload = reader.next(); payload != null; payload = reader.next()) {
                mapping.unpack(payload, 0, payload.length, new TrafficFrame(), (frame, i, n) -> frames.add(frame));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return List.copyOf(frames);
    }
}
