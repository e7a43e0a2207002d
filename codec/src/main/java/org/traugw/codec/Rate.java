package org.traugw.codec;

/** The bit rate of a sub-slot (ITU-T I.460). */
public enum Rate {
    KBIT_16(2),
    KBIT_8(1);

    private final int width;

    Rate(int width) {
        this.width = width;
    }

    /** Returns the bits that the sub-slot takes from each octet of its timeslot, and so from every 125 µs. */
    public int width() {
        return width;
    }

    public int kbits() {
        return 8 * width;
    }

    /** Returns the length of a TRAU frame, which lasts 20 ms. */
    public int frameBits() {
        return 160 * width;
    }
}
