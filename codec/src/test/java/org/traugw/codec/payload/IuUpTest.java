package org.traugw.codec.payload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.SidField;
import org.traugw.codec.procedure.ModeSet;

/** The PDUs in hex are known to be right: Wireshark accepts them, and the initialisation is from a 3G call. */
class IuUpTest {
    private static final String INITIALISATION = "e000df99160051673c01270000820000001710000100";
    private static final String SPEECH = "0100e3ff08556d944c71a1a081e7ead204244480000ecd82b81118000097c4794e7740";

    private final List<String> sent = new ArrayList<>();
    private final List<IuUp.Event> events = new ArrayList<>();
    private final IuUp entity = new IuUp(pdu -> sent.add(HexFormat.of().formatHex(pdu)), events::add);
    private final PayloadMapping amr = entity.mapping(Codec.AMR);
    private final TrafficFrame frame = new TrafficFrame();

    private int take(PayloadMapping mapping, String hex) {
        byte[] pdu = HexFormat.of().parseHex(hex);
        return mapping.unpack(pdu, 0, pdu.length, frame, (read, i, n) -> {});
    }

    private int take(String hex) {
        return take(amr, hex);
    }

    private static String pack(PayloadMapping mapping, TrafficFrame frame, int number) {
        byte[] out = new byte[PayloadMapping.MAX_OCTETS];
        return HexFormat.of().formatHex(out, 0, mapping.pack(frame, number, out, 0));
    }

    private static String request(int number, int version, int procedure, String payload) {
        return HexFormat.of()
                .formatHex(IuUpPdu.control(
                        0, number, version, procedure, HexFormat.of().parseHex(payload)));
    }

    @Test
    void answersAnInitialisationAndThenUsesItsTable() {
        assertThat(take(SPEECH)).isEqualTo(PayloadMapping.MALFORMED);
        take(INITIALISATION);
        assertThat(sent).containsExactly("e4002400");
        for (String pdu : List.of(SPEECH, "0201c1b326c783681e")) {
            assertThat(take(pdu)).isOne();
            assertThat(pack(amr, frame, pdu.charAt(1) - '0' + 16)).isEqualTo(pdu);
        }
        frame.setFrameClass(FrameClass.SPEECH_GOOD);
        frame.setMode(0);
        assertThat(pack(amr, frame, 3)).isEmpty();
        assertThat(events).containsExactly(IuUp.Event.INITIALISED, IuUp.Event.NO_RFCI);
    }

    @ParameterizedTest
    @CsvSource({
        "0201c1b326c783681e, SID_UPDATE",
        "12015826c783681e, SID_UPDATE",
        "048135b326c783681e, SID_BAD",
        "0201c1b326c783691e, NO_DATA",
        "03025800, NO_DATA"
    })
    void theQualityAndThePayloadCrcDecideTheClass(String pdu, FrameClass expected) {
        take(INITIALISATION);
        assertThat(take(pdu)).isOne();
        assertThat(frame.frameClass()).isEqualTo(expected);
    }

    @Test
    void aDamagedHeaderDiscardsThePdu() {
        take(INITIALISATION);
        assertThat(take("0301c1b326c783681e")).isEqualTo(PayloadMapping.MALFORMED);
    }

    @Test
    void choosesTheHighestCommonVersionOrRefuses() {
        take(request(0, 1, 0, "068051673c000700"));
        take(request(0, 1, 0, "068051673c000400"));
        assertThat(sent.get(0)).isEqualTo("e410f400");
        assertThat(sent.get(1)).startsWith("e810").endsWith("c4");
    }

    @Test
    void aChainedInitialisationCountsWhenItIsWhole() {
        take(request(0, 1, 0, "078051673c000100"));
        assertThat(entity.isInitialised()).isFalse();
        take(request(1, 1, 0, "06c1002700000000000100"));
        assertThat(take(SPEECH) + take("0201c1b326c783681e")).isEqualTo(2);
    }

