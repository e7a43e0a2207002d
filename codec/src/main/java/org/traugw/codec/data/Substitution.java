package org.traugw.codec.data;

/**
 * Framing Pattern Substitution (TS 48.020 11.2), which keeps runs of eight zeros out of an A-TRAU frame. Each run gives way
 * to a Zero Sequence Position, which moves in front of the data that came before the run.
 *
 * <pre>
 * ZSP: | 1 | last:1 | position of the run, from 1:5 | 1 |
 * </pre>
 */
public final class Substitution {
    public static final int FIELD = 36;

    /** What {@link #decode} returns for bits that no encoder makes. */
    public static final long SPOILED = -1;

    private static final int RUN = 8;
    private static final long UNCHANGED = 1L << FIELD;
    private static final int LOCKING_BITS = 0x81;
    private static final int LAST = 0x40;

    private Substitution() {}

    /** Takes 36 data bits, and returns Zi followed by the 36 bits to send. */
    public static long encode(long data) {
        int run = findRun(data, 0);
        if (run < 0) {
            return UNCHANGED | data;
        }
        long out = 0;
        int done = 0;
        while (run >= 0) {
            int next = findRun(data, run + RUN);
            out = (out << RUN) | LOCKING_BITS | (next < 0 ? LAST : 0) | ((run + 1L) << 1);
            out = append(out, data, done, run);
            done = run + RUN;
            run = next;
        }
        return append(out, data, done, FIELD);
    }

    /** Takes Zi followed by 36 bits, and returns the data bits or {@link #SPOILED}. */
    public static long decode(long field) {
        if ((field & UNCHANGED) != 0) {
            return field & (UNCHANGED - 1);
        }
        long data = 0;
        int done = 0;
        for (boolean last = false; !last; ) {
            int zsp = done + RUN <= FIELD ? (int) append(0, field, done, done + RUN) : 0;
            int run = ((zsp >> 1) & 31) - 1;
            if ((zsp & LOCKING_BITS) != LOCKING_BITS || run < done || run + RUN > FIELD) {
                return SPOILED;
            }
            data = append(data, field, done + RUN, run + RUN) << RUN;
            done = run + RUN;
            last = (zsp & LAST) != 0;
        }
        return append(data, field, done, FIELD);
    }

    /** Returns where the first eight zeros from bit {@code from} on start, or -1. */
    private static int findRun(long data, int from) {
        long zeros = (~data << -FIELD) & (-1L >>> from);
        zeros &= zeros << 1;
        zeros &= zeros << 2;
        zeros &= zeros << 4;
        return zeros == 0 ? -1 : Long.numberOfLeadingZeros(zeros);
    }

    /** Appends the bits {@code from} up to {@code to} of a field. */
    private static long append(long out, long field, int from, int to) {
        return (out << (to - from)) | ((field >>> (FIELD - to)) & ((1L << (to - from)) - 1));
    }
}
