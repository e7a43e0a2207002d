package org.traugw.gateway.wire;

/** Finds the HDLC frames in the octets of a 64 kbit/s timeslot, at any bit phase (Q.921 2.2, 2.6, 2.9, 2.10). */
public final class HdlcDecoder {
    /** Why a frame was discarded. */
    public enum Fault {
        /** The FCS is wrong, or the frame is not of whole octets. */
        FCS,
        /** Seven ones, or lost octets, cut it off. */
        ABORT,
        TOO_SHORT,
        TOO_LONG
    }

    /** Takes what the decoder finds. */
    public interface Listener {
        /** Takes a sound frame, without its FCS. The array is only lent. */
        void frame(byte[] frame, int length);

        void fault(Fault fault);
    }

    private static final int ONES_OF_FLAG = 6;
    private static final int ONES_OF_ABORT = 7;
    /** A flag's first zero and five ones have been taken for content by the time that it is recognised. */
    private static final int BITS_OF_FLAG_TAKEN = 6;

    private static final int MAX_BITS = 8 * (Hdlc.MAX_FRAME + Hdlc.FCS_OCTETS) + BITS_OF_FLAG_TAKEN;
    /** In place of a count of bits: no flag has come since the last fault. */
    private static final int HUNTING = -1;

    private final Listener listener;
    private final byte[] frame = new byte[MAX_BITS / 8 + 2];
    private int bits = HUNTING;
    /** The bits that do not fill an octet yet, the first one lowest. */
    private int partial;

    private int ones;
    /** An octet that is known to change nothing when it comes again, as on an idle line; or -1. */
    private int idleOctet = -1;

    public HdlcDecoder(Listener listener) {
        this.listener = listener;
    }

    public void receive(byte[] octets, int offset, int count) {
        for (int i = offset; i < offset + count; i++) {
            int octet = octets[i] & 0xff;
            if (octet != idleOctet) {
                int bitsBefore = bits;
                int onesBefore = ones;
                decode(octet);
                idleOctet = bits == bitsBefore && ones == onesBefore ? octet : -1;
            }
        }
    }

    /** Hears that octets are missing, which ends the frame that they were part of. */
    public void lose() {
        abort();
        ones = ONES_OF_ABORT;
        idleOctet = -1;
    }

    private void decode(int octet) {
        if (Hdlc.isPlain(ones, octet)) {
            append(Hdlc.reversed(octet), 8);
            ones = Integer.numberOfTrailingZeros(~octet);
            return;
        }
        for (int mask = 0x80; mask != 0; mask >>= 1) {
            if ((octet & mask) != 0) {
                one();
            } else {
                zero();
            }
        }
    }

    private void one() {
        ones = Math.min(ones + 1, ONES_OF_ABORT);
        if (ones <= Hdlc.MAX_ONES) {
            append(1, 1);
        } else if (ones == ONES_OF_ABORT) {
            abort();
        }
    }

    private void zero() {
        if (ones == ONES_OF_FLAG) {
            flag();
        } else if (ones < Hdlc.MAX_ONES) {
            append(0, 1);
        }
        ones = 0;
    }

    private void append(int value, int count) {
        if (bits == HUNTING) {
            return;
        }
        int held = bits % 8;
        partial |= value << held;
        if (held + count >= 8) {
            frame[bits / 8] = (byte) partial;
            partial >>= 8;
        }
        bits += count;
        if (bits > MAX_BITS) {
            bits = HUNTING;
            listener.fault(Fault.TOO_LONG);
        }
    }

    private void flag() {
        int content = bits - BITS_OF_FLAG_TAKEN;
        bits = 0;
        partial = 0;
        // Less than an octet between two flags is how some senders idle, and no frame.
        if (content < 8) {
            return;
        }
        int length = content / 8 - Hdlc.FCS_OCTETS;
        if (length < Hdlc.MIN_FRAME) {
            listener.fault(Fault.TOO_SHORT);
        } else if (content % 8 != 0 || Hdlc.fcs(frame, length) != receivedFcs(length)) {
            listener.fault(Fault.FCS);
        } else {
            listener.frame(frame, length);
        }
    }

    private int receivedFcs(int at) {
        return (frame[at] & 0xff) | ((frame[at + 1] & 0xff) << 8);
    }

    /** Ones that follow a flag directly are an idle line, and cut nothing off. */
    private void abort() {
        boolean withinFrame = bits - Hdlc.MAX_ONES >= 8;
        bits = HUNTING;
        if (withinFrame) {
            listener.fault(Fault.ABORT);
        }
    }
}
