package org.traugw.codec.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Access to packed bits. Bit 0 is the top bit of the first long or octet. */
public final class Bits {
    /** The longs of a frame. */
    public static final int WORDS = 5;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Bits() {}

    /** Returns {@code count} bits, 1 to 64, in the low end of the result. */
    public static long get(long[] words, int at, int count) {
        int shift = at & 63;
        long bits = words[at >>> 6] << shift;
        if (shift + count > 64) {
            bits |= words[(at >>> 6) + 1] >>> -shift;
        }
        return bits >>> -count;
    }

    /** Returns {@code count} bits, 1 to 57, in the low end of the result. */
    public static long get(byte[] octets, int at, int count) {
        return (word(octets, at >>> 3) << (at & 7)) >>> -count;
    }

    /** Writes the low {@code count} bits of a value, 1 to 64. */
    public static void set(long[] words, int at, int count, long value) {
        int index = at >>> 6;
        int shift = at & 63;
        long mask = -1L << -count;
        long bits = value << -count;
        words[index] = (words[index] & ~(mask >>> shift)) | (bits >>> shift);
        if (shift + count > 64) {
            words[index + 1] = (words[index + 1] & ~(mask << -shift)) | (bits << -shift);
        }
    }

    public static void copy(long[] from, int fromAt, long[] to, int toAt, int count) {
        for (int done = 0; done < count; done += 64) {
            int step = Math.min(64, count - done);
            set(to, toAt + done, step, get(from, fromAt + done, step));
        }
    }

    /** Copies a frame. With a constant length it compiles to five moves, and not to a call. */
    public static void copy(long[] from, long[] to) {
        System.arraycopy(from, 0, to, 0, WORDS);
    }

    /** Returns five longs in which just the given bits are set. */
    public static long[] mask(int... positions) {
        long[] mask = new long[5];
        for (int position : positions) {
            set(mask, position, 1, 1);
        }
        return mask;
    }

    /** Reads a frame's worth of bits, from bit {@code at} of the octets on. Past the array's end they are zeros. */
    public static void read(byte[] octets, int at, long[] words) {
        int index = at >>> 3;
        int shift = at & 7;
        long current = word(octets, index);
        for (int i = 0; i < WORDS; i++) {
            long next = word(octets, index + 8 * i + 8);
            words[i] = (current << shift) | (next >>> 1 >>> (63 - shift));
            current = next;
        }
    }

    /**
     * Writes a header of 0 to 63 bits, then the first {@code count} bits of {@code words}, then zeros up to an octet's
     * end.
     *
     * @return the number of octets written
     */
    public static int write(long header, int headerBits, long[] words, int count, byte[] octets, int offset) {
        int total = headerBits + count;
        long previous = header;
        for (int i = 0; 64 * i < total; i++) {
            long current = i < words.length ? words[i] : 0;
            long word = (previous << 1 << (63 - headerBits)) | (current >>> headerBits);
            int left = total - 64 * i;
            if (left >= 64) {
                putWord(octets, offset + 8 * i, word);
            } else {
                putOctets(octets, offset + 8 * i, word & (-1L << -left), (left + 7) >>> 3);
            }
            previous = current;
        }
        return (total + 7) >>> 3;
    }

    /** Returns eight octets, with zeros for those past the array's end. */
    public static long word(byte[] octets, int offset) {
        if (offset + 8 <= octets.length) {
            return (long) LONGS.get(octets, offset);
        }
        long word = 0;
        for (int i = offset; i < octets.length; i++) {
            word |= (octets[i] & 0xffL) << (56 - 8 * (i - offset));
        }
        return word;
    }

    public static void putWord(byte[] octets, int offset, long word) {
        LONGS.set(octets, offset, word);
    }

    /** Writes the top {@code count} octets of a word. */
    public static void putOctets(byte[] octets, int offset, long word, int count) {
        for (int i = 0; i < count; i++) {
            octets[offset + i] = (byte) (word >>> (56 - 8 * i));
        }
    }
}
