package org.traugw.codec.data;

/**
 * The bits of each octet that a stream of 8, 16, 32 or 64 kbit/s takes: the first ones under RA2 (TS 48.020 clause 13),
 * or those of a further substream (clause 14).
 *
 * @param offset the first bit, counted from the octet's most significant one
 */
public record Ra2(int kbits, int offset) {
    /** The most octets that one {@link #read} or {@link #write} takes. */
    public static final int MAX_OCTETS = 8;

    public Ra2 {
        boolean allowed = switch (kbits) {
            case 8, 16 -> (offset & ~6) == 0;
            case 32, 64 -> offset == 0;
            default -> false;
        };
        if (!allowed) {
            throw new IllegalArgumentException("no stream of " + kbits + " kbit/s starts at offset " + offset);
        }
    }

    /** Returns how many bits of each octet the stream takes. */
    public int width() {
        return kbits / 8;
    }

    /** Returns the stream's bits within an octet. */
    public int mask() {
        return ((1 << width()) - 1) << shift();
    }

    /** Returns the stream's bits of 1 to 8 octets, in the low end of the result. */
    public long read(byte[] octets, int at, int count) {
        int mask = mask();
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits = (bits << width()) | ((octets[at + i] & mask) >> shift());
        }
        return bits;
    }

    /** Writes the low end of {@code bits} into 1 to 8 octets. Their other bits stay, and should be ones if unused. */
    public void write(long bits, byte[] octets, int at, int count) {
        int mask = mask();
        for (int i = 0; i < count; i++) {
            long some = bits >>> (width() * (count - 1 - i));
            octets[at + i] = (byte) ((octets[at + i] & ~mask) | ((some << shift()) & mask));
        }
    }

    private int shift() {
        return 8 - width() - offset;
    }
}
