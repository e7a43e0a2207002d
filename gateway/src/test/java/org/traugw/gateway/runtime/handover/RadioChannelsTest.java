package org.traugw.gateway.runtime.handover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.RslText.AMR;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.gateway.abis.signalling.ChannelId;
import org.traugw.gateway.abis.signalling.RslEvent;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.RslText.Channel;

class RadioChannelsTest {
    private static final Channel OLD = new Channel(1, 1, 0x09, 0x4014);
    private static final Channel NEW = new Channel(1, 1, 0x0a, 0x4014);
    private static final Channel OLD_TWIN = new Channel(2, 1, 0x09, 0x4014);
    private static final Channel NEW_TWIN = new Channel(2, 1, 0x0a, 0x4014);
    private static final Channel FIRST_HALF = new Channel(1, 1, 0x13, 0x4014);
    private static final Channel SECOND_HALF = new Channel(1, 1, 0x1b, 0x4014);
    private static final Channel FOREIGN = new Channel(ScriptedBsc.ELSEWHERE, 1, 0x0a, 0x4020);
    private static final String AT_OLD = "ds/e1-1/s-2/su16-2";
    private static final String AT_NEW = "ds/e1-1/s-2/su16-4";

    private ScriptedBsc bsc = new ScriptedBsc("b");