    @Test
    void aChainThatNeverEndsIsGivenUp() {
        take(request(0, 1, 0, "078051673c000100"));
        entity.tick(4000);
        entity.initialise(Codec.AMR, ModeSet.ALL);
        assertThat(events).containsExactly(IuUp.Event.INITIALISATION_FAILED);
        assertThat(sent).last().asString().startsWith("e0");
    }

    @Test
    void noModeIsRequestedThatHasNoRfci() {
        // 5.90 kbit/s and the SID.
        take(request(0, 1, 0, "0600373f0081270000000100"));
        take("0201c1b326c783681e");
        assertThat(frame.request()).isEqualTo(2);
    }

    @Test
    void aNewPeerIsInitialisedWhileTheOldTableStands() {
        take(INITIALISATION);
        entity.initialise(Codec.AMR, ModeSet.ALL);
        assertThat(sent).hasSize(1);
        entity.changePeer();
        entity.initialise(Codec.AMR, ModeSet.ALL);
        assertThat(sent).hasSize(2).last().asString().startsWith("e0");
        assertThat(take(SPEECH)).isOne();
    }

    @Test
    void repeatsItsOwnInitialisationThreeTimesAndReportsFailure() {
        entity.initialise(Codec.AMR, ModeSet.of(7));
        for (int millis = 0; millis <= 4000; millis += 200) {
            entity.tick(millis);
        }
        assertThat(sent).hasSize(4).containsOnly(request(0, 1, 0, "060051673c0127000082000000000300"));
        assertThat(events).containsExactly(IuUp.Event.INITIALISATION_FAILED);
    }

    @Test
    void rateControlIsTheModeRequestBothWays() {
        entity.initialise(Codec.AMR, ModeSet.of(0, 2, 4, 7));
        take("e410f400");
        // RFCIs 0 to 5 are 5.90, SID, 12.2, 7.40, 4.75 and No_Data.
        entity.request(2);
        entity.request(2);
        take(request(0, 2, 1, "0620"));
        assertThat(sent).hasSize(3);
        assertThat(sent.get(1)).isEqualTo(request(1, 2, 1, "0630"));
        assertThat(sent.get(2)).startsWith("e411").endsWith("0630");
        take("0201c1b326c783681e");
        assertThat(frame.request()).isEqualTo(4);
    }

    @Test
    void timeAlignmentIsDismissedAndAnErrorEventIsNotAnswered() {
        take(request(0, 1, 0, "068051673c000300"));
        take("e212b69904");
        take("e313e85713");
        assertThat(sent).containsExactly("e410f400", "ea12f800bc");
        assertThat(events).endsWith(IuUp.Event.PEER_ERROR);
    }

    /** TS 25.415 6.5.2.1 and 6.6.3.4. */
    @Test
    void everyInitialisationOfEitherEndRestartsTheFrameNumbers() {
        entity.initialise(Codec.AMR, ModeSet.ALL);
        take("e4002400");
        entity.request(2);
        entity.changePeer();
        entity.initialise(Codec.AMR, ModeSet.ALL);
        take("e4002400");
        entity.request(2);
        take(INITIALISATION);
        entity.request(7);
        assertThat(sent)
                .map(pdu -> pdu.substring(0, 4))
                .containsExactly("e000", "e101", "e000", "e101", "e400", "e001");
    }

    @Test
    void aRefusedInitialisationIsRepeatedAtOnceThreeTimesWithItsNumber() {
        entity.initialise(Codec.AMR, ModeSet.ALL);
        for (int i = 0; i < 10; i++) {
            take("e8009000c4");
        }
        assertThat(sent).hasSize(4).containsOnly(sent.get(0));
    }

