package org.traugw.codec.internal;

/** The last 1024 bits of a stream, addressed by their position in it. */
public final class BitRing {
    private final long[] words = new long[16];
    private long end;

    /** Returns the number of bits appended so far. */
    public long end() {
        return end;
    }

    /** Appends the low {@code count} bits of a value, 1 to 64. */
    public void append(long value, int count) {
        int index = (int) (end >>> 6) & 15;
        int shift = (int) end & 63;
        long bits = value << -count;
        words[index] = (words[index] & ~(-1L >>> shift)) | (bits >>> shift);
        words[(index + 1) & 15] = bits << 1 << (63 - shift);
        end += count;
    }

    /** Returns the 64 bits from a position on. Those past the end are undefined. */
    public long word(long position) {
        int index = (int) (position >>> 6) & 15;
        int shift = (int) position & 63;
        return (words[index] << shift) | (words[(index + 1) & 15] >>> 1 >>> (63 - shift));
    }

    /** Fills five longs with the bits from a position on. */
    public void read(long position, long[] out) {
        out[4] = word(position + 256);
        out[3] = word(position + 192);
        out[2] = word(position + 128);
        out[1] = word(position + 64);
        out[0] = word(position);
    }

    /**
     * Finds {@code zeros} zeros, 8 or 16, that are followed by a one.
     *
     * @return the first such position from {@code from} to {@code last}, or {@code last + 1}
     */
    public long findHeader(long from, long last, int zeros) {
        for (long at = from; at <= last; at += 64 - zeros) {
            long word = word(at);
            long runs = ~word;
            for (int length = 1; length < zeros; length *= 2) {
                runs &= runs << length;
            }
            long headers = runs & (word << zeros);
            if (headers != 0) {
                return Math.min(at + Long.numberOfLeadingZeros(headers), last + 1);
            }
        }
        return last + 1;
    }
}
