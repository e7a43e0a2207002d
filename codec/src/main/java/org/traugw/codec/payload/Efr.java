package org.traugw.codec.payload;

import java.util.stream.IntStream;
import org.traugw.codec.internal.Permutation;
import org.traugw.codec.internal.SpeechTables;

/** EFR's speech frames are those of AMR at 12.2 kbit/s, in the encoder's order of bits and not by their importance. */
public final class Efr {
    private static final int[] ORDER = SpeechTables.numbers("amr_order_7");
    private static final int[] PLACES = IntStream.range(0, ORDER.length).toArray();
    private static final Permutation TO_AMR = new Permutation(ORDER, PLACES);
    private static final Permutation FROM_AMR = new Permutation(PLACES, ORDER);

    private Efr() {}

    /** Reorders the {@linkplain TrafficFrame#bits bits} of a frame into another array. */
    public static void toAmr(long[] efr, long[] amr) {

        TO_AMR.apply(efr, amr);
    }

    public static void fromAmr(long[] amr, long[] efr) {

        FROM_AMR.apply(amr, efr);
    }
}
