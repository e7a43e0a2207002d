package org.traugw.codec.frame;

import java.util.Arrays;
import java.util.HexFormat;
import org.traugw.codec.Rate;
import org.traugw.codec.internal.Bits;

/** The bits of one TRAU frame as they are on the line. Mutable, so that a channel can use one for every frame. */
public final class TrauFrame {
    final long[] words = new long[5];
    private final Rate rate;

    public TrauFrame(Rate rate) {
        this.rate = rate;
    }

    public Rate rate() {
        return rate;
    }

    /** Returns the frame's length in octets: 40 or 20. */
    public int length() {
        return rate.frameBits() / 8;
    }

    /** Reads {@link #length()} octets, the frame's first bit being the top bit of the first. */
    public void read(byte[] octets, int offset) {
        Bits.read(octets, 8 * offset, words);
    }

    public void write(byte[] octets, int offset) {
        Bits.write(0, 0, words, rate.frameBits(), octets, offset);
    }

    /** Makes this 20 ms of the urgent alarm pattern (GSM 08.60 4.10.2). */
    public void setAlarmPattern() {
        Arrays.fill(words, 0);
    }

    /** Tells whether these 20 ms hold only zeros. */
    public boolean isAlarmPattern() {
        for (int at = 0; at < rate.frameBits(); at += 32) {
            if (Bits.get(words, at, 32) != 0) {
                return false;
            }
        }
        return true;
    }

    /** Makes this 20 ms of an unused sub-slot. */
    public void setIdlePattern() {
        Arrays.fill(words, -1);
    }

    /** Tells whether these 20 ms hold an idle pattern: all ones, or the 01 of GSM 08.54 in either phase, or either half of it. */
    public boolean isIdlePattern() {
        long first = words[0];
        if (first != -1
                && first != 0x5555555555555555L
                && first != 0xaaaaaaaaaaaaaaaaL
                && (first != 0 || rate != Rate.KBIT_8)) {
            return false;
        }
        for (int at = 64; at < rate.frameBits(); at += 32) {
            if ((int) Bits.get(words, at, 32) != (int) first) {
                return false;
            }
        }
        return true;
    }

    /** Returns the frame in hex. */
    @Override
    public String toString() {
        byte[] octets = new byte[length()];
        write(octets, 0);
        return HexFormat.of().formatHex(octets);
    }
}
