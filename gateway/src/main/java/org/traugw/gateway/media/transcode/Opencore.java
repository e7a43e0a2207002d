package org.traugw.gateway.media.transcode;

import com.sun.jna.Pointer;

/** libopencore-amrnb. Its frames are those of RFC 4867's storage format. */
final class Opencore {
    private Opencore() {}

    static native Pointer Decoder_Interface_init();

    static native void Decoder_Interface_Decode(Pointer state, byte[] frame, short[] pcm, int badFrame);

    static native void Decoder_Interface_exit(Pointer state);

    static native Pointer Encoder_Interface_init(int dtx);

    static native int Encoder_Interface_Encode(Pointer state, int mode, short[] pcm, byte[] frame, int forceSpeech);

    static native void Encoder_Interface_exit(Pointer state);
}
