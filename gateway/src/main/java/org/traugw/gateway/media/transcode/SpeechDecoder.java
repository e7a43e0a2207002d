package org.traugw.gateway.media.transcode;

import java.util.Arrays;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.Efr;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.procedure.Service;
import org.traugw.codec.procedure.ServiceOptions;

/**
 * The receive DTX handler and the decoder of FR, EFR or AMR: it gives 20 ms of PCM for every frame, good, bad or missing
 * (TS 26.093 A.6.1.2). AMR's library substitutes, mutes and makes comfort noise by itself. It would misread EFR's SID,
 * and libgsm knows only speech, so for those two the pause is first turned into speech frames, as for a downlink without DTX.
 */
public final class SpeechDecoder implements AutoCloseable {
    public static final int SAMPLES = 160;

    private final Codec codec;
    private final NativeState state;
    private final PayloadMapping mapping;
    private final Service concealment;
    private final TrafficFrame frame = new TrafficFrame();
    private final long[] reordered = new long[frame.bits().length];
    private final byte[] payload = new byte[PayloadMapping.MAX_OCTETS];
    private boolean started;
    private boolean speaking;
    private boolean paused;

    public SpeechDecoder(Codec codec) {
        CodecLibrary.require(codec);
        this.codec = codec;
        state = codec == Codec.FR
                ? new NativeState(Libgsm::gsm_create, Libgsm::gsm_destroy)
                : new NativeState(Opencore::Decoder_Interface_init, Opencore::Decoder_Interface_exit);
        mapping = codec == Codec.FR
                ? PayloadFormat.STANDARD.mapping(codec).orElseThrow()
                : PayloadFormat.OCTET_ALIGNED.mapping(Codec.AMR).orElseThrow();
        concealment = Service.of(codec, ServiceOptions.DEFAULT);
    }

    public Codec codec() {
        return codec;
    }

    public void decode(TrafficFrame received, short[] pcm) {
        frame.copyFrom(received);
        Service.Outcome outcome = codec == Codec.AMR ? screen() : concealment.downlink(frame);
        if (codec == Codec.EFR) {
            followPause(received);
        }
        if (outcome == Service.Outcome.IDLE) {
            Arrays.fill(pcm, (short) 0);
        } else if (codec == Codec.FR) {
            mapping.pack(frame, payload, 0);
            Libgsm.gsm_decode(state.get(), payload, pcm);
        } else {
            if (codec == Codec.EFR) {
                Efr.toAmr(frame.bits(), reordered);
                System.arraycopy(reordered, 0, frame.bits(), 0, reordered.length);
                frame.start(
                        Codec.AMR,
                        outcome == Service.Outcome.SUBSTITUTED ? FrameClass.NO_DATA : FrameClass.SPEECH_GOOD);
                frame.setMode(Amr.HIGHEST_MODE);
            }
            // The storage format is the payload without its first octet.
            System.arraycopy(payload, 1, payload, 0, mapping.pack(frame, payload, 0) - 1);
            Opencore.Decoder_Interface_Decode(state.get(), payload, pcm, 0);
        }
    }

    /** After a pause EFR's predictors start afresh (TS 46.062 6.2), in the decoder as in the phone's encoder. */
    private void followPause(TrafficFrame received) {
        if (received.frameClass().isSid()) {
            paused = true;
        } else if (paused && received.frameClass() == FrameClass.SPEECH_GOOD) {
            paused = false;
            state.close();
        }
    }

    /** The library ignores the quality bit, so what is bad must reach it without its bits. */
    private Service.Outcome screen() {
        if (frame.frameClass() == FrameClass.SPEECH_BAD) {
            frame.setFrameClass(FrameClass.NO_DATA);
        } else if (frame.frameClass() == FrameClass.SID_BAD) {
            frame.setFrameClass(speaking ? FrameClass.SID_FIRST : FrameClass.NO_DATA);
        }
        if (frame.frameClass().isSpeech() || frame.frameClass().isSid()) {
            speaking = frame.frameClass().isSpeech();
            started = true;
        }
        return started ? Service.Outcome.PASSED : Service.Outcome.IDLE;
    }

    @Override
    public void close() {
        state.close();
    }
}
