package org.traugw.gateway.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.sim.Samples;

/** Samples at 8 kHz, and sox as the judge of what is encoded. */
public final class Sound {
    private Sound() {}

    /** Skips the test unless sox and the codec libraries are there. */
    public static void require() {
        Outside.program("sox");
        CodecLibrary.obstacle(null).ifPresent(Outside::missing);
    }

    /** Has sox decode a file of one of its types, such as {@code al}, {@code gsm} or {@code amr-nb}. */
    public static short[] decode(String type, byte[] content) {
        try {
            Path in = Files.write(Files.createTempFile("traugw", ".in"), content);
            Path out = Files.createTempFile("traugw", ".raw");
            Outside.run("sox", "-V1", "-D", "-t", type, in.toString(), "-L", "-t", "s16", out.toString());
            ShortBuffer samples = ByteBuffer.wrap(Files.readAllBytes(out))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asShortBuffer();
            Files.delete(in);
            Files.delete(out);
            short[] pcm = new short[samples.remaining()];
            samples.get(pcm);
            return pcm;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Has sox decode frames of FR or AMR. */
    public static short[] decode(List<TrafficFrame> frames) {
        SpeechFile kind = frames.get(0).codec() == Codec.AMR ? SpeechFile.AMR : SpeechFile.GSM;
        PayloadMapping mapping = kind.format().mapping(kind.codec()).orElseThrow();
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        byte[] payload = new byte[PayloadMapping.MAX_OCTETS];
        try {
            kind.writeHeader(file);
            for (TrafficFrame frame : frames) {
                kind.write(payload, mapping.pack(frame, payload, 0), file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return decode(kind == SpeechFile.AMR ? "amr-nb" : "gsm", file.toByteArray());
    }

    /** Returns two seconds of speech. */
    public static short[] speech() {
        return decode(Samples.continuous(Codec.FR, Rate.KBIT_16).subList(0, 100));
    }

    /** Returns the delay, up to a second, at which the second sound is most like the first. */
    public static int lag(short[] original, short[] copy) {
        double[] likeness = IntStream.range(0, 8000)
                .mapToDouble(lag -> correlation(original, copy, lag))
                .toArray();
        return IntStream.range(0, likeness.length)
                .reduce(0, (best, lag) -> likeness[lag] > likeness[best] ? lag : best);
    }

    public static double likeness(short[] original, short[] copy) {
        return correlation(original, copy, lag(original, copy));
    }

    private static double correlation(short[] original, short[] copy, int lag) {
        long both = 0;
        long first = 1;
        long second = 1;
        for (int i = 0; i < original.length; i++) {
            long other = i + lag < copy.length ? copy[i + lag] : 0;
            both += original[i] * other;
            first += (long) original[i] * original[i];
            second += other * other;
        }
        return both / Math.sqrt((double) first * (double) second);
    }

    /** Returns the amplitude of one frequency in a stretch. */
    public static double amplitude(short[] pcm, int from, int to, int hertz) {
        double sine = 0;
        double cosine = 0;
        for (int i = from; i < to; i++) {
            sine += pcm[i] * Math.sin(2 * Math.PI * hertz * i / 8000);
            cosine += pcm[i] * Math.cos(2 * Math.PI * hertz * i / 8000);
        }
        return 2 * Math.hypot(sine, cosine) / (to - from);
    }
}
