package org.traugw.gateway.tools.sim.nokia;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.tools.sim.nokia.ScriptedBsc.OML;
import static org.traugw.gateway.tools.sim.nokia.ScriptedBsc.RSL;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.lapd.DChannel;
import org.traugw.gateway.tools.sim.mobile.Air;
import org.traugw.gateway.tools.sim.mobile.Mobile;

/** A mobile that starts on timeslot 1 of the northern cell, as a BSC sees its assignments and handovers on RSL. */
class MovingMobileTest {
    private static final String FR = "060400010801";
    private static final String BACK_ON_THE_OLD_CHANNEL = "020601090200";
    private static final String ASSIGNMENT_FAILURE = "0202010902000b0003062f01";
    private static final String HANDOVER_FAILURE = "0202010902000b0003062801";

    /** It names the southern cell, its timeslot 2 with MAIO 1 and HSN 5, and the reference 7. */
    private static final String HANDOVER_COMMAND = "062b3e140af045070e";

    private long now;
    private final Air air = new Air(() -> now);
    private final Site north = new Site(10);
    private final Site south = new Site(20);
    private final Mobile mobile = new Mobile("001010000000001", north.bts, air);

    @BeforeEach
    void takeAChannel() {
        north.bringUp();
        south.bringUp();
        mobile.switchOn();
        north.activate("082101090300" + FR);
        mobile.assigned(HexFormat.of().parseHex("063f0009e00a01"));
        pass(50);
        assertThat(north.bsc.takeHeard()).singleElement().asString().startsWith(BACK_ON_THE_OLD_CHANNEL + "0b");
    }

    @Test
    void anAssignmentIsCompletedOnTheNewChannel() {
        north.activate("0821010f0301" + FR);
        command("062e0fe00a0e");

        assertThat(north.bsc.takeHeard()).containsExactly("0206010f0200", "0202010f02000b0003062900");
        assertThat(north.bts.speechOf(mobile).map(SpeechPath::radioTimeslot)).contains(7);
        assertThat(mobile.link().lastBreak()).isEqualTo(100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"062e0ee00a0e", "062e0fe00b0e", "062e0fe0140e"})
    void anAssignmentFailsUnlessItNamesAnActiveChannelOfTheSameCell(String command) {
        north.activate("0821010f0301" + FR);
        south.activate("0821010f0301" + FR);
        command(command);

        assertThat(north.bsc.takeHeard()).containsExactly(BACK_ON_THE_OLD_CHANNEL, ASSIGNMENT_FAILURE);
        assertThat(south.bsc.takeHeard()).isEmpty();
        assertThat(north.bts.speechOf(mobile).map(SpeechPath::radioTimeslot)).contains(1);
    }

    @Test
    void aHandoverIsDetectedAndThenCompleted() {
        activateForHandover();
        command(HANDOVER_COMMAND);

        assertThat(south.bsc.takeHeard()).containsExactly("0827010a1100", "0206010a0200", "0202010a02000b0003062c00");
        assertThat(north.bsc.takeHeard()).isEmpty();
        assertThat(north.bts.speechOf(mobile)).isEmpty();
        assertThat(south.bts.speechOf(mobile).map(SpeechPath::radioTimeslot)).contains(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"062b3e150af045070e", "062b3e140af005070e", "062b3e140af045080e"})
    void aHandoverFailsWithAWrongCellHoppingOrReference(String command) {
        activateForHandover();
        command(command);

        assertThat(south.bsc.takeHeard()).isEmpty();
        assertThat(north.bsc.takeHeard()).containsExactly(BACK_ON_THE_OLD_CHANNEL, HANDOVER_FAILURE);
    }

    @Test
    void aHandoverCanFailAfterTheNewCellHasHeardTheMobile() {
        activateForHandover();
        mobile.link().failNextMove();
        command(HANDOVER_COMMAND);

        assertThat(south.bsc.takeHeard()).containsExactly("0827010a1100", "0206010a0200");
        assertThat(north.bsc.takeHeard()).containsExactly(BACK_ON_THE_OLD_CHANNEL, HANDOVER_FAILURE);
        assertThat(south.bts.speechOf(mobile)).isEmpty();
        assertThat(north.bts.speechOf(mobile)).isPresent();
        assertThat(mobile.link().lastBreak()).isEqualTo(200);
    }

    @Test
    void aMobileIsOnNoChannelWhileItMoves() {
        activateForHandover();
        north.send(HANDOVER_COMMAND);
        pass(90);

        assertThat(north.bts.speechOf(mobile)).isEmpty();
        assertThat(south.bts.speechOf(mobile)).isEmpty();
    }

    @Test
    void aMobileIsLostWhenItsOldChannelHasGoneToo() {
        north.send(HANDOVER_COMMAND);
        north.bsc.send(RSL, "082e0109");
        pass(250);

        assertThat(north.bsc.takeHeard()).containsExactly("08330109");
        assertThat(mobile.isIdle()).isTrue();
    }

    private void activateForHandover() {
        south.activate("0821010a0302" + FR + "0506640af04572000907");
    }

    private void command(String message) {
        north.send(message);
        pass(250);
    }

    private void pass(int millis) {
        for (int i = 0; i < millis; i++) {
            now++;
            air.tick();
            north.tick();
            south.tick();
        }
    }

    private final class Site {
        final ScriptedBsc bsc = new ScriptedBsc();
        final DChannel signalling = new DChannel(() -> now);
        final NokiaBts bts;

        Site(int arfcn) {
            List<BtsTimeslot> traffic = List.of(new BtsTimeslot(), new BtsTimeslot());
            bts = new NokiaBts(
                    () -> now, signalling, 1, List.of(new Transceiver.Wiring(arfcn, signalling, 1, traffic)));
            air.add(bts);
        }

        void bringUp() {
            bsc.establish(OML);
            pass(50);
            bsc.send(OML, "8080000480000001");
            pass(100);
            bsc.establish(RSL);
            bsc.send(RSL, "1041");
            pass(100);
            bsc.takeHeard();
        }

        void activate(String activation) {
            bsc.send(RSL, activation);
            pass(50);
            assertThat(bsc.takeHeard()).last().asString().startsWith("0822");
        }

        /** Sends the mobile a message on its first channel. */
        void send(String message) {
            bsc.send(RSL, "0301010902000b%04x%s".formatted(message.length() / 2, message));
        }

        void tick() {
            bsc.exchange(signalling);
            signalling.tick();
            bts.tick();
        }
    }
}
