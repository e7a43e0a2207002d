package org.traugw.codec.data;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;

/** RLP frames and 290-bit blocks against TS 48.020 clauses 12, 12a and 15. */
class RlpTest {
    private final RlpFinder finder = new RlpFinder();

    @Test
    void quartersAreFigure3() {
        byte[] octets = new byte[27];
        // Bits 1, 28 and 29 are D1, D'4 and D'5; bit 61 is the next frame's D1.
        octets[0] = 0x01;
        octets[3] = 0x18;
        octets[7] = 0x10;
        RlpFrame frame = RlpFrame.of(octets, true);
        assertThat(frame.quarter(0))
                .isEqualTo(0b1_1000000_0000000_0000000_0000001_1001000_0000000_0000000_0000000_0000000L);
        assertThat(frame.quarter(1))
                .isEqualTo(0b1_1000000_0000000_0000000_0000000_1010000_0000000_0000000_0000000_0000000L);
        for (int index : new int[] {2, 3, 0, 1, 3, 0, 0, 1, 2}) {
            assertThat(finder.quarter(frame.quarter(index))).isNull();
        }
        RlpFrame found = requireNonNull(finder.quarter(frame.quarter(3) & ~(1L << 34)));
        assertThat(found.information()).isEqualTo(Arrays.copyOfRange(octets, 2, 27));
        assertThat(found.hasGoodFcs()).isTrue();
        assertThat(found.dtx()).as("E1 is not set in all four").isFalse();
    }

    @Test
    void halvesAreMarkedByM1AndCarryDtxInM2() {
        byte[] octets = new byte[69];
        octets[36] = 0x03;
        RlpFrame frame = RlpFrame.of(octets, true);
        TrafficFrame first = new TrafficFrame();
        TrafficFrame second = new TrafficFrame();
        frame.half(0, first);
        frame.half(1, second);
        assertThat(first.bits()).containsExactly(0, 0, 0, 0, 0b01L << 30);
        assertThat(second.bits()[0]).isEqualTo(3L << 62);
        assertThat(DataBlock.mBits(second)).isEqualTo(0b11);
        assertThat(finder.half(second)).isNull();
        assertThat(finder.half(first)).isNull();
        RlpFrame found = requireNonNull(finder.half(second));
        assertThat(found.dtx()).isTrue();
        assertThat(found.hasGoodFcs()).isTrue();
        first.bits()[2] ^= 1;
        assertThat(finder.half(first)).isNull();
        assertThat(requireNonNull(finder.half(second)).hasGoodFcs()).isFalse();
    }

    @Test
    void longDivisionOfAWholeFrameLeavesTheFixedRemainder() {
        RlpFrame frame = RlpFrame.of("twenty-seven octets of data".getBytes(StandardCharsets.US_ASCII), false);
        BigInteger rest = BigInteger.ZERO;
        for (int i = 0; i < 4; i++) {
            long content = frame.quarter(i);
            rest = rest.shiftLeft(28).or(BigInteger.valueOf((content >>> 35) & 0xfffffff));
            rest = rest.shiftLeft(32).or(BigInteger.valueOf(content & 0xffffffffL));
        }
        rest = rest.xor(BigInteger.valueOf(0xffffff).shiftLeft(216)).shiftLeft(24);
        BigInteger generator = BigInteger.ZERO;
        for (int power : new int[] {24, 23, 21, 20, 19, 17, 16, 15, 13, 8, 7, 5, 4, 2, 0}) {
            generator = generator.setBit(power);
        }
        while (rest.bitLength() > 24) {
            rest = rest.xor(generator.shiftLeft(rest.bitLength() - 25));
        }
        assertThat(rest.intValue()).isEqualTo(0b0110_1101_1000_1001_0011_0000);
    }

    @ParameterizedTest
    @CsvSource({
        "1 00 111111 1 11100 0, SABM, true, true, -1, -1",
        "0 00 111111 0 11110 0, NULL, false, false, -1, -1",
        "0 01 011111 1 101000, REJ, false, true, -1, 5",
        "1 10 110000 0 000001, RNR, true, false, 3, 32"
    })
    void readsHeaders(String sent, RlpHeader.Type type, boolean command, boolean poll, int ns, int nr) {
        int bits = Integer.reverse(Integer.parseInt(sent.replace(" ", ""), 2)) >>> 16;
        assertThat(RlpHeader.of(bits)).isEqualTo(new RlpHeader(type, command, poll, ns, nr));
    }

    @Test
    void aStreamIsSubstitutedInATrauFramesButNotInETrauFrames() {
        long[] stream = {0xf00fffffffffffffL, -1, -1, -1, -1};
        TrafficFrame block = new TrafficFrame();
        DataBlock.write(stream, 4, DataBlock.M1, block);
        long[] aTrau = new long[5];
        ATrauFrame.write(block, Direction.DOWNLINK, aTrau);
        // 1, C1 to C5, M1, M2, Z1, and the last ZSP, for D1.
        assertThat(aTrau[0] >>> 31).isEqualTo(0b1_01110_10_0_11000011L);
        TrauFrame eTrau = new TrauFrame(Rate.KBIT_16);
        new FrameEncoder(Rate.KBIT_16, Direction.UPLINK).encode(block, eTrau);
        assertThat(eTrau.toString()).isEqualTo("0000fdfe00" + "ff".repeat(35));
    }
}
