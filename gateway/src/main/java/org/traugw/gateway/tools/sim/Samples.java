package org.traugw.gateway.tools.sim;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.payload.RlpSdus;
import org.traugw.codec.payload.TransparentSdus;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.tools.files.HexReader;
import org.traugw.gateway.tools.files.PayloadReader;
import org.traugw.gateway.tools.files.SpeechFile;

/** What simulated calls carry. */
public final class Samples {
    /** The set that most GSM networks use: 4.75, 5.90, 7.40 and 12.2 kbit/s. */
    private static final ModeSet USUAL_MODES = ModeSet.of(0, 2, 4, 7);

    private Samples() {}

    /** Returns the AMR modes that a BTS needs for a sample: those in it, or all if no GSM channel could have so many. */
    public static ModeSet modes(List<TrafficFrame> sample) {
        int[] modes = sample.stream()
                .mapToInt(TrafficFrame::mode)
                .filter(Amr::isMode)
                .distinct()
                .toArray();
        return modes.length == 0 || modes.length > 4 ? ModeSet.ALL : ModeSet.of(modes);
    }

    /** Returns speech that a real channel could carry. AMR goes up and down the usual modes, and so do its requests. */
    public static List<TrafficFrame> usual(Codec codec) {
        if (!codec.isMultirate()) {
            return of(codec);
        }
        List<TrafficFrame> frames = codec == Codec.AMR ? speech(codec, "usual.amr") : of(codec);
        frames.stream().filter(frame -> frame.mode() != Amr.UNKNOWN).forEach(frame -> frame.setRequest(frame.mode()));
        return frames;
    }

    /** HR has no free encoder, so its speech is random bits. */
    public static List<TrafficFrame> of(Codec codec) {
        return switch (codec) {
            case FR, EFR -> speech(codec, codec + ".hex");
            case AMR -> speech(codec, "speech.amr");
            case AMR_WB -> speech(codec, "speech.awb");
            default -> random(codec, Rate.KBIT_16);
        };
    }

    /** Returns a sample without its pauses, in which there would be less to do. */
    public static List<TrafficFrame> continuous(Codec codec, Rate rate) {
        List<TrafficFrame> frames = of(codec).stream()
                .filter(frame -> frame.frameClass().isSpeech() || !codec.isSpeech())
                .filter(frame -> frame.mode() <= Amr.highestMode(rate))
                .toList();
        return codec.isMultirate() ? inPairs(frames) : frames;
    }

    /** Leaves out a frame wherever a mode would last for an odd number, since a phone changes it only every 40 ms. */
    private static List<TrafficFrame> inPairs(List<TrafficFrame> frames) {
        List<TrafficFrame> paired = new ArrayList<>();
        int at = 0;
        while (at + 1 < frames.size()) {
            boolean pair = frames.get(at).mode() == frames.get(at + 1).mode();
            if (pair) {
                paired.addAll(frames.subList(at, at + 2));
            }
            at += pair ? 2 : 1;
        }
        return List.copyOf(paired);
    }

    /** Returns 2 s of random bits, so that no two frames are alike. Data is transparent, and AMR goes through its modes. */
    public static List<TrafficFrame> random(Codec codec, Rate rate) {
        return random(codec, rate, ModeSet.ALL);
    }

    /** Returns the same with only the usual modes. */
    public static List<TrafficFrame> usualRandom(Codec codec, Rate rate) {
        return random(codec, rate, codec == Codec.AMR_WB ? ModeSet.WIDEBAND : USUAL_MODES);
    }

    private static List<TrafficFrame> random(Codec codec, Rate rate, ModeSet modes) {
        SplittableRandom random = new SplittableRandom(codec.ordinal());
        List<TrafficFrame> frames = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            TrafficFrame frame = new TrafficFrame();
            frame.start(codec, codec.isSpeech() ? FrameClass.SPEECH_GOOD : FrameClass.DATA);
            if (codec.isMultirate()) {
                int highest = codec == Codec.AMR ? Amr.highestMode(rate) : AmrWb.HIGHEST_CARRIED;
                frame.setMode(modes.atMost(i / 10 % (highest + 1)));
                frame.setRequest(highest);
            }
            // In V.110 frames: the leading 1, and 011 in E1 to E3.
            Arrays.setAll(frame.bits(), word -> (random.nextLong() & ~(4L << 32)) | (3L << 32) | Long.MIN_VALUE);
            frames.add(frame);
        }
        return List.copyOf(frames);
    }

    /** Returns a sample as a format can carry it. Data in Iu mode is RLP frames, or has no status of its own. */
    public static List<TrafficFrame> carriedAs(PayloadFormat format, List<TrafficFrame> sample) {
        Codec codec = sample.get(0).codec();
        if (codec.isSpeech() || !format.isIuUp()) {
            return sample;
        }
        List<TrafficFrame> frames = new ArrayList<>();
        byte[] sdu = new byte[RlpSdus.MAX_OCTETS];
        for (TrafficFrame original : sample) {
            TrafficFrame frame = new TrafficFrame();
            new SplittableRandom(original.bits()[0]).nextBytes(sdu);
            if (format == PayloadFormat.IUUP) {
                RlpSdus.write(sdu, frames.size() % 2, codec, frame);
            } else {
                TransparentSdus.blank(codec, frame);
                TransparentSdus.write(sdu, 0, 0, 1, frame);
            }
            frames.add(frame);
        }
        return List.copyOf(frames);
    }

    /** Returns a LAPD frame of random octets, but for its TEI. */
    public static byte[] lapdFrame(int tei, int length) {
        byte[] frame = new byte[length];
        new SplittableRandom(tei).nextBytes(frame);
        frame[1] = (byte) ((tei << 1) | 1);
        return frame;
    }

    /** Returns synthetic speech with pauses, spoken by eSpeak NG. The file speech.amr goes through all eight modes. */
    private static List<TrafficFrame> speech(Codec codec, String name) {
        Optional<SpeechFile> file = SpeechFile.byName(Path.of(name));
        PayloadMapping mapping = file.map(SpeechFile::format)
                .orElse(PayloadFormat.STANDARD)
                .mapping(codec)
                .orElseThrow();
        List<TrafficFrame> frames = new ArrayList<>();
        try (InputStream in = new BufferedInputStream(Samples.class.getResourceAsStream(name))) {
            PayloadReader reader = file.isPresent() ? file.get().reader(in, name) : new HexReader(in, name);
            for (byte[] payload = reader.next(); payload != null; payload = reader.next()) {
                mapping.unpack(payload, 0, payload.length, new TrafficFrame(), (frame, i, n) -> frames.add(frame));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return List.copyOf(frames);
    }
}
