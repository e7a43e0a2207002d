package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.transcode.SpeechDecoder;
import org.traugw.gateway.media.transcode.SpeechEncoder;
import org.traugw.gateway.tools.files.PayloadReader;
import org.traugw.gateway.tools.files.WavReader;

/** RTP payloads to downlink TRAU frames, as for a BTS that allows DTX and orders no time alignment. */
public final class DownlinkConversion {
    private final Codec codec;
    private final PayloadFormat format;
    private final Output output;
    private final PayloadMapping mapping;
    private final Concealment concealment;
    private final FrameEncoder encoder;
    private final TrauFrame frame;
    private final TrafficFrame traffic = new TrafficFrame();
    private final byte[] octets;

    public DownlinkConversion(Codec codec, Rate rate, PayloadFormat format, Output output) {
        this.codec = codec;
        this.format = format;
        this.output = output;
        mapping = format.mapping(codec).orElseThrow();
        concealment = new Concealment(codec, true);
        encoder = new FrameEncoder(rate, Direction.DOWNLINK);
        frame = new TrauFrame(rate);
        octets = new byte[frame.length()];
    }

    public void convert(PayloadReader reader) throws IOException {
        PayloadMapping.FrameSink sink = (content, index, count) -> {
            if (AmrWb.isRefused(content)) {
                throw reader.error(AmrWb.refusal(content.mode()));
            }
            encode(content, index, count);
        };
        for (byte[] payload = reader.next(); payload != null; payload = reader.next()) {
            if (payload.length == 0) {
                if (mapping.miss(traffic, this::encode) == 0) {
                    traffic.start(codec, FrameClass.NO_DATA);
                    encode(traffic, 0, 1);
                }
            } else if (mapping.unpack(payload, 0, payload.length, traffic, sink) == PayloadMapping.MALFORMED) {
                throw reader.error("these " + payload.length + " octets are not " + codec + " in the " + format
                        + " payload format; check --codec and --payload");
            }
        }
        // What a stream has kept back, without the frame for a payload after the last.
        mapping.miss(traffic, (content, index, count) -> {
            if (index < count - 1) {
                encode(content, index, count);
            }
        });
    }

    /** Encodes sound. The mode is for AMR, and DTX for FR and AMR. */
    public void convert(WavReader wav, int mode, boolean dtx) throws IOException {
        short[] pcm = new short[SpeechDecoder.SAMPLES];
        try (SpeechEncoder speech = new SpeechEncoder(codec)) {
            while (wav.next(pcm)) {
                speech.encode(pcm, mode, dtx, traffic);
                encode(traffic, 0, 1);
            }
        }
    }

    @SuppressWarnings("UnusedVariable") // the frames come in their order
    private void encode(TrafficFrame content, int index, int count) {
        encoder.encode(concealment.fillIfMissing(content), frame);
        frame.write(octets, 0);
        try {
            output.write(octets, octets.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
