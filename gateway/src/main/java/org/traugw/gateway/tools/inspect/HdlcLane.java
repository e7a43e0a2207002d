package org.traugw.gateway.tools.inspect;

import java.util.List;
import org.traugw.gateway.wire.HdlcDecoder;

/** Decodes the HDLC in the same bits of each octet of a timeslot. */
final class HdlcLane {
    /** So many bits, from an offset that counts from the octet's most significant one (I.460). */
    record Bits(int width, int offset) {
        /** Signalling runs at 64, 32 or 16 kbit/s. */
        static final List<Bits> ALL = List.of(
                new Bits(8, 0),
                new Bits(4, 0),
                new Bits(4, 4),
                new Bits(2, 0),
                new Bits(2, 2),
                new Bits(2, 4),
                new Bits(2, 6));

        int mask() {
            return (0xff00 >> width & 0xff) >> offset;
        }

        /** Returns the sub-slot's name, such as {@code su64-0}. */
        String name() {
            return "su" + 8 * width + "-" + offset;
        }
    }

    /** Data hardly ever has so many flags in a row. */
    private static final int IDLE_FLAGS = 8;

    /** Two flags, which hold every phase of one. */
    private static final int FLAGS = 0x7e7e;

    private final Bits bits;
    private final HdlcDecoder decoder;
    private final byte[] gathered = new byte[1];
    private int gatheredBits;
    private int taken;
    private byte previous;
    private int repeats;

    HdlcLane(Bits bits, HdlcDecoder.Listener listener) {
        this.bits = bits;
        decoder = new HdlcDecoder(listener);
    }

    Bits bits() {
        return bits;
    }

    void push(byte[] octets, int at, int count) {
        int width = bits.width();
        int mask = bits.mask();
        int shift = 8 - width - bits.offset();
        for (taken = 0; taken < count; ) {
            gathered[0] = (byte) ((gathered[0] << width) | ((octets[at + taken++] & mask) >> shift));
            gatheredBits = (gatheredBits + width) % 8;
            if (gatheredBits == 0) {
                decoder.receive(gathered, 0, 1);
                repeats = gathered[0] == previous ? Math.min(repeats + 1, IDLE_FLAGS) : 0;
                previous = gathered[0];
            }
        }
    }

    /** Tells whether the latest bits are all flags. */
    boolean isIdle() {
        for (int phase = 0; phase < 8 && repeats == IDLE_FLAGS; phase++) {
            if (previous == (byte) (FLAGS >> phase)) {
                return true;
            }
        }
        return false;
    }

    /** Tells a listener how many octets of the present {@link #push} have been taken. */
    int taken() {
        return taken;
    }

    /** Hears that octets are missing. */
    void lose() {
        taken = 0;
        gatheredBits = 0;
        decoder.lose();
    }
}
