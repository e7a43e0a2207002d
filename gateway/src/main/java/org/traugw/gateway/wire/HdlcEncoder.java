package org.traugw.gateway.wire;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fills a 64 kbit/s timeslot with HDLC frames, and with flags while there are none (Q.921 2.2, 2.6, 2.7). Each frame
 * has an opening flag of its own, which every receiver accepts.
 */
public final class HdlcEncoder {
    /** Gives the frames to send. */
    @FunctionalInterface
    public interface Source {
        /** Returns the next frame, without its FCS, or null if none is waiting. */
        byte @Nullable [] next();
    }

    private final Source source;
    private final byte[] frame = new byte[Hdlc.MAX_FRAME + Hdlc.FCS_OCTETS];
    /** The length of the frame in progress with its FCS, or 0 between frames. */
    private int length;

    private int sent;
    private int ones;
    /** The lowest {@link #pendingBits} bits wait for the line, the highest of them first. */
    private int pending;

    private int pendingBits;

    public HdlcEncoder(Source source) {
        this.source = source;
    }

    /** Writes the timeslot's next octets. */
    public void transmit(byte[] octets, int offset, int count) {
        for (int i = offset; i < offset + count; i++) {
            if (pendingBits < 8 && !refill()) {
                // The line idles for the rest of these octets. From the second on, they are all the same.
                octets[i] = take();
                put(Hdlc.FLAG, 8);
                Arrays.fill(octets, i + 1, offset + count, take());
                return;
            }
            octets[i] = take();
        }
    }

    private byte take() {
        pendingBits -= 8;
        return (byte) (pending >>> pendingBits);
    }

    /** Adds at least eight bits, and returns false if they are a flag that belongs to no frame. */
    private boolean refill() {
        if (sent < length) {
            stuff(Hdlc.reversed(frame[sent++] & 0xff));
            return true;
        }
        boolean closing = length > 0;
        put(Hdlc.FLAG, 8);
        ones = 0;
        sent = 0;
        length = closing ? 0 : load(source.next());
        return closing || length > 0;
    }

    private int load(byte @Nullable [] next) {
        if (next == null) {
            return 0;
        }
        int fcs = Hdlc.fcs(next, next.length);
        System.arraycopy(next, 0, frame, 0, next.length);
        frame[next.length] = (byte) fcs;
        frame[next.length + 1] = (byte) (fcs >>> 8);
        return next.length + Hdlc.FCS_OCTETS;
    }

    private void stuff(int octet) {
        if (Hdlc.isPlain(ones, octet)) {
            put(octet, 8);
            ones = Integer.numberOfTrailingZeros(~octet);
            return;
        }
        for (int shift = 7; shift >= 0; shift--) {
            int bit = (octet >> shift) & 1;
            put(bit, 1);
            ones = bit == 0 ? 0 : ones + 1;
            if (ones == Hdlc.MAX_ONES) {
                put(0, 1);
                ones = 0;
            }
        }
    }

    private void put(int bits, int count) {
        pending = (pending << count) | bits;
        pendingBits += count;
    }
}
