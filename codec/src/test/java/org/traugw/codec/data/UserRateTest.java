package org.traugw.codec.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RA0, RA1, RA1'' and RA2 against the figures of TS 48.020. */
class UserRateTest {
    /** A figure's nine rows without their first bits. Numbers are D bits, I is 1, O is 0, and s is a status bit. */
    private static String figure(Ra1 layout) {
        return switch (layout) {
            case BIT_600 ->
                "1 1 1 1 1 1 s 1 1 2 2 2 2 s 2 2 2 2 3 3 s 3 3 3 3 3 3 s I O O I O I I "
                        + "4 4 4 4 4 4 s 4 4 5 5 5 5 s 5 5 5 5 6 6 s 6 6 6 6 6 6 s";
            case BIT_1200 ->
                "1 1 1 1 2 2 s 2 2 3 3 3 3 s 4 4 4 4 5 5 s 5 5 6 6 6 6 s O I O I O I I "
                        + "7 7 7 7 8 8 s 8 8 9 9 9 9 s 10 10 10 10 11 11 s 11 11 12 12 12 12 s";
            case BIT_2400 ->
                "1 1 2 2 3 3 s 4 4 5 5 6 6 s 7 7 8 8 9 9 s 10 10 11 11 12 12 s I I O I O I I "
                        + "13 13 14 14 15 15 s 16 16 17 17 18 18 s 19 19 20 20 21 21 s 22 22 23 23 24 24 s";
            case BIT_3600 ->
                "1 2 3 4 5 6 s 7 8 9 10 I I s 11 12 I I 13 14 s I I 15 16 17 18 s I O I I O I I "
                        + "19 20 21 22 23 24 s 25 26 27 28 I I s 29 30 I I 31 32 s I I 33 34 35 36 s";
            case BIT_4800 ->
                "1 2 3 4 5 6 s 7 8 9 10 11 12 s 13 14 15 16 17 18 s 19 20 21 22 23 24 s O I I I O I I "
                        + "25 26 27 28 29 30 s 31 32 33 34 35 36 s 37 38 39 40 41 42 s 43 44 45 46 47 48 s";
        };
    }

    @ParameterizedTest
    @CsvSource({"BIT_600, 6", "BIT_1200, 12", "BIT_2400, 24", "BIT_3600, 36", "BIT_4800, 48"})
    void everyBitLiesWhereItsFigureHasIt(Ra1 layout, int bits) {
        for (int d = 1; d <= bits; d++) {
            long content = 1;
            int s = 0;
            for (String cell : figure(layout).split(" ", -1)) {
                boolean set = cell.equals("s") ? s++ == d % 8 : cell.equals("I") || cell.equals("" + d);
                content = (content << 1) | (set ? 1 : 0);
            }
            assertThat(layout.write(1L << (bits - d), 0x80 >> (d % 8), 0b1011)).isEqualTo(content);
            assertThat(layout.read(content)).isEqualTo(1L << (bits - d));
            assertThat(Ra1.status(content)).isEqualTo(0x80 >> (d % 8));
            assertThat(Ra1.of(content)).isEqualTo(layout);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BIT_600, 8, 600",
        "BIT_4800, 16, 9600",
        "BIT_3600, 32, 14400",
        "BIT_3600, 64, 28800",
        "BIT_4800, 64, 38400"
    })
    void userRatesAreThoseOfClause5(Ra1 layout, int intermediate, int rate) {
        assertThat(layout.userRate(intermediate)).isEqualTo(rate);
    }

    @Test
    void repeatedBitsOutvoteAnError() {
        assertThat(Ra1.BIT_1200.read(Ra1.BIT_1200.write(0xa5a, 0, 15) ^ (1L << 62)))
                .isEqualTo(0xa5a);
    }

    @ParameterizedTest
    @CsvSource({
        "KBIT_48, 800001, 4, c0018082",
        "KBIT_48, 03f000, 11, 817e8181",
        "KBIT_56, 81000000000001, 0, 8181010101010103"
    })
    void wholeOctetFramesAreFigures12And13(Ra1DoublePrime form, String data, int status, String frame) {
        byte[] octets = new byte[form.octets()];
        form.write(Long.parseLong(data, 16), status, octets, 0);
        assertThat(octets).isEqualTo(HexFormat.of().parseHex(frame));
        assertThat(form.read(octets, 0)).isEqualTo(Long.parseLong(data, 16));
        assertThat(form.isFrame(octets, 0)).isTrue();
        assertThat(form.isFrame(octets, 1)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"8, 0, 1, 7fff", "16, 2, 6, dfef", "32, 0, 90, 5faf", "64, 0, 4660, 1234"})
    void ra2TakesTheFirstBits(int kbits, int offset, long bits, String expected) {
        byte[] octets = {-1, -1};
        new Ra2(kbits, offset).write(bits, octets, 0, 2);
        assertThat(octets).isEqualTo(HexFormat.of().parseHex(expected));
        assertThat(new Ra2(kbits, offset).read(octets, 0, 2)).isEqualTo(bits);
        assertThatIllegalArgumentException().isThrownBy(() -> new Ra2(kbits, 1));
    }

    @ParameterizedTest
    @CsvSource({
        "11 0 10000010 1 111 0 00101010 1, 41 54",
        "0 10000010 0 00101010 1, 41! 54",
        "0 00000000 0 00000000 1, 0! 0",
        "00000000000000000000000 11 0 10000010 1, break 41"
    })
    void ra0FindsCharacters(String bits, String expected) {
        List<String> heard = new ArrayList<>();
        Ra0 ra0 = new Ra0(new Ra0.Listener() {
            @Override
            public void character(int value, boolean stopped) {
                heard.add(Integer.toHexString(value) + (stopped ? "" : "!"));
            }

            @Override
            public void breakSignal() {
                heard.add("break");
            }
        });
        String stream = bits.replace(" ", "");
        ra0.push(Long.parseLong(stream, 2), stream.length());
        assertThat(String.join(" ", heard)).isEqualTo(expected);
    }

    @Test
    void ra0SendsTheLowestBitFirst() {
        assertThat(Ra0.write('T')).isEqualTo(0b0_00101010_1);
    }
}
