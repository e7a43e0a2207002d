package org.traugw.gateway.media.transcode;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.Efr;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;

/** The encoder of FR, EFR or AMR, with DTX. EFR has none, since its SID needs quantiser tables that we lack. */
public final class SpeechEncoder implements AutoCloseable {
    private final Codec codec;
    private final PayloadMapping mapping;
    private final byte[] payload = new byte[PayloadMapping.MAX_OCTETS];
    private final long[] reordered = new TrafficFrame().bits();
    private final Core core;

    /** One library's encoder, and its transmit DTX handler. */
    interface Core extends AutoCloseable {
        /** Encodes 20 ms as the library does, and returns the length. */
        int encode(short[] pcm, int mode, boolean withDtx, byte[] out);

        @Override
        void close();
    }

    public SpeechEncoder(Codec codec) {
        CodecLibrary.require(codec);
        this.codec = codec;
        core = codec == Codec.FR ? new FrEncoder() : new AmrEncoder();
        mapping = codec == Codec.FR
                ? PayloadFormat.STANDARD.mapping(codec).orElseThrow()
                : PayloadFormat.OCTET_ALIGNED.mapping(Codec.AMR).orElseThrow();
    }

    /** Encodes 20 ms. The mode is for AMR. The mode and DTX may change at any frame. */
    public void encode(short[] pcm, int mode, boolean withDtx, TrafficFrame out) {
        if (codec == Codec.FR) {
            mapping.unpack(payload, 0, core.encode(pcm, mode, withDtx, payload), out, (frame, index, count) -> {});
        } else if (codec == Codec.AMR) {
            encodeAmr(pcm, mode, withDtx, out);
        } else {
            encodeAmr(pcm, Amr.HIGHEST_MODE, false, out);
            Efr.fromAmr(out.bits(), reordered);
            System.arraycopy(reordered, 0, out.bits(), 0, reordered.length);
            out.start(Codec.EFR, FrameClass.SPEECH_GOOD);
        }
    }

    private void encodeAmr(short[] pcm, int mode, boolean withDtx, TrafficFrame out) {
        int length = core.encode(pcm, mode, withDtx, payload);
        System.arraycopy(payload, 0, payload, 1, length);
        payload[0] = (byte) (Amr.NO_REQUEST << 4);
        mapping.unpack(payload, 0, 1 + length, out, (frame, index, count) -> {});
    }

    @Override
    public void close() {
        core.close();
    }
}
