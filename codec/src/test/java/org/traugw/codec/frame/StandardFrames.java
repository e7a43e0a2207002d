package org.traugw.codec.frame;

import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.bit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.traugw.codec.Amr;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/** Builds frames one bit at a time from the tables of GSM 08.60 clause 3, to hold the library against. */
final class StandardFrames {
    /** 3.5.1.1.2: the D bits that take speech, and each CRC with the bits that it covers. */
    static final String EFR_TABLE = """
        D2-39; D40-42 = D1-22 D25-27 D29
        D43-95; D96-98 = D43-52 D91 D92
        D99-148; D149-151 = D99-103 D105 D144 D145
        D152-204; D205-207 = D152-161 D200 D201
        D208-257; D258-260 = D208-212 D214 D253 D254
        """;

    /** 3.5.1.2.2, by mode. */
    static final List<String> AMR_TABLES = List.of("""
        D45-67; D68-92; D93-95 = C1-25 s1-16 s18 s19 s21-29 s45-48
        D96-108; D109-111 = s49 s50
        D112-132; D133-135 = s62 s63 s79-82
        D136-148; D149-151 = s83 s84
        """, """
        D47-69; D70-92; D93-95 = C1-25 s1-16 s19-29 s42-46
        D96-114; D115-117 = s47-48 s61-65
        D118-136; D137-139 = s66-67 s80-84
        D140-158; D159-161 = s85-86 s99-103
        """, """
        D42-67; D68-92; D93-95 = C1-25 s1-17 s27-34 s48-51
        D96-116; D117-119 = s52-54 s69-72
        D120-144; D145-147 = s73-80 s94-97
        D148-168; D169-171 = s98-100 s115-118
        """, """
        D38-63; D64-92; D93-95 = C1-25 s1-17 s20 s24 s27-34 s49-53
        D96-120; D121-123 = s56-59 s74-78
        D124-152; D153-155 = s81-88 s103-107
        D156-180; D181-183 = s110-113 s128-132
        """, """
        D35-60; D61-92; D93-95 = C1-25 s1-20 s22-24 s27-32 s52 s53 s55-57
        D96-124; D125-127 = s59-61 s81 s82 s84-86
        D128-159; D160-162 = s88-93 s113 s114 s116-118
        D163-191; D192-194 = s120-122 s142 s143 s145 s146
        """, """
        D32-58; D59-92; D93-95 = C1-25 s1-35 s53 s54 s57 s60
        D96-127; D128-130 = s62-65 s85 s86 s89-92
        D131-164; D165-167 = s94-101 s119 s120 s123-126
        D168-199; D200-202 = s128-131 s151 s152 s155-158
        """, """
        D21-46; D47-92; D93-95 = C1-25 D1-20 s1-25 s27-34 s66 s67 s69 s70
        D96-138; D139-141 = s73-76 s109 s110 s112 s113
        D142-187; D188-190 = s116-123 s155 s156 s158 s159
        D191-233; D254-256 = s162-165 s198 s199 s201 s202 D234-253
        """, """
        D1-38; D39-91; D92-94 = C1-25 s1-29 s39-50 s87-89
        D95-144; D145-147 = s92-100 s137-139
        D148-200; D201-203 = s142-153 s190-192
        D204-253; D254-256 = s195-199 s201-203 s240-242
        """);

    static final String NO_SPEECH_TABLE = "D93-95 = C1-25 D32-92";

    private StandardFrames() {}

    /** Takes C1 to C21, and the speech in the order of RFC 3551. */
    static Draft fr(String control, String speech) {
        StringBuilder reversed = new StringBuilder();
        for (int width : BitStrings.table("fr_param_bits")) {
            reversed.append(
                    new StringBuilder(speech.substring(reversed.length(), reversed.length() + width)).reverse());
        }
        return speech(control).d(1, reversed.toString());
    }

    static Draft efr(String control, String speech) {
        return speech(control).fill(EFR_TABLE, speech);
    }

    /** 3.1.1, with ones for the D bits. */
    static Draft speech(String control) {
        return new Draft(n -> n <= 15 ? free(n) : free(260 + n), n -> free(15 + n)).c(1, control);
    }

    /** 3.1.2, with ones for the D bits. */
    static Draft amr(String control) {
        return new Draft(StandardFrames::free, n -> free(25 + n)).c(1, control);
    }

    /** Takes C1 to C25, and the speech in the order of RFC 4867. */
    static Draft amr(String control, int mode, String speech) {
        int[] order = BitStrings.table("amr_order_" + mode);
        char[] encoderOrder = new char[order.length];
        for (int j = 0; j < order.length; j++) {
            encoderOrder[order[j]] = speech.charAt(j);
        }
        return amr(control).fill(AMR_TABLES.get(mode), new String(encoderOrder));
    }

    /** Returns C1 to C25 of an AMR frame that has nothing else to signal. */
    static String amrControl(boolean rif, String classification, int modeOrRequest) {
        return "00110 000000" + bit(rif) + "1 000 00 00" + classification + binary(modeOrRequest, 3);
    }

