package org.traugw.gateway.channel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.ScriptedBts;

/** GSM 08.60 4.6.1 on the wire: which bits each order adds to the downlink. */
class AlignmentTest {
    private final Rig rig = new Rig(Rig.CLEARMODE + Rig.call(""));
    private final ScriptedBts bts = new ScriptedBts(rig.network);
    private final List<byte[]> mgw = rig.network.listen(Rig.MGW);
    private final TrafficFrame speech = Frames.speech(Codec.FR, 1);
    private final TrafficFrame noData = Frames.amr(FrameClass.NO_DATA, 2, 2);

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({
        // Initial: the whole range, and only delays
        "3, 10, 001010:400",
        "3, 39, 100111:632",
        "3, 62, 111110:324",
        "3, 63, 100111:632",
        // Static: one step of 250 µs
        "50, 10, 111110:324",
        "50, 62, 111110:324",
        "50, 63, 111111:316"
    })
    void anOrderIsEchoedAndFollowedByItsTBits(int framesBefore, int order, String adjustment) {
        bts.send(framesBefore, speech);
        bts.send(1, speech, control -> control.setTimeAlignment(order));
        bts.send(5, speech);

        assertThat(bts.adjustments()).containsExactly(adjustment);
    }

    @Test
    void reservedAndTfoCodesChangeNothing() {
        for (int code = 40; code <= 60; code++) {
            int order = code;
            bts.send(2, noData, control -> control.setTimeAlignment(order));
        }

        assertThat(bts.downlink()).hasSize(42).allMatch(frame -> frame.c(6, 11).equals("000000"));
        assertThat(bts.adjustments()).isEmpty();
    }

    @Test
    void theExtensionAddsStepsOf125Microseconds() {
        bts.send(1, noData, control -> {
            control.setTimeAlignment(2);
            control.setTimeAlignmentExtension(3);
        });
        bts.send(5, noData);

        assertThat(bts.adjustments()).containsExactly("000010:342");
    }

    @Test
    void aJumpOfTheUplinkIsAHandoverWhichReopensTheWholeRange() {
        bts.send(50, speech);
        bts.send("1".repeat(100));
        bts.send(3, speech);
        bts.send(1, speech, control -> control.setTimeAlignment(12));
        bts.send(5, speech);

        assertThat(rig.events("handover")).isOne();
        assertThat(bts.adjustments()).containsExactly("001100:416");
    }

    @Test
    void aBtsThatAlwaysAsksForTheSameIsGivenUpOn() {
        bts.send(500, speech, control -> control.setTimeAlignment(38));

        assertThat(bts.adjustments()).hasSize(3);
        assertThat(rig.events("time_alignment_abandoned")).isOne();
        assertThat(rig.metric("time_alignment_subslots", "abandoned")).isOne();
        assertThat(mgw).hasSize(500);
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void phaseAlignmentSendsTheIndicationTwice(boolean byCommand) {
        bts.send(4, noData);
        bts.send(1, noData, control -> {
            control.setTimeAlignment(byCommand ? Control.PAC : 0);
            control.setPhaseAlignment(!byCommand);
        });
        bts.send(5, noData);

        assertThat(String.join("", bts.downlink().stream().map(f -> f.c(12, 12)).toList()))
                .isEqualTo("0101001010");
    }
}
