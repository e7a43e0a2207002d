package org.traugw.codec.payload;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.traugw.codec.Amr;

/**
 * What an initialisation agrees (TS 25.415): the size of the frames that each RFCI stands for. The numbers are the
 * sender's choice, so a mode is known by its size.
 */
final class RfciTable {
    static final int NONE = -1;

    /** Versions 1 and 2. */
    private static final int OUR_VERSIONS = 0b11;

    private static final int RFCIS = 64;
    private static final int HAS_INTERVALS = 0x10;
    private static final int CHAINED = 0x01;
    private static final int LAST = 0x80;
    private static final int WIDE = 0x40;

    private final int[] sizes = new int[RFCIS];
    private int count;
    private int first = NONE;
    private int versions;
    private int pduType;
    private boolean complete;

    RfciTable() {
        Arrays.fill(sizes, NONE);
    }

    /** Returns the payload of an initialisation that numbers these combinations of sub-flows from 0. */
    static byte[] offer(List<int[]> combinations) {
        return offer(combinations, IuUpPdu.WITH_CRC);
    }

    static byte[] offer(List<int[]> combinations, int pduType) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(combinations.get(0).length << 1);
        for (int rfci = 0; rfci < combinations.size(); rfci++) {
            boolean wide = Arrays.stream(combinations.get(rfci)).anyMatch(size -> size > 0xff);
            out.write((rfci == combinations.size() - 1 ? LAST : 0) | (wide ? WIDE : 0) | rfci);
            for (int size : combinations.get(rfci)) {
                if (wide) {
                    out.write(size >> 8);
                }
                out.write(size);
            }
        }
        out.writeBytes(new byte[] {0, OUR_VERSIONS, (byte) (pduType << 4)});
        return out.toByteArray();
    }

    /** Returns the table that an offer of ours describes. */
    static RfciTable of(byte[] offer) {
        RfciTable table = new RfciTable();
        table.add(ByteBuffer.wrap(offer));
        return table;
    }

    /** Takes the payload of one request, and returns false if it is cut short or makes no sense. */
    boolean add(ByteBuffer in) {
        try {
            int head = in.get();
            int flows = (head >> 1) & 7;
            int entries = 0;
            int entry;
            do {
                entry = in.get();
                int size = 0;
                for (int i = 0; i < flows; i++) {
                    size += (entry & WIDE) != 0 ? in.getChar() : in.get() & 0xff;
                }
                first = first == NONE ? entry & (RFCIS - 1) : first;
                sizes[entry & (RFCIS - 1)] = size;
                count = Math.max(count, (entry & (RFCIS - 1)) + 1);
                entries++;
            } while ((entry & LAST) == 0);
            in.get(new byte[(head & HAS_INTERVALS) != 0 ? (entries + 1) / 2 : 0]);
            versions = in.getChar();
            pduType = (in.get() >> 4) & 15;
            complete = (head & CHAINED) == 0;
            return flows > 0 && pduType <= IuUpPdu.WITHOUT_CRC;
        } catch (BufferUnderflowException e) {
            return false;
        }
    }

    /** Returns the payload of an initialisation that gives this table again, in one version. */
    byte[] describe(int version) {
        ByteBuffer out = ByteBuffer.allocate(4 + 3 * RFCIS).put((byte) (1 << 1));
        for (int rfci = 0; rfci < count; rfci++) {
            if (sizes[rfci] != NONE) {
                out.put((byte) ((rfci == count - 1 ? LAST : 0) | WIDE | rfci));
                out.putChar((char) Math.min(sizes[rfci], Character.MAX_VALUE));
            }
        }
        out.putChar((char) (1 << (version - 1))).put((byte) (pduType << 4));
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Tells whether no further request is to follow. */
    boolean isComplete() {
        return complete;
    }

    /** Returns the highest version that both ends have, or 0. */
    int commonVersion() {
        return Integer.SIZE - Integer.numberOfLeadingZeros(versions & OUR_VERSIONS);
    }

    int pduType() {
        return pduType;
    }

    /** Returns the bits of an RFCI's frames, or {@link #NONE}. */
    int size(int rfci) {
        return sizes[rfci];
    }

    /** Returns the bits of the frames of the RFCI that was listed first. */
    int firstSize() {
        return sizes[first];
    }

    /** Tells whether every size but that of No_Data passes a test. */
    boolean hasOnly(IntPredicate test) {
        for (int rfci = 0; rfci < count; rfci++) {
            if (sizes[rfci] > 0 && !test.test(sizes[rfci])) {
                return false;
            }
        }
        return true;
    }

    /** Returns the RFCI for frames of so many bits, or {@link #NONE}. */
    int rfci(int size) {
        for (int rfci = 0; rfci < count; rfci++) {
            if (sizes[rfci] == size) {
                return rfci;
            }
        }
        return NONE;
    }

    /** Returns the payload of a rate control that bars the AMR modes above one. The table's lowest always stays. */
    byte[] barring(int highestMode) {
        int lowest = IntStream.range(0, count)
                .map(this::mode)
                .filter(Amr::isMode)
                .min()
                .orElse(0);
        int indicators = Math.min(count, RFCIS - 1);
        byte[] payload = new byte[1 + (indicators + 7) / 8];
        payload[0] = (byte) indicators;
        for (int rfci = 0; rfci < indicators; rfci++) {
            if (mode(rfci) > Math.max(highestMode, lowest)) {
                payload[1 + rfci / 8] |= (byte) (0x80 >> (rfci % 8));
            }
        }
        return payload;
    }

    /** Returns the highest AMR mode that a rate control allows, or {@link Amr#UNKNOWN} if it makes no sense. */
    int highestAllowed(ByteBuffer in) {
        int indicators = in.hasRemaining() ? in.get() & (RFCIS - 1) : RFCIS;
        if (8 * in.remaining() < indicators) {
            return Amr.UNKNOWN;
        }
        return IntStream.range(0, count)
                .filter(rfci -> rfci >= indicators || (in.get(in.position() + rfci / 8) & (0x80 >> (rfci % 8))) == 0)
                .map(this::mode)
                .max()
                .orElse(Amr.UNKNOWN);
    }

    /** Returns the AMR mode of the RFCI that was listed first, or {@link Amr#UNKNOWN}. */
    int firstMode() {
        return mode(first);
    }

    boolean hasMode(int mode) {
        return IntStream.range(0, count).anyMatch(rfci -> mode(rfci) == mode);
    }

    /** Returns its highest AMR mode, or {@link Amr#UNKNOWN}. */
    int highestMode() {
        return IntStream.range(0, count).map(this::mode).max().orElse(Amr.UNKNOWN);
    }

    private int mode(int rfci) {
        return SubFlows.amrMode(sizes[rfci]);
    }
}
