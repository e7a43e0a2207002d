package org.traugw.codec.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.Permutation;

/** Where a block of speech or data and its CRCs lie in a frame. Written as the standard has it, then compiled. */
final class Layout {
    /** What {@link #firstBadCrc} returns when every CRC holds. */
    static final int NONE = 0;

    private final long[] blank;

    /** The bits that hold the block or a CRC. */
    private final long[] used;

    private final Permutation toBlock;
    private final Permutation toFrame;
    private final Crc[] crcs;

    private Layout(Structure structure, int[] inFrame, int[] inBlock, int[] parityBits, List<Crc> crcs) {
        used = Bits.mask(Builder.concat(inFrame, parityBits));
        blank = structure.blank();
        for (int position : inFrame) {
            Bits.set(blank, position, 1, 0);
        }
        this.crcs = crcs.toArray(new Crc[0]);

        toBlock = new Permutation(inFrame, inBlock);

        toFrame = new Permutation(inBlock, inFrame);
    }

    static Builder of(Structure structure) {
        return new Builder(structure);
    }

    void read(TrauFrame frame, long[] block) {

        toBlock.apply(frame.words, block);
    }

    /** Starts a frame: the synchronisation pattern, the block, and ones everywhere else. */
    void write(long[] block, TrauFrame frame) {
        long[] words = frame.words;
        toFrame.apply(block, words);
        for (int i = 0; i < Bits.WORDS; i++) {
            words[i] |= blank[i];
        }
    }

    /** Finishes a frame, once the control bits are in it. */
    void writeCrcs(TrauFrame frame) {
        int syndromes = syndromes(frame);
        for (Crc crc : crcs) {
            crc.correct(syndromes & 7, frame.words);
            syndromes >>>= 3;
        }
    }

    /** Returns the number, from 1, of the first CRC that fails, or {@link #NONE}. */
    int firstBadCrc(TrauFrame frame) {
        int syndromes = syndromes(frame);
        return syndromes == 0 ? NONE : Integer.numberOfTrailingZeros(syndromes) / 3 + 1;
    }

    /** Three bits for each CRC. None covers another's parity bits, so none has to wait for another. */
    private int syndromes(TrauFrame frame) {
        int syndromes = 0;
        for (int i = 0; i < crcs.length; i++) {
            syndromes |= crcs[i].syndrome(frame.words) << (3 * i);
        }
        return syndromes;
    }

    /** Tells whether a frame has ones wherever this layout is spare and a larger one is not. */
    boolean isPadded(TrauFrame frame, Layout larger) {
        long zeros = 0;
        for (int i = 0; i < used.length; i++) {
            zeros |= larger.used[i] & ~used[i] & ~frame.words[i];
        }
        return zeros == 0;
    }

    static final class Builder {
        private final Structure structure;
        private final List<Crc> crcs = new ArrayList<>();

        /** The frame positions of s1, s2 and so on. */
        private int[] placed = {};

        private int[] parityBits = {};

        private Builder(Structure structure) {
            this.structure = structure;
        }

        /** Places the next bits of the block. */
        Builder bits(Span span) {
            placed = concat(placed, structure.positions(span));
            return this;
        }

        Builder crc(Span parity, Span... over) {
            int[] covered = {};
            for (Span span : over) {
                covered = concat(
                        covered,
                        span.letter() == 's'
                                ? Arrays.copyOfRange(placed, span.first() - 1, span.last())
                                : structure.positions(span));
            }
            parityBits = concat(parityBits, structure.positions(parity));
            crcs.add(new Crc(structure.positions(parity), covered));
            return this;
        }

        /** Compiles a layout whose block keeps the order of the frame. */
        Layout build() {
            return build(IntStream.range(0, placed.length).toArray());
        }

        /** Compiles a layout in which bit j of the block is the placed bit {@code order[j]}, or unused if that is -1. */
        Layout build(int[] order) {
            int[] inBlock =
                    IntStream.range(0, order.length).filter(j -> order[j] >= 0).toArray();
            int[] inFrame = Arrays.stream(inBlock).map(j -> placed[order[j]]).toArray();
            return new Layout(structure, inFrame, inBlock, parityBits, crcs);
        }

        private static int[] concat(int[] first, int[] second) {
            int[] both = Arrays.copyOf(first, first.length + second.length);
            System.arraycopy(second, 0, both, first.length, second.length);
            return both;
        }
    }
}
