package org.traugw.codec.payload;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/** AMR's frame types and their bits (TS 26.101), which every payload format of AMR shares. */
final class AmrFrameType {
    static final int SID = 8;
    static final int NO_DATA = 15;

    /** The comfort noise parameters, the SID type indicator, and the mode with its least significant bit first. */
    private static final int SID_BITS = Amr.SID_BITS + 1 + 3;

    private AmrFrameType() {}

    static int of(TrafficFrame frame) {
        FrameClass frameClass = frame.frameClass();
        return frameClass.isSpeech() ? frame.mode() : frameClass.isSid() ? SID : NO_DATA;
    }

    /** Returns the CMR in a payload's first octet. A request for what is not a speech mode is ignored (RFC 4867 4.3.1). */
    static int request(byte first) {
        int request = (first >> 4) & 15;
        return Amr.isMode(request) || request == Amr.NO_REQUEST ? request : Amr.UNKNOWN;
    }

    /** Returns the frame quality indicator. */
    static boolean isGood(TrafficFrame frame) {
        return frame.frameClass() != FrameClass.SPEECH_BAD && frame.frameClass() != FrameClass.SID_BAD;
    }

    /** Returns the length of a frame, or -1 for a type that narrowband AMR over RTP does not have. */
    static int bits(int type) {
        return switch (type) {
            case SID -> SID_BITS;
            case NO_DATA -> 0;
            default -> Amr.isMode(type) ? Amr.speechBits(type) : -1;
        };
    }

    /** Returns the 39 bits of a SID frame, in the top end of the result. */
    static long sid(TrafficFrame frame, boolean keepParameters) {
        long parameters = keepParameters ? Bits.get(frame.bits(), 0, Amr.SID_BITS) : 0;
        int update = frame.frameClass() == FrameClass.SID_FIRST ? 0 : 1;
        return ((parameters << 4) | (update << 3) | reverse(frame.mode())) << -SID_BITS;
    }

    /** Reads a frame whose bits start at bit {@code at}. */
    static void read(int type, boolean good, byte[] in, int at, TrafficFrame frame) {
        Bits.read(in, at, frame.bits());

        if (type == NO_DATA) {
            frame.start(Codec.AMR, FrameClass.NO_DATA);
        } else if (type == SID) {
            int trailer = (int) Bits.get(frame.bits(), Amr.SID_BITS, 4);
            frame.start(
                    Codec.AMR,
                    !good ? FrameClass.SID_BAD : trailer >= 8 ? FrameClass.SID_UPDATE : FrameClass.SID_FIRST);
            frame.setMode(reverse(trailer));
        } else {
            frame.start(Codec.AMR, good ? FrameClass.SPEECH_GOOD : FrameClass.SPEECH_BAD);
            frame.setMode(type);
        }
    }

    private static int reverse(int threeBits) {
        return Integer.reverse(threeBits) >>> 29;
    }
}
