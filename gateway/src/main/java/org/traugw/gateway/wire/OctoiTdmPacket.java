package org.traugw.gateway.wire;

/**
 * A view of OCTOI's TDM data, pointed at one datagram after another. A timeslot that is not in the mask repeats its last
 * octet. With no timeslot at all, the payload is the number of frames.
 *
 * <pre>
 * | 01 | 02 | frame number:16 | timeslot mask:32 | frames, with one octet for each bit of the mask |
 * </pre>
 */
public final class OctoiTdmPacket {
    public static final int HEADER = 8;
    /** What osmo-e1d puts in a packet, and what one without any payload stands for. */
    public static final int USUAL_FRAMES = 32;

    private byte[] data = {};
    private int mask;
    private int frames;

    /** Points at a datagram, and tells whether it is TDM data of at least one frame. */
    public boolean wrap(byte[] datagram, int length) {
        if (OctoiMessage.type(datagram, length) != OctoiMessage.TDM_DATA) {
            return false;
        }
        data = datagram;
        mask = Octets.get32(datagram, 4);
        if (mask != 0) {
            frames = (length - HEADER) / stride();
        } else {
            frames = length > HEADER ? datagram[HEADER] & 0xff : USUAL_FRAMES;
        }
        return frames > 0;
    }

    /** Bit n of the mask stands for timeslot n. */
    public static void writeHeader(byte[] out, int frameNumber, int mask) {
        out[0] = OctoiMessage.VERSION;
        out[1] = OctoiMessage.TDM_DATA;
        Octets.put16(out, 2, frameNumber);
        Octets.put32(out, 4, mask);
    }

    /** Returns the number of the first frame, modulo 2^16. */
    public int frameNumber() {
        return Octets.get16(data, 2);
    }

    public int frames() {
        return frames;
    }

    public boolean has(int timeslot) {
        return ((mask >>> timeslot) & 1) != 0;
    }

    /** Returns where in the datagram the first octet of a timeslot is. */
    public int offset(int timeslot) {
        return HEADER + Integer.bitCount(mask & ~(-1 << timeslot));
    }

    /** Returns how far apart the octets of one timeslot are. */
    public int stride() {
        return Integer.bitCount(mask);
    }

    public byte octet(int timeslot, int frame) {
        return data[offset(timeslot) + frame * stride()];
    }
}
