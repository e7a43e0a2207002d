package org.traugw.codec.frame;

import org.traugw.codec.Rate;
import org.traugw.codec.internal.Bits;

/**
 * A sub-slot of a 64 kbit/s timeslot (ITU-T I.460): the same one or two bits of every octet.
 *
 * @param offset the first bit, counted from the octet's most significant one
 */
public record SubSlot(Rate rate, int offset) {
    /** The most octets that one {@link #split} or {@link #merge} takes. */
    public static final int MAX_OCTETS = 32;

    private static final long EVERY_OCTET = 0x0101010101010101L;

    public SubSlot {
        if (offset < 0 || offset > 7 || offset % rate.width() != 0) {
            throw new IllegalArgumentException("a sub-slot of " + rate.kbits() + " kbit/s starts at offset "
                    + (rate == Rate.KBIT_16 ? "0, 2, 4 or 6" : "0 to 7") + ", not " + offset);
        }
    }

    /** Returns the sub-slot's bits within an octet. */
    public int mask() {
        return ((1 << rate.width()) - 1) << shift();
    }

    public boolean overlaps(SubSlot other) {
        return (mask() & other.mask()) != 0;
    }

    /** Returns the sub-slot's bits of 1 to 32 octets, in the low end of the result. */
    public long split(byte[] octets, int at, int count) {
        int width = rate.width();
        int words = (count + 7) >>> 3;
        long bits = 0;
        for (int i = 0; i < words; i++) {
            bits = (bits << (8 * width)) | gather(Bits.word(octets, at + 8 * i) >>> shift());
        }
        return bits >>> ((8 * words - count) * width);
    }

    /** Writes the low end of {@code bits} into the sub-slot of 1 to 32 octets. Their other bits stay. */
    public void merge(long bits, byte[] octets, int at, int count) {
        int width = rate.width();
        long others = ~(mask() * EVERY_OCTET);
        long pending = bits << -(count * width);
        for (int done = 0; done < count; done += 8) {
            long word = (Bits.word(octets, at + done) & others) | (scatter(pending >>> -(8 * width)) << shift());
            if (count - done >= 8) {
                Bits.putWord(octets, at + done, word);
            } else {
                Bits.putOctets(octets, at + done, word, count - done);
            }
            pending <<= 8 * width;
        }
    }

    /** Closes up the lowest one or two bits of eight octets. */
    private long gather(long octets) {
        if (rate == Rate.KBIT_8) {
            return ((octets & EVERY_OCTET) * 0x0102040810204080L) >>> 56;
        }
        long pairs = octets & 0x0303030303030303L;
        long nibbles = (pairs | (pairs >>> 6)) & 0x000f000f000f000fL;
        return (nibbles * 0x0001001001001000L) >>> 48;
    }

    /** The inverse of {@link #gather}. */
    private long scatter(long bits) {
        if (rate == Rate.KBIT_8) {
            long nibbles = (bits | (bits << 28)) & 0x0000000f0000000fL;
            long pairs = (nibbles | (nibbles << 14)) & 0x0003000300030003L;
            return (pairs | (pairs << 7)) & EVERY_OCTET;
        }
        long octets = (bits | (bits << 24)) & 0x000000ff000000ffL;
        long nibbles = (octets | (octets << 12)) & 0x000f000f000f000fL;
        return (nibbles | (nibbles << 6)) & 0x0303030303030303L;
    }

    private int shift() {
        return 8 - rate.width() - offset;
    }

    /** Returns the name that osmo-bsc uses, such as {@code su16-2}. */
    @Override
    public String toString() {
        return "su" + rate.kbits() + "-" + offset;
    }
}
