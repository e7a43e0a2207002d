package org.traugw.gateway.channel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** A channel that opens with idle speech frames, which are the same in FR and EFR (GSM 08.60 4.6.1.3). */
class IdleSpeechTest {
    private static final String FR = "11100";
    private static final String EFR = "11010";

    /** As in 3.4 and 3.5.5, with no change of timing, BFI = 1 and SID = 0. */
    private static final String IDLE_SPEECH = "0".repeat(16) + "1" + "10000" + "000000" + "1000" + "1".repeat(288);

    private Rig rig;
    private ScriptedBts bts;

    private void start(String keys) {
        rig = new Rig(Rig.CLEARMODE.replace("[2]", "[2], trx: [{tei: 1, timeslot: 2}]") + Rig.call(keys));
        bts = new ScriptedBts(rig.network);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private void activate(Codec codec) {
        rig.gateway.activate(Endpoint.parse("ds/e1-1/s-2/su16-0"), new ChannelMode(codec, 0, Amr.UNKNOWN));
    }

    private String answer() {
        bts.send(IDLE_SPEECH.repeat(3));
        return bts.last().c(1, 5);
    }

    @ParameterizedTest
    @CsvSource({"codec: efr, 11010", "codec: fr, 11100", "payload: standard, 11100"})
    void itIsAnsweredFromTheFirstFrameInTheCodecOfItsCall(String keys, String type) {
        start(keys);
        bts.send(IDLE_SPEECH.repeat(5));
        assertThat(bts.downlink()).hasSize(5).allMatch(frame -> frame.c(1, 5).equals(type));
    }

    @Test
    void thePhoneHearsEfrBeforeItHasSaidAnything() {
        start("codec: efr");
        for (int i = 0; i < 10; i++) {
            String payload = Frames.payload(Frames.speech(Codec.EFR, i));
            rig.network.inject(Rtp.frame(110, i, payload).bytes(), Rig.MGW, Rig.CALL);
            bts.send(IDLE_SPEECH);
        }
        assertThat(bts.downlink()).map(frame -> Frames.number(frame.traffic())).containsSequence(3, 4, 5, 6);
    }

    @Test
    void anActivationComesBeforeTheCallEvenIfItIsAcknowledgedAfterTheFirstFrames() {
        start("codec: efr");
        assertThat(answer()).isEqualTo(EFR);
        activate(Codec.FR);
        assertThat(answer()).isEqualTo(FR);
        activate(Codec.EFR);
        assertThat(answer()).isEqualTo(EFR);
    }

    @ParameterizedTest
    @CsvSource({"EFR, FR, 11100", "FR, EFR, 11010"})
    void theFirstSpeechFrameSettlesItWhateverWasExpected(Codec expected, Codec running, String type) {
        start("payload: standard");
        activate(expected);
        assertThat(answer()).isNotEqualTo(type);
        bts.send(Frames.speech(running, 0, 1));
        assertThat(answer()).isEqualTo(type);
    }

    @Test
    void aModeModifyFromAmrAndTheNextCallAreGuessedAnew() {
        start("payload: standard");
        bts.send(Frames.speech(Codec.AMR, 0, 4));
        activate(Codec.EFR);
        assertThat(answer()).isEqualTo(EFR);
        bts.send(Frames.speech(Codec.FR, 0, 4));
        bts.send(ScriptedBts.IDLE.repeat(60));
        assertThat(answer()).isEqualTo(EFR);
    }
}
