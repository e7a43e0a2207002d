package org.traugw.gateway.media.transcode;

import com.sun.jna.Pointer;

/** libgsm. Its frames are the payloads of RFC 3551. */
final class Libgsm {
    private Libgsm() {}

    static native Pointer gsm_create();

    static native int gsm_decode(Pointer state, byte[] frame, short[] pcm);

    static native void gsm_encode(Pointer state, short[] pcm, byte[] frame);

    static native void gsm_destroy(Pointer state);
}
