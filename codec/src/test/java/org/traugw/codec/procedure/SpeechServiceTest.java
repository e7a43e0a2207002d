package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.fixedFrame;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.number;
import static org.traugw.codec.BitStrings.sidField;
import static org.traugw.codec.BitStrings.speechBits;
import static org.traugw.codec.BitStrings.traffic;
import static org.traugw.codec.BitStrings.with;
import static org.traugw.codec.BitStrings.withSidCodeWord;
import static org.traugw.codec.Codec.EFR;
import static org.traugw.codec.Codec.FR;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.FrameClass.IDLE;
import static org.traugw.codec.FrameClass.NO_DATA;
import static org.traugw.codec.FrameClass.SID_INVALID;
import static org.traugw.codec.FrameClass.SID_UPDATE;
import static org.traugw.codec.FrameClass.SPEECH_BAD;
import static org.traugw.codec.FrameClass.SPEECH_GOOD;
import static org.traugw.codec.frame.Integrity.INTACT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.procedure.Service.Outcome;

/** The downlink of FR and EFR when there is no good frame (GSM 06.11, 06.12, 06.31 and their EFR counterparts). */
class SpeechServiceTest {
    // Where each subframe has FR's Xmaxc (RFC 3551 table 2), and EFR's two gains (table 5).
    private static final int[] XMAXC = {47, 103, 159, 215};
    private static final int[] PITCH_GAINS = {47, 97, 150, 200};
    private static final int[] FIXED_GAINS = {86, 136, 189, 239};

    private final Random random = new Random(611);
    private Codec codec = FR;
    private Service service = Service.of(FR, ServiceOptions.DEFAULT);

    private record Sent(Outcome outcome, FrameClass frameClass, String bits) {}

    private void start(Codec codec, boolean dtxd) {
        this.codec = codec;
        service = Service.of(codec, ServiceOptions.DEFAULT);
        signal(true, dtxd);
    }

    private void signal(boolean valid, boolean dtxd) {
        TrafficFrame uplink = traffic(codec, SPEECH_GOOD, "");
        uplink.control().setValid(valid);
        uplink.control().setDtxd(dtxd);
        service.uplink(uplink);
    }

    private Sent send(FrameClass frameClass, String bits) {
        TrafficFrame frame = traffic(codec, frameClass, bits);
        Outcome outcome = service.downlink(frame);
        return new Sent(outcome, frame.frameClass(), BitStrings.of(frame, speechBits(codec)));
    }

    private List<Sent> gap(int frames) {
        return Stream.generate(() -> send(NO_DATA, "")).limit(frames).toList();
    }

    private Sent silence() {
        return new Sent(
                Outcome.IDLE,
                SPEECH_GOOD,
                fixedFrame(codec == FR ? "fr_silence" : "efr_homing").substring(4));
    }

    /** Returns random parameters with every gain at its highest. */
    private String loud() {
        String bits = noise(random, speechBits(codec));
        for (int i = 0; i < 4; i++) {
            bits = codec == FR
                    ? with(with(bits, XMAXC[i] - 4, "11"), XMAXC[i], "111111")
                    : with(with(bits, PITCH_GAINS[i], "1111"), FIXED_GAINS[i], "11111");
        }
        return bits;
    }

    private static int[] values(Sent sent, int[] places, int offset, int width) {
        return Arrays.stream(places)
                .map(at -> number(sent.bits(), at + offset, width))
                .toArray();
    }

    private int level(Sent sent) {
        return Arrays.stream(codec == FR ? values(sent, XMAXC, 0, 6) : values(sent, FIXED_GAINS, 0, 5))
                .max()
                .orElseThrow();
    }

