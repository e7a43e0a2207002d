package org.traugw.gateway.wire.e1;

import static org.traugw.gateway.wire.e1.E1Frame.END_OF_WORD;
import static org.traugw.gateway.wire.e1.E1Frame.FIRST_BIT;
import static org.traugw.gateway.wire.e1.E1Frame.HALF;
import static org.traugw.gateway.wire.e1.E1Frame.MULTIFRAME;

import java.nio.ByteBuffer;

/** Writes timeslot 0 of a line that we send. It always has CRC-4, which does no harm to an end that expects none. */
public final class E1Framer {
    /** A report that would wait for longer than a second is of no use. */
    private static final int MAX_UNREPORTED = 1000;

    private final Crc4 crc = new Crc4();
    /** The next frame's place in the multiframe. */
    private int place;

    private int lastCrc;
    private int unreported;

    /** Completes frames whose other timeslots have been written. */
    public void complete(byte[] frames, int offset, int count, boolean remoteAlarm) {
        int oddWord = E1Frame.ODD_MARK | (remoteAlarm ? E1Frame.REMOTE_ALARM : 0) | E1Frame.SPARE_BITS;
        for (int at = offset; at < offset + count * E1Frame.OCTETS; at += E1Frame.OCTETS) {
            boolean even = place % 2 == 0;
            int first = even ? crcBit() : oddBit();
            frames[at] = (byte) ((first * FIRST_BIT) | (even ? E1Frame.ALIGNMENT_WORD : oddWord));
            crc.add(frames, at, even);
            place = (place + 1) % MULTIFRAME;
            if (place % HALF == 0) {
                lastCrc = crc.finish();
            }
        }
    }

    private int crcBit() {
        return (lastCrc >> (3 - place % HALF / 2)) & 1;
    }

    private int oddBit() {
        if (place <= END_OF_WORD) {
            return (E1Frame.MULTIFRAME_WORD >> ((END_OF_WORD - place) / 2)) & 1;
        }
        if (unreported == 0) {
            return 1;
        }
        unreported--;
        return 0;
    }

    /** Has an E bit tell the far end that one of its CRCs was wrong. */
    public void reportCrcError() {
        unreported = Math.min(MAX_UNREPORTED, unreported + 1);
    }

    /** Leaves out frames, which the far end takes for lost. */
    public void skip(int count) {
        place = (place + count % MULTIFRAME) % MULTIFRAME;
    }

    /** Writes what another process needs to go on with the multiframe. */
    public void save(ByteBuffer out) {
        crc.save(out.putInt(place).putInt(lastCrc));
    }

    public void resume(ByteBuffer in) {
        place = Math.floorMod(in.getInt(), MULTIFRAME);
        lastCrc = in.getInt();
        crc.resume(in);
    }
}
