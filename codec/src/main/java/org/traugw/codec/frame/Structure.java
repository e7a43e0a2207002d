package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;
import static org.traugw.codec.frame.Span.t;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A frame structure of GSM 08.60 clause 3: which bit stands where. The spans fill the gaps of the pattern in turn. */
final class Structure {
    /** 3.1.1, and 3.4 with ones for the D bits. */
    static final Structure SPEECH = new Structure(SyncPattern.FULL, c(1, 15), d(1, 260), c(16, 21), t(1, 4));

    /** 3.1.2. */
    static final Structure AMR = new Structure(SyncPattern.FULL, c(1, 25), d(1, 256), t(1, 4));

    /** 3.2. */
    static final Structure OAM = new Structure(SyncPattern.FULL, c(1, 15), d(1, 264), new Span('S', 1, 6));

    /** 3.3.1, with the 63 bits of the four data frame positions numbered through. */
    static final Structure DATA = new Structure(SyncPattern.DATA, c(1, 15), d(1, 252));

    /** 3.3.2. */
    static final Structure EXTENDED_DATA =
            new Structure(SyncPattern.EXTENDED, c(1, 13), new Span('M', 1, 2), d(1, 288));

    // At 8 kbit/s (TS 48.061). X are the extended control bits, p the CRC.
    static final Structure HALF_SPEECH = new Structure(
            SyncPattern.HALF,
            c(1, 5),
            new Span('X', 1, 6),
            d(1, 44),
            new Span('p', 1, 3),
            d(45, 112),
            c(6, 9),
            t(1, 2));
    static final Structure HALF_DATA = new Structure(SyncPattern.HALF, c(1, 5), d(1, 126), t(1, 1));
    static final Structure HALF_OAM = new Structure(SyncPattern.HALF, c(1, 5), new Span('X', 1, 6), d(1, 120), t(1, 1));
    static final Structure AMR_LOW = new Structure(SyncPattern.AMR_LOW, d(1, 7), c(1, 5), d(8, 126), t(1, 1));
    static final Structure AMR_6_70 = new Structure(SyncPattern.AMR_6_70, d(1, 7), c(1, 3), d(8, 137));
    static final Structure AMR_7_40 = new Structure(SyncPattern.AMR_7_40, d(1, 12), c(1, 3), d(13, 151));

    private final SyncPattern pattern;
    private final Map<Character, int[]> positions = new HashMap<>();

    Structure(SyncPattern pattern, Span... spans) {
        this.pattern = pattern;
        int position = 0;
        for (Span span : spans) {
            int[] ofLetter = positions.computeIfAbsent(span.letter(), letter -> new int[pattern.length()]);
            for (int number = span.first(); number <= span.last(); number++) {
                while (pattern.isFixed(position)) {
                    position++;
                }
                ofLetter[number] = position++;
            }
        }
        if (position != pattern.length()) {
            throw new IllegalArgumentException("the spans end at bit " + position);
        }
    }

    int[] positions(Span span) {
        return Arrays.copyOfRange(Objects.requireNonNull(positions.get(span.letter())), span.first(), span.last() + 1);
    }

    Field field(Span span) {
        int[] at = positions(span);
        int head = 1;
        while (head < at.length && at[head] == at[0] + head) {
            head++;
        }
        return new Field(at[0], head, head < at.length ? at[head] : 0, at.length - head);
    }

    long[] blank() {
        return pattern.blank();
    }
}