    @Test
    void aRepeatedFrameOfAChainIsAcknowledgedAgainAndChangesNothing() {
        for (String pdu : List.of(request(0, 1, 0, "078051673c000100"), request(1, 1, 0, "06c1002700000000000100"))) {
            take(pdu);
            take(pdu);
        }
        assertThat(sent).map(pdu -> pdu.substring(0, 4)).containsExactly("e400", "e400", "e500", "e500");
        assertThat(take(SPEECH) + take("0201c1b326c783681e")).isEqualTo(2);
        assertThat(events).containsExactly(IuUp.Event.INITIALISED);
    }

    /** TS 25.415 6.5.2.2, 6.5.3.2, 6.5.4.2 and 6.5.5.2. */
    @ParameterizedTest
    @CsvSource({"0, 068051673c000300, ea0004", "1, 0380, ea0104", "2, 04, ea0204", "3, 13, ''"})
    void aCorruptedRequestIsRefusedAndNotFollowed(int procedure, String payload, String answer) {
        take(INITIALISATION);
        sent.clear();
        String pdu = request(2, 1, procedure, payload);
        take(pdu.substring(0, pdu.length() - 1) + "f");
        assertThat(sent.stream()
                        .map(nack -> nack.substring(0, 4) + nack.substring(8))
                        .collect(Collectors.joining()))
                .isEqualTo(answer);
        assertThat(events).containsExactly(IuUp.Event.INITIALISED);
        take(SPEECH);
        assertThat(frame.request()).isEqualTo(7);
    }

    /** TS 25.415 6.7.6. */
    @Test
    void anUnknownProcedureOrPduTypeIsAnsweredByAnErrorEvent() {
        take(INITIALISATION);
        take(request(2, 1, 9, "00"));
        byte[] unknown = new byte[8];
        IuUpPdu.finish(5, 0, unknown, 0, 4);
        assertThat(entity.control(unknown, 0, unknown.length)).isFalse();
        unknown[1] ^= 1;
        entity.control(unknown, 0, unknown.length);
        entity.tick(10_000);
        assertThat(sent).containsExactly("e4002400", request(0, 1, 3, "05"), request(1, 1, 3, "04"));
    }

    /** TS 26.102 8.2.3 to 8.2.5. */
    @ParameterizedTest
    @CsvSource({"FR, 36, 47, 6", "EFR, 38, 86, 5", "HR, 33, 0, 0"})
    void aSidIsCutToItsParametersAndGetsItsCodeWordBack(Codec codec, int spectrum, int levelAt, int levelBits) {
        PayloadMapping mapping = PayloadFormat.IUUP.mapping(codec).orElseThrow();
        String bits = BitStrings.noise(new Random(8), 260);
        String pdu = pack(mapping, BitStrings.traffic(codec, FrameClass.SID_UPDATE, bits), 0);
        String parameters = bits.substring(0, spectrum) + bits.substring(levelAt, levelAt + levelBits);
        assertThat(BitStrings.hex(pdu.substring(8))).isEqualTo(BitStrings.padded(parameters));

        take(mapping, pdu);
        assertThat(SidField.of(codec).errors(frame.bits())).isZero();
        assertThat(pack(mapping, frame, 0)).isEqualTo(pdu);
    }

    @Test
    void efrSpeechIsAmrAt122AndFrKeepsItsSignature() {
        take(INITIALISATION);
        take(entity.mapping(Codec.EFR), SPEECH);
        String efr = BitStrings.of(frame, 244);
        assertThat(Arrays.stream(BitStrings.table("amr_order_7"))
                        .mapToObj(s -> efr.substring(s, s + 1))
                        .collect(Collectors.joining()))
                .isEqualTo(BitStrings.hex(SPEECH.substring(8)).substring(0, 244));
        frame.start(Codec.FR, FrameClass.SPEECH_GOOD);
        assertThat(pack(PayloadFormat.IUUP.mapping(Codec.FR).orElseThrow(), frame, 0))
                .endsWith(pack(PayloadFormat.STANDARD.mapping(Codec.FR).orElseThrow(), frame, 0))
                .hasSize(2 * (4 + 33));
    }
}
