package org.traugw.codec.payload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SidField;
import org.traugw.codec.internal.SpeechTables;
import org.traugw.codec.procedure.ModeSet;

/** A speech codec's frames as the payloads of Iu UP and Nb UP (TS 26.102 6.3.1.6, 8.2). The size tells the kind. */
final class SubFlows {
    private static final int[] CLASS_A = SpeechTables.numbers("amr_class_a");
    private static final int[] CLASS_B = SpeechTables.numbers("amr_class_b");
    private static final int[] WIDEBAND_CLASS_A = SpeechTables.numbers("amr_wb_class_a");
    private static final int FR_SIGNATURE = 0xd;

    private final Codec codec;
    private final AmrFrameType types;
    private final int speechSize;
    private final int sidSize;
    private final long[] block = new long[Bits.WORDS];

    SubFlows(Codec codec) {
        this.codec = codec;
        types = AmrFrameType.forCodec(codec);
        speechSize = codec == Codec.FR ? 264 : codec == Codec.HR ? 112 : Amr.speechBits(Amr.HIGHEST_MODE);
        sidSize = switch (codec) {
            case FR -> 42;
            case EFR -> 43;
            case HR -> 33;
            default -> types.bits(types.sidType());
        };
    }

    /** Returns the mode of AMR or AMR-WB whose frames have this size, or {@link Amr#UNKNOWN}. The two share no size. */
    static int amrMode(int size) {
        return Math.max(AmrFrameType.NARROWBAND.mode(size), AmrFrameType.WIDEBAND.mode(size));
    }

    /** Returns the sizes of the sub-flows of each kind of frame: the one to start with, the SID, the rest, No_Data. */
    List<int[]> combinations(ModeSet modes, int initialMode) {
        if (codec == Codec.FR || codec == Codec.HR) {
            return List.of(new int[] {speechSize}, new int[] {sidSize});
        }
        ModeSet set = codec.isMultirate() ? modes : ModeSet.of(Amr.HIGHEST_MODE);
        if (codec == Codec.AMR_WB) {
            int carried = set.mask() & ModeSet.WIDEBAND.mask();
            set = carried == 0 ? ModeSet.WIDEBAND : new ModeSet(carried);
        }
        int initial = initialMode == Amr.UNKNOWN ? set.initialMode() : initialMode;
        int first = set.atMost(initial == Amr.UNKNOWN ? Amr.HIGHEST_MODE : initial);
        int flows = classes(first).length;
        List<int[]> all = new ArrayList<>(List.of(classes(first), Arrays.copyOf(new int[] {sidSize}, flows)));
        for (int mode = Amr.HIGHEST_MODE; mode >= 0; mode--) {
            if (set.contains(mode) && mode != first) {
                all.add(classes(mode));
            }
        }
        all.add(new int[flows]);
        return all;
    }

    private int[] classes(int mode) {
        if (codec == Codec.AMR_WB) {
            return new int[] {WIDEBAND_CLASS_A[mode], AmrWb.speechBits(mode) - WIDEBAND_CLASS_A[mode]};
        }
        return new int[] {CLASS_A[mode], CLASS_B[mode], Amr.speechBits(mode) - CLASS_A[mode] - CLASS_B[mode]};
    }

    /** Tells whether a table has any of this codec's speech. Between AMR and EFR, the SID decides. */
    boolean fit(RfciTable table) {
        int otherSid = new SubFlows(codec == Codec.AMR ? Codec.EFR : Codec.AMR).sidSize;
        if (table.rfci(sidSize) == RfciTable.NONE && table.rfci(otherSid) != RfciTable.NONE) {
            return false;
        }
        int highest = codec == Codec.AMR_WB ? AmrWb.HIGHEST_CARRIED : Amr.HIGHEST_MODE;
        return codec.isMultirate()
                ? IntStream.rangeClosed(0, highest).anyMatch(mode -> table.rfci(types.bits(mode)) != RfciTable.NONE)
                : table.rfci(speechSize) != RfciTable.NONE;
    }

    /** Returns the bits of a frame's payload, or 0 for one that is not sent. Only AMR sends bad frames (8.2.4, 8.2.5). */
    int size(TrafficFrame frame) {
        if (codec.isMultirate()) {
            return types.bits(types.of(frame));
        }
        return switch (frame.control().unreliable() ? FrameClass.SPEECH_BAD : frame.frameClass()) {
            case SPEECH_GOOD -> speechSize;
            case SID_UPDATE -> sidSize;
            default -> 0;
        };
    }

    /** Writes a frame of that {@link #size}, and returns its octets. */
    int write(TrafficFrame frame, int size, byte[] out, int offset) {
        long[] bits = frame.bits();
        if (size == sidSize) {
            block[0] = codec.isMultirate() ? types.sid(frame, frame.frameClass() != FrameClass.SID_FIRST) : bits[0];
            if (codec == Codec.FR) {
                Bits.copy(bits, 47, block, 36, 6);
            } else if (codec == Codec.EFR) {
                Bits.copy(bits, 86, block, 38, 5);
            }
            bits = block;
        } else if (codec == Codec.FR) {
            return Bits.write(
                    FR_SIGNATURE, SpeechTables.SIGNATURE_BITS, bits, size - SpeechTables.SIGNATURE_BITS, out, offset);
        } else if (codec == Codec.EFR) {
            Efr.toAmr(bits, block);
            bits = block;
        }
        return Bits.write(0, 0, bits, size, out, offset);
    }

    /** Reads a frame, and returns false if the codec has none of this size. */
    boolean read(int size, boolean good, byte[] in, int offset, TrafficFrame frame) {
        if (codec.isMultirate()) {
            int type = size == 0 ? AmrFrameType.NO_DATA : size == sidSize ? types.sidType() : types.mode(size);
            if (type != Amr.UNKNOWN) {
                types.read(type, good, in, 8 * offset, frame);
            }
            return type != Amr.UNKNOWN;
        }
        frame.start(
                codec,
                !good || size == 0
                        ? FrameClass.NO_DATA
                        : size == sidSize ? FrameClass.SID_UPDATE : FrameClass.SPEECH_GOOD);
        if (size == sidSize) {
            Bits.read(in, 8 * offset, block);
            expandSid(frame.bits());
        } else if (codec == Codec.EFR) {
            Bits.read(in, 8 * offset, block);
            Efr.fromAmr(block, frame.bits());
        } else {
            Bits.read(in, 8 * offset + (codec == Codec.FR ? SpeechTables.SIGNATURE_BITS : 0), frame.bits());
        }
        return size == 0 || size == sidSize || size == speechSize;
    }

    /** Puts the spectrum in front, the level into every subframe, and the code word around them. */
    private void expandSid(long[] bits) {
        int levelBits = codec == Codec.FR ? 6 : codec == Codec.EFR ? 5 : 0;
        Arrays.fill(bits, 0);
        Bits.copy(block, 0, bits, 0, sidSize - levelBits);
        for (int i = 0; levelBits > 0 && i < 4; i++) {
            // FR's subframes have 56 bits each, and EFR's 53 and 50 in turn.
            int level = codec == Codec.FR ? 47 + 56 * i : 86 + 50 * i + 3 * (i / 2);
            Bits.copy(block, sidSize - levelBits, bits, level, levelBits);
        }
        SidField.of(codec).repair(bits);
    }
}
