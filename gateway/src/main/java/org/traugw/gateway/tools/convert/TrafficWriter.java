package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.files.WavWriter;

/** Writes one direction of a call as RTP payloads or as a file that plays, with one record for every 20 ms. */
public final class TrafficWriter {
    private final Direction direction;
    private final @Nullable Codec wanted;
    private final Output output;
    private final Map<Codec, PayloadMapping> mappings = new EnumMap<>(Codec.class);
    private final byte[] payload = new byte[PayloadMapping.MAX_OCTETS];

    /** Makes every record one that a player can decode: a file of FR has no way to mark a gap or a pause. */
    private @Nullable Concealment player;

    private @Nullable WavWriter wav;
    private long records;
    private boolean hasContent;
    private @Nullable String refusal;

    private TrafficWriter(Direction direction, @Nullable Codec wanted, PayloadFormat format, Output output) {
        this.direction = direction;
        this.wanted = wanted;
        this.output = output;
        for (Codec codec : Codec.values()) {
            if (wanted == null || wanted == codec) {
                format.mapping(codec, direction)
                        .or(() -> PayloadFormat.STANDARD.mapping(codec, direction))
                        .ifPresent(mapping -> mappings.put(codec, mapping));
            }
        }
    }

    /** Takes the frames of one codec, or with null of all. A codec that lacks the format gets its standard one. */
    public static TrafficWriter toPayloads(
            Direction direction, @Nullable Codec wanted, PayloadFormat format, Output output) {
        return new TrafficWriter(direction, wanted, format, output);
    }

    public static TrafficWriter toSpeechFile(Direction direction, SpeechFile kind, OutputStream out)
            throws IOException {
        kind.writeHeader(out);
        TrafficWriter writer = new TrafficWriter(
                direction, kind.codec(), kind.format(), (payload, length) -> kind.write(payload, length, out));
        writer.player = new Concealment(kind.codec(), false);
        return writer;
    }

    /** Decodes the speech of one codec, or with null of all. */
    public static TrafficWriter toWav(Direction direction, @Nullable Codec wanted, WavWriter wav) {
        TrafficWriter writer = new TrafficWriter(direction, wanted, PayloadFormat.STANDARD, (payload, length) -> {});
        writer.wav = wav;
        writer.mappings.keySet().removeIf(codec -> !codec.isSpeech());
        return writer;
    }

    Direction direction() {
        return direction;
    }

    /** Takes 20 ms of a codec, or with null of none. It may change the frame. */
    void write(TrafficFrame traffic, @Nullable Codec codec) throws IOException {
        PayloadMapping mapping = mappings.get(codec);
        hasContent |= mapping != null;
        if (mapping != null && AmrWb.isRefused(traffic)) {
            refusal = AmrWb.refusal(traffic.mode()) + "; such frames are written as lost";
        }
        if (wav != null) {
            if (mapping == null) {
                traffic.setFrameClass(FrameClass.NO_DATA);
            }
            wav.write(traffic);
            return;
        }
        TrafficFrame content = traffic;
        if (player != null && wanted != null) {
            if (mapping == null) {
                traffic.start(wanted, FrameClass.NO_DATA);
            }
            mapping = mappings.get(wanted);
            content = wanted.isMultirate() ? traffic : player.play(traffic);
        }
        output.write(payload, mapping == null ? 0 : mapping.pack(content, records, payload, 0));
        records++;
    }

    /** Takes sound that needs no decoding. */
    void write(short[] samples) throws IOException {
        if (wav == null) {
            throw new InputException("the stream is G.711, which can only be written as WAV; add --out NAME.wav");
        }
        hasContent = true;
        wav.write(samples);
    }

    /** Returns why the result is likely not what the user wanted, if it is empty or lacks a mode. */
    public Optional<String> doubt(boolean anyFrames) {
        if (hasContent) {
            return Optional.ofNullable(refusal);
        }
        String what =
                !anyFrames || (wanted == null && wav == null) ? "TRAU" : wanted == null ? "speech" : wanted.toString();
        return Optional.of("no " + Names.label(direction) + " " + what
                + " frames found; 'traugw inspect' shows what the file holds");
    }
}
