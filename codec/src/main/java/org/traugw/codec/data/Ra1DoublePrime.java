package org.traugw.codec.data;

import org.traugw.codec.internal.Bits;

/** The RA1'' function (TS 48.020 clause 6), whose frames are whole octets of the 64 kbit/s stream. */
public enum Ra1DoublePrime {
    /** Figure 12: each octet has a bit of the pattern 1011, six user bits and a status bit. */
    KBIT_48(4, 6, 0x80808080L, 0x80008080L),
    /** Figure 13: each octet has seven user bits and a 1, so any octet may count as the first. */
    KBIT_56(8, 7, 0x0101010101010101L, 0x0101010101010101L);

    /** The bits of {@link #status} that are SA, SB and X. 0 is on. */
    public static final int SA = 0b1010;

    public static final int SB = 0b0001;
    public static final int X = 0b0100;

    private final int octets;
    private final int width;
    private final long mask;
    private final long pattern;

    Ra1DoublePrime(int octets, int width, long mask, long pattern) {
        this.octets = octets;
        this.width = width;
        this.mask = mask;
        this.pattern = pattern;
    }

    /** Returns S1, X, S3 and S4 of a frame at 48 kbit/s. */
    public static int status(byte[] stream, int at) {
        int status = 0;
        for (int i = 0; i < KBIT_48.octets; i++) {
            status = (status << 1) | (stream[at + i] & 1);
        }
        return status;
    }

    /** Returns the length of a frame. */
    public int octets() {
        return octets;
    }

    /** Returns how many user bits a frame has. */
    public int dataBits() {
        return octets * width;
    }

    /** Returns the user rate in bit/s. */
    public int userRate() {
        return 8000 * width;
    }

    /** Tells whether the octets from {@code at} on have the fixed bits of a frame. */
    public boolean isFrame(byte[] stream, int at) {
        return ((Bits.word(stream, at) >>> (64 - 8 * octets)) & mask) == pattern;
    }

    /** Returns a frame's user bits, D1 on top. */
    public long read(byte[] stream, int at) {
        long data = 0;
        for (int i = 0; i < octets; i++) {
            data = (data << width) | ((stream[at + i] >> 1) & ((1 << width) - 1));
        }
        return data;
    }

    /** Writes a frame. At 56 kbit/s the status is not sent. */
    public void write(long data, int status, byte[] stream, int at) {
        for (int i = 0; i < octets; i++) {
            int later = octets - 1 - i;
            long bits = (data >>> (width * later)) & ((1 << width) - 1);
            stream[at + i] = (byte) ((pattern >>> (8 * later)) | (bits << 1) | ((status >> later) & 1));
        }
    }
}