    static Draft amrSpeech(boolean rif, int mode, int request, Random random) {
        return amr(amrControl(rif, "11", rif ? request : mode), mode, BitStrings.noise(random, Amr.speechBits(mode)));
    }

    static Draft noSpeech(boolean rif, String classification, int mode, int request) {
        return amr(amrControl(rif, "00", 0))
                .d(32, classification + binary(mode, 3) + binary(request, 3) + "0 00")
                .fill(NO_SPEECH_TABLE, "");
    }

    /** A good uplink FR frame. */
    static String frSpeech(Random random) {
        return fr("00010 000000 0 00 0 1 0 1111", BitStrings.noise(random, 260)).bits();
    }

    /** 3.3.1, with the bits of the four data frame positions numbered through. */
    static Draft data(String control) {
        return new Draft(StandardFrames::free, n -> 32 + 8 * ((n - 1) / 7) + 1 + (n - 1) % 7).c(1, control);
    }

    /** 3.3.2, with M1 and M2 as C14 and C15. */
    static Draft extendedData(String control) {
        return new Draft(StandardFrames::free, n -> 31 + n).c(1, control);
    }

    /** Returns the place of the nth bit that is not one of the 35 of 4.8.1. */
    private static int free(int n) {
        return 16 + 16 * ((n - 1) / 15) + 1 + (n - 1) % 15;
    }

    static boolean isFramingBit(int position) {
        return position < 16 || position % 16 == 0;
    }

    /** Divides by D³ + D + 1 as on paper, and inverts the remainder. */
    static String crc(String covered) {
        char[] rest = (covered + "000").toCharArray();
        for (int i = 0; i < covered.length(); i++) {
            if (rest[i] == '1') {
                for (int k = 0; k < 4; k++) {
                    rest[i + k] = rest[i + k] == "1011".charAt(k) ? '0' : '1';
                }
            }
        }
        return binary(~Integer.parseInt(new String(rest, covered.length(), 3), 2), 3);
    }

    static TrauFrame frame(String bits) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        frame.read(BitStrings.octets(bits), 0);
        return frame;
    }

    static String bits(TrauFrame frame) {
        return BitStrings.hex(frame.toString());
    }

    static String encode(FrameEncoder encoder, TrafficFrame in) {
        TrauFrame frame = frame("01".repeat(160));
        encoder.encode(in, frame);
        return bits(frame);
    }

    static String encode(Direction direction, TrafficFrame in) {
        return encode(new FrameEncoder(Rate.KBIT_16, direction), in);
    }

    /** A frame being put together. What is not set is 1, and the CRCs are computed last. */
    static final class Draft {
        private final char[] bits = ("0".repeat(16) + "1".repeat(304)).toCharArray();
        private final IntUnaryOperator c;
        private final IntUnaryOperator d;
        private final List<Integer> s = new ArrayList<>();

        /** For each CRC, its own three places and then those that it covers. */
        private final List<List<Integer>> crcs = new ArrayList<>();

        private Draft(IntUnaryOperator c, IntUnaryOperator d) {
            this.c = c;
            this.d = d;
        }

        Draft c(int first, String values) {
            return set(c, first, values.replace(" ", ""));
        }

        Draft d(int first, String values) {
            return set(d, first, values.replace(" ", ""));
        }

        int placeOfC(int number) {
            return c.applyAsInt(number);
        }

        int placeOfD(int number) {
            return d.applyAsInt(number);
        }

        /** Returns the places of every CRC, and of all that they cover. */
        List<Integer> protectedBits() {
            return crcs.stream().flatMap(List::stream).toList();
        }

        /** Sets at random the D bits that hold neither speech nor a CRC. */
        Draft scrambleSpare(int first, int last, Random random) {
            for (int n = first; n <= last; n++) {
                if (!s.contains(placeOfD(n))) {
                    d(n, bit(random.nextBoolean()));
                }
            }
            return this;
        }

        String bits() {
            for (List<Integer> crc : crcs) {
                StringBuilder covered = new StringBuilder();
                crc.subList(3, crc.size()).forEach(at -> covered.append(bits[at]));
                set(crc::get, 0, crc(covered.toString()));
            }
            return new String(bits);
        }

        Draft fill(String table, String speech) {
            for (String row : table.strip().split("; |\n", -1)) {
                List<Integer> places = new ArrayList<>();
                for (String span : row.replace(" =", "").split(" ", -1)) {
                    String[] ends = span.substring(1).split("-", -1);
                    for (int n = Integer.parseInt(ends[0]); n <= Integer.parseInt(ends[ends.length - 1]); n++) {
                        places.add(
                                span.startsWith("C") ? placeOfC(n) : span.startsWith("D") ? placeOfD(n) : s.get(n - 1));
                    }
                }
                if (row.contains("=")) {
                    crcs.add(places);
                } else {
                    s.addAll(places);
                }
            }
            return set(s::get, 0, speech);
        }

        private Draft set(IntUnaryOperator place, int first, String values) {
            for (int i = 0; i < values.length(); i++) {
                bits[place.applyAsInt(first + i)] = values.charAt(i);
            }
            return this;
        }
    }
}
