package org.traugw.gateway.media.transcode;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.Efr;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;

/** The encoder of FR, EFR or AMR. Only AMR has DTX, whose transmit handler (TS 26.093 A.5.1.1) is in its library. */
public final class SpeechEncoder implements AutoCloseable {
    private final Codec codec;
    private final NativeState state;
    private final PayloadMapping mapping;
    private final byte[] payload = new byte[PayloadMapping.MAX_OCTETS];
    private final long[] reordered = new TrafficFrame().bits();
    private boolean dtx;

    public SpeechEncoder(Codec codec) {
        CodecLibrary.require(codec);
        this.codec = codec;
        state = codec == Codec.FR
                ? new NativeState(Libgsm::gsm_create, Libgsm::gsm_destroy)
                : new NativeState(() -> Opencore.Encoder_Interface_init(dtx ? 1 : 0), Opencore::Encoder_Interface_exit);
        mapping = codec == Codec.FR
                ? PayloadFormat.STANDARD.mapping(codec).orElseThrow()
                : PayloadFormat.OCTET_ALIGNED.mapping(Codec.AMR).orElseThrow();
    }

    /** Encodes 20 ms, which it may change. The mode and DTX are for AMR. */
    public void encode(short[] pcm, int mode, boolean withDtx, TrafficFrame out) {
        if (codec == Codec.FR) {
            Libgsm.gsm_encode(state.get(), pcm, payload);
            mapping.unpack(payload, 0, 33, out, (frame, index, count) -> {});
        } else if (codec == Codec.AMR) {
            if (dtx != withDtx) {
                // The library is told only when it starts. So a hangover follows, as it must.
                dtx = withDtx;
                state.close();
            }
            encodeAmr(pcm, mode, out);
        } else {
            encodeAmr(pcm, Amr.HIGHEST_MODE, out);
            Efr.fromAmr(out.bits(), reordered);
            System.arraycopy(reordered, 0, out.bits(), 0, reordered.length);
            out.start(Codec.EFR, FrameClass.SPEECH_GOOD);
        }
    }

    private void encodeAmr(short[] pcm, int mode, TrafficFrame out) {
        int length = Opencore.Encoder_Interface_Encode(state.get(), mode, pcm, payload, 0);
        System.arraycopy(payload, 0, payload, 1, length);
        payload[0] = (byte) (Amr.NO_REQUEST << 4);
        mapping.unpack(payload, 0, 1 + length, out, (frame, index, count) -> {});
    }

    @Override
    public void close() {
        state.close();
    }
}
