package org.traugw.gateway.wire;

/**
 * A view of a packet of SAToP (RFC 4553 4.3) or CESoPSN (RFC 5086 4.3) over UDP, pointed at one datagram after another. M and
 * FRG mean nothing in SAToP.
 *
 * <pre>
 * | RTP header, if agreed | 0000 L:1 R:1 M:2 | FRG:2 LEN:6 | sequence:16 | payload |
 * </pre>
 */
public final class PseudowirePacket {
    public static final int CONTROL_WORD = 4;

    private static final int L = 0x08;
    private static final int R = 0x04;
    private static final int M = 0x03;
    private static final int M_REMOTE_DEFECT = 0b10;
    private static final int M_SIGNALLING = 0b11;
    /** LEN is given only for packets shorter than this, which a link may pad. */
    private static final int SHORT_PACKET = 64;

    private int word;
    private int offset;
    private int length;

    /** Points at a datagram whose control word is {@code at} octets in, and tells whether that is one. */
    public boolean wrap(byte[] datagram, int size, int at) {
        offset = at + CONTROL_WORD;
        if (size < offset) {
            return false;
        }
        word = Octets.get32(datagram, at);
        int stated = (word >>> 16) % SHORT_PACKET;
        length = (stated == 0 ? size : stated) - offset;
        return word >>> 28 == 0 && stated <= size && length >= 0;
    }

    /** Writes the control word of a packet that has so many octets in all. */
    public static void writeControlWord(byte[] out, int at, boolean remoteLoss, int size, int sequence) {
        out[at] = (byte) (remoteLoss ? R : 0);
        out[at + 1] = (byte) (size < SHORT_PACKET ? size : 0);
        Octets.put16(out, at + 2, sequence);
    }

    public int sequence() {
        return word & 0xffff;
    }

    /** Tells whether the circuit has failed at the sender, so that the payload is void or left out. */
    public boolean hasCircuitFault() {
        return (flags() & L) != 0;
    }

    /** Tells whether the sender is missing our packets. */
    public boolean hasRemoteLoss() {
        return (flags() & R) != 0;
    }

    /** Tells whether the sender's circuit reports a remote defect (RDI). */
    public boolean hasRemoteDefect() {
        return (flags() & (L | M)) == M_REMOTE_DEFECT;
    }

    public boolean isSignalling() {
        return (flags() & (L | M)) == M_SIGNALLING;
    }

    /** Tells whether it stands for whole frames: it is no fragment, no signalling, and has no reserved code point. */
    public boolean isTdmData() {
        boolean fragment = (word & 0x00c0_0000) != 0;
        return !fragment && ((flags() & M) == 0 || hasRemoteDefect());
    }

    private int flags() {
        return word >>> 24;
    }

    /** Returns where in the datagram the payload starts. */
    public int offset() {
        return offset;
    }

    /** Returns the payload's length, without any padding. */
    public int length() {
        return length;
    }
}
