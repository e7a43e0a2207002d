package org.traugw.gateway.runtime.statelog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.LinkPacket;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.testing.SimulatedNetwork;

class StateLogTest {
    private static final String TUNNEL = "line 1: the clearmode tunnel at 127.0.0.1:4000 ";
    private static final String SUB_SLOT = "line 1: ds/e1-1/s-2/su16-0 ";
    private static final String NOISE = "0011".repeat(80);

    private final Logged log = new Logged(StateLog.class);
    private final TrafficFrame speech = Frames.speech(Codec.FR, 0);
    private Rig rig;
    private ScriptedBts bts;

    private void start(String yaml) {
        rig = new Rig(yaml);
        bts = new ScriptedBts(rig.network);
        rig.network.every(
                StateLog.PERIOD_MILLIS * SimulatedNetwork.MILLI,
                () -> rig.gateway.stateLog().write(rig.network.now()));
    }

    @AfterEach
    void close() {
        log.close();
        rig.close();
    }

    @Test
    void aSoundCallIsActiveAndThenIdleAndSaysNothingBetween() {
        start(Rig.CLEARMODE);
        bts.send(ScriptedBts.IDLE.repeat(5));
        bts.send(1000, speech);
        bts.send(10, Frames.speech(Codec.EFR, 0));
        bts.send(ScriptedBts.IDLE.repeat(100));

        assertThat(log.lines())
                .containsExactly(
                        TUNNEL + "is up",
                        SUB_SLOT + "is active with fr",
                        SUB_SLOT + "is active with efr",
                        SUB_SLOT + "is idle");
    }

    @Test
    void anOutageIsToldWithItsLengthAndTheLinesName() {
        start(Rig.CLEARMODE.replace("line: 1,", "line: 1, name: Hilltop,"));
        bts.send(ScriptedBts.IDLE.repeat(5));
        rig.network.run(5050);
        bts.send(ScriptedBts.IDLE.repeat(5));

        String tunnel = TUNNEL.replace("line 1", "line 1 (Hilltop)");
        assertThat(log.lines())
                .containsExactly(tunnel + "is up", tunnel + "is silent", tunnel + "is up again after 5.0 s");
    }

    @Test
    void lostSyncItsReturnAndTheAlarmAreTold() {
        start(Rig.CLEARMODE);
        bts.send(10, speech);
        bts.send(NOISE.repeat(5));
        bts.send(10, speech);
        bts.send(NOISE.repeat(70));

        assertThat(log.lines())
                .filteredOn(line -> line.startsWith(SUB_SLOT))
                .map(line -> line.substring(SUB_SLOT.length()))
                .containsExactly(
                        "is active with fr", "has lost sync", "is active with fr", "has lost sync", "is in alarm");
    }

    @Test
    void abandonedTimeAlignmentIsTold() {
        start(Rig.CLEARMODE);
        bts.send(500, speech, control -> control.setTimeAlignment(38));

        assertThat(log.lines()).containsOnlyOnce(SUB_SLOT + "has abandoned time alignment");
    }

    @Test
    void aFlappingTunnelIsHeldBackAndItsLastStateIsStillTold() {
        start(Rig.CLEARMODE);
        for (int i = 0; i < 20; i++) {
            bts.send(ScriptedBts.IDLE.repeat(3));
            rig.network.run(300);
        }
        assertThat(log.lines()).hasSize(6);

        rig.network.run(5000);
        assertThat(log.lines())
                .hasSize(7)
                .endsWith(TUNNEL + "is silent (the last of 34 changes held back for up to 10 s)");

        bts.send(ScriptedBts.IDLE.repeat(5));
        assertThat(log.lines()).hasSize(8).last().asString().startsWith(TUNNEL + "is up again");
    }

    @Test
    void aWholeLinesSubSlotsAreSummedUpAndHideNeitherItsTunnelNorAnotherLine() {
        start(Rig.CLEARMODE);
        for (int i = 0; i < 100; i++) {
            offer(7, Endpoint.parse("ds/e1-7/s-" + (1 + i / 4) + "/su16-" + 2 * (i % 4)), "has lost sync");
        }
        offer(7, "the tunnel", "is silent");
        offer(8, Endpoint.parse("ds/e1-8/s-1/su16-0"), "is idle");
        rig.network.run(10_200);

        assertThat(log.lines())
                .hasSize(63)
                .endsWith(
                        "line 7: the tunnel is silent",
                        "line 8: ds/e1-8/s-1/su16-0 is idle",
                        "line 7: 40 changes of 40 sub-slots were held back for up to 10 s; "
                                + "their last ones: 'has lost sync' 40");
    }

    @Test
    void aFullQueueIsCounted() {
        start(Rig.CLEARMODE);
        for (int i = 0; i < 8200; i++) {
            offer(1, "the tunnel", "is up");
        }
        rig.network.run(10_200);

        assertThat(log.lines()).endsWith("8 changes of state came faster than they could be logged");
    }

    private void offer(int line, Object subject, String predicate) {
        rig.gateway.stateLog().offer(new StateChange(line, subject, predicate, null, 0));
    }

    @Test
    void aReloadInPlaceTellsNothingAnew() throws IOException {
        start(Rig.CLEARMODE);
        bts.send(10, speech);
        rig.gateway.apply(ConfigFile.parse(Rig.CLEARMODE.replace("line: 1,", "line: 1, dscp: 10,")));
        bts.send(10, speech);

        assertThat(log.lines()).containsExactlyInAnyOrder(TUNNEL + "is up", SUB_SLOT + "is active with fr");
    }

    @Test
    void aPseudowiresAlarmIsToldOnAndOff() {
        start(Rig.CLEARMODE.replace("clearmode", "cesopsn"));
        for (int i = 0; i < 300; i++) {
            String word = "%s00%04x".formatted(i >= 50 && i < 180 ? "08" : "00", i);
            rig.network.inject(HexFormat.of().parseHex(word + "55".repeat(160)), Rig.BTS, Rig.TUNNEL);
            rig.network.run(20);
        }

        String alarm = "line 1: the pseudowire's alarm for a fault of the far end's E1 (L bit) ";
        assertThat(log.lines())
                .containsExactly(TUNNEL.replace("clearmode", "cesopsn") + "is up", alarm + "is on", alarm + "is off");
    }

    @Test
    void theSignallingLinkIsFollowedUpAndDown() {
        start("signalling:\n" + Rig.CLEARMODE.replace("clearmode,", "cesopsn, lapd: [1],"));
        List<byte[]> welcomes = rig.network.listen(7000);
        for (int i = 0; i < 20; i++) {
            int echo = i == 0 ? 0 : LinkPacket.parse(welcomes.get(i - 1)).clock();
            List<String> hello = List.of(i < 10 ? "1:00" : "1:01");
            rig.network.inject(new LinkPacket(LinkPacket.HELLO, 0, echo, hello).bytes(), 7000, 2429);
            rig.network.run(50);
        }
        rig.network.run(2000);

        assertThat(log.lines())
                .containsExactly(
                        "line 1: the signalling link has a bsc-link, but no osmo-bsc",
                        "line 1: the signalling link is up",
                        "line 1: the signalling link has no bsc-link");
    }
}
