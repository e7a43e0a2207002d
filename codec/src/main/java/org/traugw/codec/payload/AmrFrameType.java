package org.traugw.codec.payload;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/** The frame types of AMR (TS 26.101) or AMR-WB (TS 26.201) and their bits, which all their payload formats share. */
final class AmrFrameType {
    static final int NO_DATA = 15;

    /** Only AMR-WB has it. */
    private static final int SPEECH_LOST = 14;

    static final AmrFrameType NARROWBAND = new AmrFrameType(Codec.AMR, Amr.MODES, Amr::speechBits, 3);
    static final AmrFrameType WIDEBAND = new AmrFrameType(Codec.AMR_WB, AmrWb.MODES, AmrWb::speechBits, 4);

    private final Codec codec;

    /** The SID's type, which follows those of the modes. */
    private final int sid;

    /** A SID has the comfort noise parameters, the SID type indicator, and the mode in so many bits. */
    private final int modeBits;

    private final int[] bits = new int[NO_DATA + 1];

    private AmrFrameType(Codec codec, int modes, IntUnaryOperator speechBits, int modeBits) {
        this.codec = codec;
        this.modeBits = modeBits;
        sid = modes;
        Arrays.setAll(bits, type -> type < modes ? speechBits.applyAsInt(type) : -1);
        bits[sid] = Amr.SID_BITS + 1 + modeBits;
        bits[SPEECH_LOST] = codec == Codec.AMR_WB ? 0 : -1;
        bits[NO_DATA] = 0;
    }

    /** Returns AMR-WB's for that codec, and AMR's for any other. */
    static AmrFrameType forCodec(Codec codec) {
        return codec == Codec.AMR_WB ? WIDEBAND : NARROWBAND;
    }

    int of(TrafficFrame frame) {
        FrameClass frameClass = frame.frameClass();
        if (frameClass.isSpeech()) {
            return AmrWb.isRefused(frame) ? SPEECH_LOST : frame.mode();
        }
        return frameClass.isSid() ? sid : NO_DATA;
    }

    int sidType() {
        return sid;
    }

    /** Returns the CMR in a payload's first octet. A request for what is not a speech mode is ignored (RFC 4867 4.3.1). */
    int request(byte first) {
        int request = (first >> 4) & 15;
        return request < sid || request == Amr.NO_REQUEST ? request : Amr.UNKNOWN;
    }

    /** Returns the frame quality indicator. */
    static boolean isGood(TrafficFrame frame) {
        return frame.frameClass() != FrameClass.SPEECH_BAD && frame.frameClass() != FrameClass.SID_BAD;
    }

    /** Returns the length of a frame, or -1 for a type that the codec does not have over RTP. */
    int bits(int type) {
        return bits[type];
    }

    /** Returns the mode whose frames have so many bits, or {@link Amr#UNKNOWN}. */
    int mode(int size) {
        int mode = sid - 1;
        while (mode >= 0 && bits[mode] != size) {
            mode--;
        }
        return mode;
    }

    /** Returns the bits of a SID frame, in the top end of the result. */
    long sid(TrafficFrame frame, boolean keepParameters) {
        long parameters = keepParameters ? Bits.get(frame.bits(), 0, Amr.SID_BITS) : 0;
        int update = frame.frameClass() == FrameClass.SID_FIRST ? 0 : 1;
        return ((((parameters << 1) | update) << modeBits) | inSidOrder(frame.mode())) << -bits[sid];
    }

    /** Reads a frame whose bits start at bit {@code at}. */
    void read(int type, boolean good, byte[] in, int at, TrafficFrame frame) {
        Bits.read(in, at, frame.bits());
        if (type < sid) {
            frame.start(codec, good ? FrameClass.SPEECH_GOOD : FrameClass.SPEECH_BAD);
            frame.setMode(type);
        } else if (type == sid) {
            boolean update = Bits.get(frame.bits(), Amr.SID_BITS, 1) != 0;
            int mode = inSidOrder((int) Bits.get(frame.bits(), Amr.SID_BITS + 1, modeBits));
            frame.start(codec, !good ? FrameClass.SID_BAD : update ? FrameClass.SID_UPDATE : FrameClass.SID_FIRST);
            // Four bits can name a mode that there is not, which takes nothing from the comfort noise.
            frame.setMode(Math.min(mode, sid - 1));
        } else {
            frame.start(codec, FrameClass.NO_DATA);
        }
    }

    /** A SID has its mode with the least significant bit first in AMR, and with the most in AMR-WB. */
    private int inSidOrder(int mode) {
        return codec == Codec.AMR ? Integer.reverse(mode) >>> 29 : mode & 15;
    }
}