    private long codeWordErrors(Sent sent) {
        return Arrays.stream(sidField(codec))
                .filter(at -> sent.bits().charAt(at) == (codec == FR ? '1' : '0'))
                .count();
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR"})
    void fillFramesAreNotThemselvesInvalid(Codec codec) {
        start(codec, true);
        assertThat(gap(100)).containsOnly(silence());
        assertThat(codeWordErrors(silence())).isGreaterThanOrEqualTo(16);

        TrafficFrame frame = traffic(codec, NO_DATA, "");
        service.downlink(frame);
        TrauFrame line = new TrauFrame(Rate.KBIT_16);
        new FrameEncoder(Rate.KBIT_16, DOWNLINK).encode(frame, line);
        assertThat(new FrameDecoder(Rate.KBIT_16, DOWNLINK).decode(line, frame)).isEqualTo(INTACT);
        assertThat(frame.frameClass()).isEqualTo(SPEECH_GOOD);
    }

    @Test
    void silenceCanBeIdleSpeechFrames() {
        service = Service.of(FR, ServiceOptions.DEFAULT.withIdleSpeechFrames(true));
        assertThat(gap(2)).extracting(Sent::frameClass).containsOnly(IDLE);
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR"})
    void lostSpeechFadesToSilenceWithin320MillisecondsAndGoodSpeechPassesAtOnce(Codec codec) {
        start(codec, false);
        for (int round = 0; round < 2; round++) {
            String speech = loud();
            assertThat(send(SPEECH_GOOD, speech)).isEqualTo(new Sent(Outcome.PASSED, SPEECH_GOOD, speech));
            List<Sent> gap = gap(200);
            assertThat(gap.subList(16, 200)).containsOnly(silence());
            assertThat(gap.stream().takeWhile(sent -> sent.outcome() == Outcome.SUBSTITUTED))
                    .hasSizeGreaterThan(3)
                    .doesNotHaveDuplicates()
                    .allMatch(sent -> sent.frameClass() == SPEECH_GOOD && codeWordErrors(sent) >= 16)
                    .extracting(this::level)
                    .isSortedAccordingTo(Comparator.reverseOrder());
        }
    }

    @Test
    void frRepeatsOnceAndThenLowersXmaxcByFourWithADecayingPredictor() {
        String speech = loud();
        send(SPEECH_GOOD, speech);
        assertThat(send(SPEECH_BAD, loud()).bits()).isEqualTo(speech);
        for (int xmaxc = 59; xmaxc > 0; xmaxc -= 4) {
            Sent sent = send(NO_DATA, "");
            assertThat(sent.bits()).startsWith(speech.substring(0, 36));
            assertThat(values(sent, XMAXC, 0, 6)).containsOnly(xmaxc);
            assertThat(values(sent, XMAXC, -4, 2)).doesNotContain(3);
        }
    }

    /** Decoded, repeated LSF residuals or gains above 1 swell to far above the speech that they follow. */
    @Test
    void efrRepeatsNothingThatTheDecoderWouldPileUp() {
        start(EFR, false);
        send(SPEECH_GOOD, with(loud(), FIXED_GAINS[1], binary(9, 5)));
        List<Sent> madeUp = new ArrayList<>(gap(3));
        assertThat(madeUp).allMatch(sent -> level(sent) <= 9);
        send(SPEECH_GOOD, loud());
        madeUp.add(send(SID_UPDATE, withSidCodeWord(EFR, loud())));
        assertThat(madeUp).allSatisfy(sent -> {
            assertThat(sent.bits()).startsWith(silence().bits().substring(0, 38));
            assertThat(Arrays.stream(values(sent, PITCH_GAINS, 0, 4))).allMatch(index -> index <= 7);
            assertThat(level(sent)).isLessThanOrEqualTo(11);
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR"})
    void withDtxdEveryFrameOfAPauseIsASidUntilTheSecondLostOneMutesIt(Codec codec) {
        start(codec, true);
        signal(false, false);
        Sent sid = send(SID_UPDATE, withSidCodeWord(codec, loud()));
        List<Sent> pause = gap(100);
        assertThat(sid.frameClass()).isEqualTo(SID_UPDATE);
        assertThat(pause.subList(0, 47)).allMatch(sent -> level(sent) == level(sid));
        assertThat(pause.subList(0, 55)).allMatch(sent -> sent.frameClass() == SID_UPDATE && codeWordErrors(sent) == 0);
        assertThat(level(pause.get(47))).isLessThan(level(sid));
        assertThat(pause.subList(47 + 16, 100)).containsOnly(silence());
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR"})
    void withoutDtxdAPauseIsFreshNoiseInSpeechFrames(Codec codec) {
        start(codec, false);
        send(SPEECH_GOOD, loud());
        List<Sent> pause = new ArrayList<>(List.of(send(SID_UPDATE, withSidCodeWord(codec, loud()))));
        pause.addAll(gap(47));
        assertThat(pause)
                .doesNotHaveDuplicates()
                .allMatch(sent -> sent.outcome() == Outcome.COMFORT_NOISE && sent.frameClass() == SPEECH_GOOD)
                .allMatch(sent -> codeWordErrors(sent) >= 16);
        assertThat(gap(30).subList(16, 30)).containsOnly(silence());
    }

    @Test
    void frComfortNoiseHasTheParametersOfGsm0612() {
        String sid = withSidCodeWord(FR, with(loud(), XMAXC[3], binary(5, 6)));
        send(SID_UPDATE, sid);
        assertThat(gap(20)).allSatisfy(sent -> {
            assertThat(sent.bits()).startsWith(sid.substring(0, 36));
            assertThat(values(sent, XMAXC, -11, 7)).containsExactly(40, 120, 40, 120);
            assertThat(values(sent, XMAXC, -4, 2)).containsOnly(0);
            assertThat(values(sent, XMAXC, 0, 6)).containsOnly(5);
            for (int pulse = 0; pulse < 13; pulse++) {
                assertThat(values(sent, XMAXC, 6 + 3 * pulse, 3)).doesNotContain(0, 7);
            }
        });
    }

    @Test
    void anInvalidSidProlongsThePauseWithTheLastValidOne() {
        start(FR, true);
        send(SID_UPDATE, withSidCodeWord(FR, loud()));
        Sent repeated = gap(40).get(0);
        assertThat(send(SID_INVALID, loud())).isEqualTo(repeated);
        assertThat(gap(47)).containsOnly(repeated);
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR", "HR"})
    void anInvalidSidAfterSpeechOrSilenceStandsForTheLastValidOneUnmuted(Codec codec) {
        start(codec, true);
        assertThat(send(SID_INVALID, "").outcome()).isEqualTo(Outcome.IDLE);
        send(SID_UPDATE, "1".repeat(speechBits(codec)));
        Sent valid = gap(100).get(0);
        assertThat(valid.frameClass()).isEqualTo(SID_UPDATE);
        assertThat(send(SID_INVALID, "")).isEqualTo(valid);
        send(SPEECH_GOOD, noise(random, speechBits(codec)));
        assertThat(send(SID_INVALID, "")).isEqualTo(valid);
        assertThat(gap(47)).containsOnly(valid);
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "HR"})
    void anInvalidSidWithNoValidOneBeforeTakesTheSpectrumOfTheLastSpeech(Codec codec) {
        start(codec, true);
        String speech = noise(random, speechBits(codec));
        send(SPEECH_GOOD, speech);
        Sent sid = send(SID_INVALID, "");
        assertThat(sid.frameClass()).isEqualTo(SID_UPDATE);
        assertThat(sid.bits()).startsWith(speech.substring(0, 33));
        assertThat(gap(47)).containsOnly(sid);
    }

    @Test
    void dtxdMayChangeDuringAPause() {
        start(FR, true);
        send(SID_UPDATE, withSidCodeWord(FR, loud()));
        signal(true, false);
        assertThat(send(NO_DATA, "").frameClass()).isEqualTo(SPEECH_GOOD);
    }
}
