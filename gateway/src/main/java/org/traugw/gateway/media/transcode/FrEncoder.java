package org.traugw.gateway.media.transcode;

/** The library's FR encoder, with DTX. It encodes every frame, so turning DTX on or off leaves its state alone. */
final class FrEncoder implements SpeechEncoder.Core {
    private final NativeState state = new NativeState(Libgsm::gsm_create, Libgsm::gsm_destroy);
    private final VoiceDetector detector = new VoiceDetector();
    private final FrDtxHandler handler = new FrDtxHandler();

    @Override
    public int encode(short[] pcm, int mode, boolean withDtx, byte[] out) {
        boolean voice = detector.hears(pcm, withDtx);
        Libgsm.gsm_encode(state.get(), pcm, out);
        handler.handle(out, voice);
        return FrDtxHandler.OCTETS;
    }

    @Override
    public void close() {
        state.close();
    }
}
