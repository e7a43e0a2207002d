package org.traugw.gateway.channel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork.Path;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;

/** Time and phase alignment with a CCU that measures the downlink and orders what it needs. */
class ClosedLoopTest {
    @ParameterizedTest(name = "{0}, speaking: {1}")
    @CsvSource({"FR, true", "EFR, false", "AMR, true", "AMR, false"})
    void alignmentSettlesWithinTwoSecondsFromEveryPhaseAndStays(Codec codec, boolean speaking) {
        for (int roundTrip : new int[] {0, 30, 110, 200}) {
            // The phase of AMR's RIF makes 40 ms of it.
            for (int phase = 0; phase < (codec == Codec.AMR ? 320 : 160); phase += 4) {
                try (Rig rig = new Rig(Rig.CLEARMODE)) {
                    List<Ccu> ccus = start(rig, codec, speaking, phase, roundTrip);
                    String what = "round trip " + roundTrip + " ms, phases from " + phase;

                    rig.network.run(1980);
                    for (int i = 0; i < 100; i++) {
                        assertThat(ccus).as(what).allMatch(ccu -> ccu.timing().isAligned());
                        rig.network.run(20);
                    }
                    assertThat(ccus).as(what).noneMatch(ccu -> ccu.hasFailed() || ccu.invalidFrames() > 0);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0", "200"})
    void hrAt8KbitsIsAlignedByOneCompoundRequestFromEveryPhase(int roundTrip) {
        for (int phase = 0; phase < 160; phase += 4) {
            try (Rig rig = new Rig(Rig.CLEARMODE)) {
                List<Ccu> ccus = start(rig, Rate.KBIT_8, Codec.HR, true, phase, roundTrip);

                // This is less than Tta, so no CCU has asked twice.
                rig.network.run(2 * roundTrip + 500);
                for (int i = 0; i < 75; i++) {
                    assertThat(ccus)
                            .as("phases from %d", phase)
                            .allMatch(ccu -> Math.abs(ccu.timing().error()) <= 1
                                    && ccu.timing().isAligned());
                    rig.network.run(20);
                }
                assertThat(ccus).noneMatch(ccu -> ccu.hasFailed() || ccu.invalidFrames() > 0);
            }
        }
    }

    @Test
    void aHandoverIsAlignedAgain() {
        try (Rig rig = new Rig(Rig.CLEARMODE)) {
            List<Ccu> ccus = start(rig, Codec.AMR, true, 17, 200);
            rig.network.run(3000);

            for (int i = 0; i < 4; i++) {
                ccus.get(i).handOver(20 + 37 * i);
            }
            rig.network.run(1980);

            assertThat(ccus).allMatch(ccu -> ccu.timing().isAligned() && !ccu.hasFailed());
            assertThat(rig.events("handover")).isEqualTo(4);
        }
    }

    @Test
    void theStandardsWaitAloneWouldNotSettleOverALongTunnel() {
        try (Rig rig = new Rig(Rig.CLEARMODE.replace("}", ", round-trip-ms: 0}"))) {
            List<Ccu> ccus = start(rig, Codec.FR, true, 50, 400);

            rig.network.run(4000);

            assertThat(ccus).noneMatch(ccu -> ccu.timing().isAligned());
        }
    }

    @Test
    void theCcuGivesUpOnATrauThatDoesNotAnswerOrCannotHear() {
        for (int cut : new int[] {Rig.BTS, Rig.TUNNEL}) {
            try (Rig rig = new Rig(Rig.CLEARMODE)) {
                List<Ccu> ccus = start(rig, Codec.EFR, true, 0, 0);
                rig.network.run(1000);

                rig.network.toward(cut, Path.cut());
                rig.network.run(900);
                assertThat(ccus).noneMatch(Ccu::hasFailed);
                rig.network.run(900);
                assertThat(ccus).allMatch(Ccu::hasFailed);
            }
        }
    }

    /** Starts four CCUs, with four consecutive phases. */
    private static List<Ccu> start(Rig rig, Codec codec, boolean speaking, int phase, int roundTrip) {
        return start(rig, Rate.KBIT_16, codec, speaking, phase, roundTrip);
    }

    private static List<Ccu> start(Rig rig, Rate rate, Codec codec, boolean speaking, int phase, int roundTrip) {
        rig.network.toward(Rig.TUNNEL, Path.delayed(roundTrip / 2));
        rig.network.toward(Rig.BTS, Path.delayed(roundTrip / 2));
        SimulatedBts bts = new SimulatedBts(rig.network, 0);
        List<Ccu> ccus = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            SampleChecker checker = new SampleChecker(Frames.speech(codec, 0, 2));
            checker.play(speaking ? Integer.MAX_VALUE : 0);
            ccus.add(new Ccu(new SubSlot(rate, 2 * i), phase + i, checker.facing(checker)));
            bts.timeslot.activate(ccus.get(i));
        }
        return ccus;
    }
}
