package org.traugw.gateway.media.transcode;

import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Sound;

/** Backgrounds, and their measurement. Times are in frames. */
final class Audio {
    /** White noise through a filter of two poles. */
    enum Colour {
        WHITE(0, 0),
        RUMBLE(0.9, 0),
        HISS(-0.7, 0),
        RESONANT(1.2, -0.72);

        private final double first;
        private final double second;

        Colour(double first, double second) {
            this.first = first;
            this.second = second;
        }

        short[] noise(double dbov, int frames, long seed) {
            Random random = new Random(seed);
            double[] wave = new double[160 * frames];
            for (int i = 2; i < wave.length; i++) {
                wave[i] = random.nextGaussian() + first * wave[i - 1] + second * wave[i - 2];
            }
            double rms = Math.sqrt(Arrays.stream(wave).map(x -> x * x).average().orElseThrow());
            short[] pcm = new short[wave.length];
            for (int i = 0; i < pcm.length; i++) {
                pcm[i] = (short) Math.round(wave[i] / rms * 32768 * Math.pow(10, dbov / 20));
            }
            return pcm;
        }
    }

    private Audio() {}

    static short[] mix(short[] background, short[] sound, int at) {
        short[] sum = background.clone();
        for (int i = 0; i < sound.length; i++) {
            sum[160 * at + i] = (short) Math.max(-32768, Math.min(32767, sum[160 * at + i] + sound[i]));
        }
        return sum;
    }

    static List<TrafficFrame> encode(Codec codec, short[] pcm, int mode, IntPredicate dtx) {
        return encode(codec, pcm, frame -> mode, dtx);
    }

    static List<TrafficFrame> encode(Codec codec, short[] pcm, IntUnaryOperator mode, IntPredicate dtx) {
        List<TrafficFrame> frames = new ArrayList<>();
        try (SpeechEncoder encoder = new SpeechEncoder(codec)) {
            for (int i = 0; i < pcm.length / 160; i++) {
                frames.add(new TrafficFrame());
                encoder.encode(
                        Arrays.copyOfRange(pcm, 160 * i, 160 * i + 160),
                        mode.applyAsInt(i),
                        dtx.test(i),
                        frames.get(i));
            }
        }
        return frames;
    }

    static short[] decode(List<TrafficFrame> frames) {
        ShortBuffer all = ShortBuffer.allocate(160 * frames.size());
        short[] pcm = new short[160];
        try (SpeechDecoder decoder = new SpeechDecoder(frames.get(0).codec())) {
            for (TrafficFrame frame : frames) {
                decoder.decode(frame, pcm);
                all.put(pcm);
            }
        }
        return all.array();
    }

    /** Returns dBov. */
    static double level(short[] pcm, int from, int to) {
        double power = IntStream.range(160 * from, 160 * to)
                .mapToDouble(i -> pcm[i] * pcm[i])
                .average()
                .orElseThrow();
        return 10 * Math.log10((power + 1) / 32768 / 32768);
    }

    /** Returns the levels, in dB, of six bands of 550 Hz from 200 Hz up. */
    static double[] bands(short[] pcm, int from, int to) {
        double[] bands = new double[6];
        for (int frame = from; frame < to; frame++) {
            short[] window = new short[160];
            for (int i = 0; i < 160; i++) {
                window[i] = (short) Math.round(pcm[160 * frame + i] * Math.sin(Math.PI * i / 160));
            }
            for (int line = 0; line < 66; line += 2) {
                bands[line / 11] += Math.pow(Sound.amplitude(window, 0, 160, 200 + 50 * line), 2);
            }
        }
        return Arrays.stream(bands)
                .map(sum -> 10 * Math.log10(sum / (to - from)))
                .toArray();
    }
}
