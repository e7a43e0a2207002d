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

    private static final long[] EMPTY = new long[Bits.WORDS];

    private final long[] blank;

    /** The bits that hold the block or a CRC. */
    private final long[] used;

    private final Permutation toBlock;
    private final Permutation toFrame;
    private final Crc[] crcs;

    /** Those that cover more than the block. The others are linear in it, and come out of {@link #toFrame} with it. */
    private final Crc[] controlCrcs;

    private Layout(Structure structure, int[] inFrame, int[] inBlock, int[] parityBits, List<Crc> crcs) {
        used = Bits.mask(Builder.concat(inFrame, parityBits));
        blank = structure.blank();
        for (int position : inFrame) {
            Bits.set(blank, position, 1, 0);
        }
        this.crcs = crcs.toArray(new Crc[0]);
        controlCrcs = crcs.stream().filter(crc -> !crc.liesWithin(used)).toArray(Crc[]::new);
        toBlock = new Permutation(inFrame, inBlock);

        IntStream.Builder from = IntStream.builder();
        IntStream.Builder to = IntStream.builder();
        List<Crc> blockCrcs = crcs.stream().filter(crc -> crc.liesWithin(used)).toList();
        for (int i = 0; i < inFrame.length; i++) {
            from.add(inBlock[i]);
            to.add(inFrame[i]);
            for (Crc crc : blockCrcs) {
                for (int parityBit : crc.dependents(inFrame[i])) {
                    from.add(inBlock[i]);
                    to.add(parityBit);
                }
            }
        }
        toFrame = new Permutation(from.build().toArray(), to.build().toArray());
    }

    static Builder of(Structure structure) {
        return new Builder(structure);
    }

    void read(TrauFrame frame, long[] block) {
        Bits.copy(EMPTY, block);
        toBlock.apply(frame.words, block);
    }

    /** Starts a frame: the synchronisation pattern, the block, and ones everywhere else. */
    void write(long[] block, TrauFrame frame) {
        Bits.copy(blank, frame.words);
        toFrame.apply(block, frame.words);
    }

    /** Finishes a frame, once the control bits are in it. */
    void writeCrcs(TrauFrame frame) {
        for (Crc crc : controlCrcs) {
            crc.write(frame.words);
        }
    }

    /** Returns the number, from 1, of the first CRC that fails, or {@link #NONE}. */
    int firstBadCrc(TrauFrame frame) {
        for (int i = 0; i < crcs.length; i++) {
            if (!crcs[i].holds(frame.words)) {
                return i + 1;
            }
        }
        return NONE;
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
