package org.traugw.codec.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.padded;
import static org.traugw.codec.payload.Payloads.pack;
import static org.traugw.codec.payload.Payloads.unpack;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.AmrWb;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.ModeSet;

/** AMR-WB in RFC 4867 and in Iu UP. */
class AmrWbPayloadTest {
    private final Random random = new Random(4867);
    private final PayloadMapping efficient =
            PayloadFormat.STANDARD.mapping(Codec.AMR_WB).orElseThrow();
    private final PayloadMapping aligned =
            PayloadFormat.OCTET_ALIGNED.mapping(Codec.AMR_WB).orElseThrow();

    @ParameterizedTest
    @CsvSource({
        "SPEECH_GOOD, 0, 00001, 132, ''",
        "SPEECH_GOOD, 1, 00011, 177, ''",
        "SPEECH_BAD, 2, 00100, 253, ''",
        "SID_UPDATE, 1, 10011, 35, 10001",
        "SID_BAD, 2, 10010, 35, 10010",
        "SID_FIRST, 2, 10011, 0, 0000000000000000000000000000000000000010",
        "NO_DATA, -1, 11111, 0, ''"
    })
    void eachFrameHasItsPayloadInBothPackings(FrameClass frameClass, int mode, String entry, int size, String rest) {
        String bits = noise(random, size);
        TrafficFrame frame = BitStrings.traffic(Codec.AMR_WB, frameClass, bits);
        frame.setMode(mode);
        frame.setRequest(8);
        for (PayloadMapping mapping : List.of(efficient, aligned)) {
            String head = mapping.equals(aligned) ? "1000" + "0000" + "0" + entry + "00" : "1000" + "0" + entry;
            String payload = padded(head + bits + rest);

            assertThat(pack(mapping, frame)).isEqualTo(payload);
            TrafficFrame read = unpack(mapping, payload).get(0);
            assertThat(List.<Object>of(read.codec(), read.frameClass(), read.mode(), read.request()))
                    .containsExactly(Codec.AMR_WB, frameClass, mode, 8);
            assertThat(BitStrings.of(read, size)).isEqualTo(bits);
        }
    }

    @Test
    void aModeThatIsNotCarriedCostsItsPacketNoOtherFrameAndIsPackedAsLost() {
        String last = noise(random, 132);
        List<TrafficFrame> frames =
                unpack(efficient, padded("1111" + "110001" + "111101" + "000001" + noise(random, 477) + last));

        assertThat(frames).extracting(AmrWb::isRefused).containsExactly(true, false, false);
        assertThat(frames.get(1).frameClass()).isEqualTo(FrameClass.NO_DATA);
        assertThat(BitStrings.of(frames.get(2), 132)).isEqualTo(last);
        assertThat(pack(efficient, frames.get(0))).isEqualTo(padded("1111" + "011101"));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 11, 12, 13})
    void anUndefinedFrameTypeIsMalformed(int type) {
        assertThat(unpack(efficient, padded("11110" + binary(type, 4) + "1"))).isNull();
    }

    @Test
    void iuUpIsInitialisedWithTwoSubFlowsAndOnlyTheCarriedModes() {
        List<byte[]> sent = new ArrayList<>();
        new IuUp(sent::add, event -> {}).initialise(Codec.AMR_WB, ModeSet.ALL);

        // 54 + 78, 40 + 0, 72 + 181, 64 + 113 and no bits.
        assertThat(HexFormat.of().formatHex(sent.get(0)).substring(8))
                .isEqualTo("04" + "00364e" + "012800" + "0248b5" + "034071" + "840000" + "000300");
    }

    @Test
    void anAgreementOnAmrDoesNotDoForAmrWb() {
        List<byte[]> sent = new ArrayList<>();
        IuUp entity = new IuUp(sent::add, event -> {});
        entity.resume(RfciTable.offer(new SubFlows(Codec.AMR).combinations(ModeSet.ALL, 0)));
        entity.initialise(Codec.AMR, ModeSet.ALL);
        assertThat(sent).isEmpty();

        entity.initialise(Codec.AMR_WB, ModeSet.WIDEBAND);
        assertThat(sent).hasSize(1);
    }
}
