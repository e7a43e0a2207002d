package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.tools.files.PayloadReader;
import org.traugw.gateway.tools.files.WavWriter;

/** Uplink TRAU frames to RTP payloads, one record for each frame. */
public final class UplinkConversion {
    private final @Nullable Codec wanted;
    private final Output output;
    private final Map<Codec, PayloadMapping> mappings = new EnumMap<>(Codec.class);
    private final FrameDecoder decoder;
    private final TrauFrame frame;
    private final TrafficFrame traffic = new TrafficFrame();
    private final byte[] payload = new byte[PayloadMapping.MAX_OCTETS];
    private @Nullable Concealment player;
    private @Nullable WavWriter listener;
    private long frames;
    private long records;
    private long converted;

    /** Converts the frames of one codec, or with null of all. A codec that lacks the format gets its standard one. */
    public UplinkConversion(@Nullable Codec wanted, Rate rate, PayloadFormat format, Output output) {
        this.wanted = wanted;
        this.output = output;
        decoder = new FrameDecoder(rate, Direction.UPLINK);
        frame = new TrauFrame(rate);
        for (Codec codec : Codec.values()) {
            if (wanted == null || wanted == codec) {
                format.mapping(codec)
                        .or(() -> PayloadFormat.STANDARD.mapping(codec))
                        .ifPresent(mapping -> mappings.put(codec, mapping));
            }
        }
    }

    /** Makes every record a payload that a player can decode: a file of FR has no way to mark a gap or a pause. */
    public void forPlayer(Codec codec) {
        player = new Concealment(codec, false);
    }

    /** Has every frame decoded too. */
    public void forListener(WavWriter wav) {
        listener = wav;
        mappings.keySet().removeIf(codec -> !codec.isSpeech());
    }

    /** Converts whole frames. */
    public void convert(PayloadReader reader) throws IOException {
        for (byte[] octets = reader.next(); octets != null; octets = reader.next()) {
            if (octets.length == 0) {
                miss();
            } else if (octets.length == frame.length()) {
                frame.read(octets, 0);
                decode();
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

    private void decode() throws IOException {
        frames++;
        decoder.decode(frame, traffic);
        write(decoder.type().carriesTraffic() ? decoder.codec() : null);
    }

    private void miss() throws IOException {
        decoder.miss(traffic);
        write(null);
    }

    private void write(@Nullable Codec codec) throws IOException {
        PayloadMapping mapping = mappings.get(codec);
        converted += mapping == null ? 0 : 1;
        if (listener != null) {
            if (mapping == null) {
                traffic.setFrameClass(FrameClass.NO_DATA);
            }
            listener.write(traffic);
        }
        TrafficFrame content = traffic;
        if (player != null && wanted != null) {
            if (mapping == null) {
                traffic.start(wanted, FrameClass.NO_DATA);
            }
            mapping = mappings.get(wanted);
            content = wanted == Codec.AMR ? traffic : player.play(traffic);
        }
        output.write(payload, mapping == null ? 0 : mapping.pack(content, records, payload, 0));
        records++;
    }

    /** Returns why the result is likely not what the user wanted, if it is empty. */
    public Optional<String> doubt() {
        if (converted > 0) {
            return Optional.empty();
        }
        String what = frames == 0 || (wanted == null && listener == null)
                ? "uplink TRAU"
                : "uplink " + (wanted == null ? "speech" : wanted);
        return Optional.of("no " + what + " frames found; 'traugw inspect' shows what the file holds");
    }
}