    @AfterEach
    void close() {
        bsc.close();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 0x0f, 0x4014, false, ds/e1-1/s-3/su16-6",
        "1, 2, 0x09, 0x4016, false, ds/e1-1/s-4/su16-2",
        "1, 2, 0x09, 0xf045, false, ds/e1-1/s-4/su16-2",
        "1, 1, 0x14, 0x4014, false, ds/e1-1/s-3/su8-0",
        "2, 1, 0x09, 0x4014, true, ds/e1-2/s-2/su16-2",
        "2, 1, 0x1e, 0xf045, true, ds/e1-2/s-3/su8-5"
    })
    void aCallMovesWhenItsMobileReportsAndNoSooner(
            int line, int tei, int number, int frequency, boolean handover, String expected) {
        Channel to = new Channel(line, tei, number, frequency);
        String call = bsc.call(OLD);
        bsc.command(OLD, to, handover);
        assertThat(bsc.place(call)).isEqualTo(AT_OLD);
        bsc.say(to, to.complete(handover));
        assertThat(bsc.place(call)).isEqualTo(expected);
        bsc.release(OLD);
        assertThat(bsc.place(call)).isEqualTo(expected);
        assertThat(bsc.outcomes("followed")).isOne();
        assertThat(bsc.rig.metric("rsl_ignored_messages_total")).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallStaysIfItsMobileReturnsOrSaysNothing(boolean returns) {
        String call = bsc.call(OLD);
        bsc.command(OLD, NEW_TWIN, true);
        if (returns) {
            bsc.say(OLD, OLD.failure(true));
        }
        bsc.release(NEW_TWIN);
        bsc.say(NEW_TWIN, NEW_TWIN.complete(true));
        assertThat(bsc.place(call)).isEqualTo(AT_OLD);
        assertThat(bsc.outcomes("failed")).isOne();
        assertThat(bsc.rig.metric("rsl_ignored_messages_total", "out_of_order")).isOne();

        bsc.move(OLD, NEW, false);
        assertThat(bsc.place(call)).isEqualTo(AT_NEW);
    }

    @Test
    void aCallThatGoesToACellThatIsNotCarriedIsReportedAndLeavesItsSubSlot() {
        String call = bsc.call(OLD);
        bsc.command(OLD, FOREIGN, true);
        assertThat(bsc.outcomes("not_carried")).isOne();
        assertThat(bsc.place(call)).isEqualTo(AT_OLD);
        bsc.release(OLD);
        assertThat(bsc.place(call)).isEqualTo("its handover goes to a cell that this gateway does not carry");
    }

    @ParameterizedTest
    @CsvSource({"b, 2, 0", "a, 0, 2"})
    void onlyTheCellTellsIdenticalAssignmentsApart(String secondCell, int followed, int inDoubt) {
        bsc.close();
        bsc = new ScriptedBsc(secondCell);
        String one = bsc.call(OLD);
        String other = bsc.call(OLD_TWIN);
        bsc.command(OLD, NEW, false);
        bsc.command(OLD_TWIN, NEW_TWIN, false);
        bsc.say(NEW_TWIN, NEW_TWIN.complete(false));
        bsc.say(NEW, NEW.complete(false));
        assertThat(bsc.place(one)).isEqualTo(followed > 0 ? AT_NEW : AT_OLD);
        assertThat(bsc.place(other)).isEqualTo(followed > 0 ? "ds/e1-2/s-2/su16-4" : "ds/e1-2/s-2/su16-2");
        assertThat(bsc.outcomes("followed")).isEqualTo(followed);
        assertThat(bsc.outcomes("in_doubt")).isEqualTo(inDoubt);
    }

    @Test
    void aHandoverWithAnotherReferenceIsAnotherMobiles() {
        String call = bsc.call(OLD);
        bsc.say(NEW_TWIN, NEW_TWIN.handoverActivation(AMR, 8), NEW_TWIN.ack());
        bsc.say(OLD, OLD.handoverCommand(NEW_TWIN, 7));
        bsc.say(NEW_TWIN, NEW_TWIN.complete(true));
        assertThat(bsc.place(call)).isEqualTo(AT_OLD);
    }

    @Test
    void aGapInTheFramesNumbersPutsAMoveInDoubt() {
        String call = bsc.call(OLD);
        bsc.command(OLD, NEW, false);
        for (int i = 0; i < 8; i++) {
            bsc.frame(OLD, OLD.failure(false));
        }
        bsc.say(NEW, NEW.complete(false));
        assertThat(bsc.place(call)).isEqualTo(AT_OLD);
        assertThat(bsc.outcomes("in_doubt")).isOne();
    }

    @Test
    void aNewCallOnTheVacatedChannelMovesByItself() {
        String first = bsc.call(OLD);
        bsc.move(OLD, NEW, false);
        String second = bsc.call(OLD);
        assertThat(bsc.place(second)).isEqualTo(AT_OLD);
        bsc.move(OLD, OLD_TWIN, true);
        assertThat(bsc.place(first)).isEqualTo(AT_NEW);
        assertThat(bsc.place(second)).isEqualTo("ds/e1-2/s-2/su16-2");
    }

    @Test
    void theHalvesOfATimeslotGetTheirCallsInTheOrderOfTheirMobiles() {
        bsc.assign(SECOND_HALF);
        bsc.say(FIRST_HALF, FIRST_HALF.immediateActivation(), FIRST_HALF.ack());
        bsc.say(FIRST_HALF, FIRST_HALF.modeModify(AMR), FIRST_HALF.modeModifyAck());
        assertThat(bsc.place(Mgcp.id(bsc.crcx(SECOND_HALF, Rig.MGW)))).isEqualTo("ds/e1-1/s-2/su8-7");
        assertThat(bsc.place(Mgcp.id(bsc.crcx(FIRST_HALF, Rig.MGW)))).isEqualTo("ds/e1-1/s-2/su8-6");
    }

    @Test
    void aMobileFromElsewhereDoesNotGetTheCallOfTheOtherHalf() {
        bsc.move(FOREIGN, FIRST_HALF, true);
        bsc.rig.network.run(1000);
        assertThat(bsc.place(bsc.call(SECOND_HALF))).isEqualTo("ds/e1-1/s-2/su8-7");
    }

    @Test
    void aModeCountsFromItsAcknowledgementToTheRelease() {
        bsc.say(OLD, OLD.assignmentActivation(AMR));
        assertThat(activatedCodec()).isNull();
        bsc.say(OLD, OLD.ack(), OLD.modeModify("11"));
        assertThat(activatedCodec()).isEqualTo(Codec.AMR);
        bsc.say(OLD, OLD.modeModifyAck());
        assertThat(activatedCodec()).isEqualTo(Codec.EFR);
        bsc.release(OLD);
        assertThat(activatedCodec()).isNull();
    }

    private Codec activatedCodec() {
        return bsc.rig.gateway.activatedCodec(ScriptedBsc.endpoint(OLD));
    }

    @Test
    void theNextProcessMovesAResumedCallAndKnowsItsChannelToBeInUse(@TempDir Path state) throws IOException {
        bsc.rig.resume(state);
        String moving = bsc.call(OLD);
        String left = bsc.call(OLD_TWIN);
        bsc.move(OLD, NEW, false);
        bsc.rig.keepHouse();
        bsc.close();

        bsc = new ScriptedBsc("b");
        bsc.rig.resume(state);
        assertThat(bsc.place(moving)).isEqualTo(AT_NEW);
        bsc.move(NEW, NEW_TWIN, true);
        assertThat(bsc.place(moving)).isEqualTo("ds/e1-2/s-2/su16-4");
        bsc.say(OLD_TWIN, OLD_TWIN.assignmentActivation(AMR));
        assertThat(bsc.place(left)).startsWith("its radio channel was released");
    }

    @Test
    void afterAFullQueueOnlyNewCallsAreMoved() {
        String early = bsc.call(OLD);
        CallFollower follower = bsc.rig.gateway.follower();
        Consumer<RslEvent> queue = follower.listener(1);
        for (int i = 0; i < CallFollower.MAX_QUEUED + 3; i++) {
            queue.accept(new RslEvent(RslEvent.Kind.DEACTIVATION, new ChannelId(1, 1, 0x20), 0, null, null));
        }
        follower.catchUp();
        assertThat(bsc.rig.metric("rsl_ignored_messages_total", "overflow")).isEqualTo(3);

        bsc.move(OLD, NEW, false);
        assertThat(bsc.place(early)).contains("RSL messages were lost");
        String late = bsc.call(OLD_TWIN);
        bsc.move(OLD_TWIN, NEW_TWIN, false);
        assertThat(bsc.place(late)).isEqualTo("ds/e1-2/s-2/su16-4");
    }
}
