package org.traugw.gateway.runtime.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedNetwork.Path;
import org.traugw.gateway.tools.sim.Samples;

/** What the record says of calls whose damage is known. The expected MOS values are worked by hand from G.107's formulas. */
class CallRecordTest {
    @ParameterizedTest
    @CsvSource({"FR, 3.74", "EFR, 4.29", "AMR, 4.29", "HR, 3.61"})
    void aSoundCallHasItsCodecsCleanMos(Codec codec, double mos) {
        try (RecordedCall call = new RecordedCall(codec)) {
            call.network.run(60_000);
            CallRecord record = call.end();

            assertThat(record.verdict()).isEqualTo("no fault found");
            assertThat(record.troubled()).isFalse();
            assertThat(record.damage()).isNull();
            assertThat(List.of(record.uplink(), record.downlink())).allSatisfy(speech -> {
                assertThat(speech.frames()).isCloseTo(3000, within(10L));
                assertThat(speech.cleanMos()).isEqualTo(mos);
                assertThat(speech.mos()).isCloseTo(mos, within(0.02));
            });
            assertThat(call.rig.metric("call_mos_count", codec.toString())).isEqualTo(2);
            assertThat(call.rig.metric("call_mos_bucket", codec.toString(), "3.5"))
                    .isZero();
            assertThat(call.rig.metric("call_mos_bucket", codec.toString(), "3.7"))
                    .isEqualTo(mos < 3.7 ? 2 : 0);
        }
    }

    @Test
    void twoPercentOfBadFramesFromThePhoneAreTheRadios() {
        try (RecordedCall call = new RecordedCall(Codec.EFR)) {
            call.phone = number -> number % 50 == 25 ? null : Frames.speech(Codec.EFR, number);
            call.network.run(20_000);
            CallRecord record = call.end();

            assertThat(record.uplink().damage()).isEqualTo(new CallRecord.Damage(20, 0, 0));
            assertThat(record.uplink().longestGapMs()).isEqualTo(20);
            assertThat(record.uplink().mos()).isCloseTo(3.74, within(0.011));
            assertThat(record.damage()).isEqualTo("radio");
            assertThat(record.verdict())
                    .isEqualTo("far end missed 2.0% of the speech, lost on the radio link (MOS 3.7 of 4.3)");
        }
    }

    @Test
    void theSameLossInBurstsCostsMore() {
        try (RecordedCall call = new RecordedCall(Codec.EFR)) {
            call.phone = number -> number % 250 / 5 == 25 ? null : Frames.speech(Codec.EFR, number);
            call.network.run(20_000);

            // BurstR = 5 * 0.98, so Ie,eff = 5 + 90 * 2 / (2 / 4.9 + 10) = 22.3.
            assertThat(call.end().uplink().mos()).isCloseTo(3.64, within(0.011));
        }
    }

    @Test
    void amrIsRatedByTheModesThatItRanIn() {
        try (RecordedCall call = new RecordedCall(Codec.AMR)) {
            call.mgw = number -> Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, 0, 7));
            call.network.run(5000);
            CallRecord record = call.end();

            assertThat(record.downlink().cleanMos()).isEqualTo(3.61);
            assertThat(record.uplink().cleanMos()).isEqualTo(4.29);
        }
    }

    @ParameterizedTest
    @CsvSource({"FR, 4000, tunnel", "AMR, 4000, tunnel", "FR, 16000, core", "AMR, 16000, core"})
    void anOutageIsTheLongestGapWithItsTimeAndPlace(Codec codec, int port, String place) {
        try (RecordedCall call = new RecordedCall(codec)) {
            call.network.run(5000);
            call.disturb(port, Path.cut(), 3000);
            call.network.run(7000);
            CallRecord record = call.end();

            CallRecord.Speech speech = port == Rig.TUNNEL ? record.uplink() : record.downlink();
            assertThat(record.damage()).isEqualTo(place);
            assertThat(speech.longestGapMs()).isCloseTo(3000, within(100L));
            assertThat(speech.concealedPercent()).isCloseTo(20, within(1.0));
            assertThat(Duration.between(Instant.parse(speech.longestGapAt()), Instant.parse(record.ended()))
                            .toMillis())
                    .isCloseTo(10_000, within(200L));
            assertThat(record.verdict()).containsPattern("with a gap of (2.9|3.0) s");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5000, 40_000})
    void aTunnelThatNeverComesBackIsAGapToo(int millis) {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            call.network.run(5000);
            call.disturb(Rig.TUNNEL, Path.cut(), millis);
            CallRecord record = call.end();

            // The last 500 ms of a silent tunnel are still awaited, and after 30 s the channel is released.
            assertThat(record.uplink().longestGapMs()).isCloseTo(Math.min(millis - 500, 30_000), within(100L));
            assertThat(record.damage()).isEqualTo("tunnel");
        }
    }

    @ParameterizedTest
    @CsvSource({"1, true", "2, true", "3, true", "4, false", "5, false"})
    void aSpellOfJitterShowsThoughTheCallEndsInCalm(long seed, boolean likeFrames) {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            call.mgw = number -> Frames.payload(Frames.speech(Codec.FR, likeFrames ? 0 : number));
            call.network.run(1000);
            call.disturb(RecordedCall.PORT, Path.bad(seed, 0, 0, 400), 8000);
            call.network.run(5000);
            CallRecord record = call.end();

            assertThat(record.jitterMs()).isLessThan(1);
            assertThat(record.worstJitterMs()).isGreaterThan(100);
            assertThat(record.downlink().mos()).isLessThan(2.5);
            assertThat(record.damage()).isEqualTo("core");
            assertThat(record.packetsLost()).isZero();
            assertThat(record.counts())
                    .as("no packet was lost or sent twice")
                    .containsKey("downlink_late")
                    .doesNotContainKeys("downlink_duplicate", "rtp_lost_downlink");
        }
    }

    @Test
    void theTwoCountsOfLostPacketsAgreeWhateverFollowsTheLoss() {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            call.network.run(1000);
            call.disturb(RecordedCall.PORT, Path.cut(), 160);
            call.network.run(10_000);
            call.disturb(RecordedCall.PORT, () -> new long[2], 400);
            call.network.run(100);
            CallRecord record = call.end();

            assertThat(record.packetsLost()).isEqualTo(8);
            assertThat(record.counts()).containsEntry("rtp_lost_downlink", 8L).containsEntry("downlink_duplicate", 20L);
        }
    }

    @Test
    void packetsOfAnotherTypeAreReceivedButAreNoSpeech() {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            call.payloadType = 99;
            call.network.run(1000);
            CallRecord record = call.end();

            assertThat(record.packetsReceived())
                    .isEqualTo(50)
                    .isEqualTo(record.counts().get("rtp_received"));
            assertThat(record.downlink().mos()).isNull();
            assertThat(record.downlink().concealedPercent()).isNull();
            assertThat(record.verdict()).isEqualTo("no speech from the far end");
            assertThat(call.rig.metric("call_mos_count", "downlink")).isZero();
        }
    }

    @Test
    void speechThatIsRefusedForItsSourceIsLostToTheMobile() {
        try (RecordedCall call = new RecordedCall(Codec.EFR)) {
            call.network.run(10_000);
            call.mgwPort += 2;
            call.network.run(10_000);

            CallRecord.Speech heard = call.end().downlink();
            assertThat(heard.concealedPercent()).isBetween(48.0, 52.0);
            assertThat(heard.mos()).isLessThan(2.0);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR", "AMR"})
    void pausesRingingAnAnnouncementAndTheReleaseAreNoLoss(Codec codec) {
        try (RecordedCall call = new RecordedCall(codec)) {
            TrafficFrame sid = codec == Codec.AMR ? Frames.amr(FrameClass.SID_UPDATE, 7, 7) : Frames.sid(codec);
            // The phone arrives late. Both then talk for a second in every three.
            call.phone = number -> number < 150
                    ? null
                    : number % 150 < 50 ? Frames.speech(codec, number) : number % 150 % 24 == 2 ? sid : null;
            call.mgw = number -> number % 150 < 50
                    ? Frames.payload(Frames.speech(codec, number))
                    : number % 150 % 24 == 2 ? Frames.payload(sid) : null;
            call.network.run(30_500);
            // The far end falls silent without a SID, is heard again, and hangs up long before the phone does.
            call.mgw = number -> null;
            call.network.run(5000);
            call.mgw = number -> Frames.payload(Frames.speech(codec, number));
            call.network.run(1000);
            call.mgw = number -> null;
            call.network.run(9000);
            call.phone = number -> null;
            call.network.run(1500);
            CallRecord record = call.end();

            assertThat(record.verdict()).isEqualTo("no fault found");
            assertThat(record.uplink().concealedPercent()).isZero();
            assertThat(record.uplink().frames()).isCloseTo(14 * 50 + 25, within(5L));
            assertThat(record.downlink().damage().core())
                    .as("while the BTS aligns")
                    .isLessThanOrEqualTo(2);
            assertThat(record.downlink().frames()).isCloseTo(11 * 50 + 25, within(10L));
        }
    }

    @Test
    void whatIsNotPassedOnDuringAHoldIsNoLoss() {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            call.network.run(2000);
            call.setMode(ConnectionMode.INACTIVE);
            call.phone = number -> null;
            call.network.run(10_000);
            call.setMode(ConnectionMode.SENDRECV);
            call.phone = number -> Frames.speech(Codec.FR, number);
            call.network.run(2000);
            CallRecord record = call.end();

            assertThat(record.uplink().frames()).isCloseTo(200, within(5L));
            assertThat(record.downlink().frames()).isCloseTo(200, within(5L));
            assertThat(record.verdict()).isEqualTo("no fault found");
        }
    }

    @Test
    void lossOnTheWayToTheMgwIsKnownFromItsReports() throws IOException {
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call("codec: efr"))) {
            SimulatedCall call = new SimulatedCall(
                    rig,
                    new SubSlot(Rate.KBIT_16, 0),
                    Frames.speech(Codec.EFR, 0, 100),
                    PayloadFormat.STANDARD,
                    Rig.MGW,
                    Rig.CALL);
            call.mgw.openRtcp();
            rig.network.every(200 * SimulatedNetwork.MILLI, () -> call.mgw.tick(rig.network.now()));
            new SimulatedBts(rig.network, 0).timeslot.activate(call.ccu);
            rig.network.toward(Rig.MGW, Path.bad(1, 0.05, 0, 0));
            rig.network.toward(Rig.MGW + 1, Path.delayed(30));
            call.speak(6000);
            rig.network.run(120_000);
            CallRecord record = RecordedCall.end(rig);

            assertThat(record.uplink().concealedPercent()).isCloseTo(5, within(1.0));
            assertThat(record.damage()).isEqualTo("core");
            assertThat(record.roundTripMs()).isCloseTo(30, within(1.0));
        }
    }

    @Test
    void aDataCallHasNoMos() {
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call(""))) {
            new ScriptedBts(rig.network).send(Samples.random(Codec.DATA_9600, Rate.KBIT_16));
            CallRecord record = RecordedCall.end(rig);

            assertThat(record.codec()).isEqualTo("data9600");
            assertThat(record.uplink().mos()).isNull();
            assertThat(record.verdict()).isEqualTo("data call, no fault found");
        }
    }

    @Test
    void anOutageThatBeginsInAPauseIsStillAGap() {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            TrafficFrame sid = Frames.sid(Codec.FR);
            call.network.run(1000);
            call.phone = number -> number % 24 == 2 ? sid : null;
            call.mgw = number -> number % 24 == 2 ? Frames.payload(sid) : null;
            call.network.run(2000);
            call.disturb(RecordedCall.PORT, Path.cut(), 4000);
            call.network.run(2000);
            call.disturb(Rig.TUNNEL, Path.cut(), 4000);
            call.network.run(2000);
            CallRecord record = call.end();

            assertThat(record.downlink().longestGapMs()).isBetween(4000L, 5000L);
            assertThat(record.uplink().longestGapMs()).isBetween(4000L, 5000L);
        }
    }

    @Test
    void aTranscodedCallIsRatedByItsRadioCodecAndItsMissingSamples() {
        try (RecordedCall call = new RecordedCall(Codec.FR, PayloadFormat.PCMA)) {

            call.mgw = number -> "aa2a".repeat(80);
            call.network.run(5000);
            call.disturb(RecordedCall.PORT, Path.cut(), 2000);
            call.network.run(3000);
            CallRecord record = call.end();

            assertThat(record.uplink().mos()).isEqualTo(3.74);
            assertThat(record.downlink().longestGapMs()).isCloseTo(2000, within(60L));
            assertThat(record.downlink().concealedPercent()).isCloseTo(20, within(1.0));
        }
    }

    @Test
    void aPhoneThatFadesAwayLeavesAGap() {
        try (RecordedCall call = new RecordedCall(Codec.FR)) {
            call.network.run(20_000);
            call.phone = number -> null;
            call.network.run(8000);
            CallRecord record = call.end();

            assertThat(record.uplink().longestGapMs()).isCloseTo(8000, within(60L));
            assertThat(record.damage()).isEqualTo("radio");
        }
    }

    /** Each of these calls begins with bad frames, and ends with over 2 s of them and then the idle pattern. */
    @ParameterizedTest
    @CsvSource({"2, 888, 5", "4, 751, 6"})
    void theSetUpAndReleaseOfARealCallAreNoLoss(int offset, int good, int badAmongThem) throws IOException {
        byte[] timeslot = Files.readAllBytes(Outside.captures().resolve("bts-fr-timeslot.bin"));
        try (Rig rig = new Rig(Rig.CLEARMODE + Rig.call("").replace("su16-0", "su16-" + offset))) {
            for (int number = 0; number < timeslot.length / 160; number++) {
                String octets = HexFormat.of().formatHex(timeslot, 160 * number, 160 * number + 160);
                rig.network.inject(Rtp.frame(97, number, octets).bytes(), Rig.BTS, Rig.TUNNEL);
                rig.network.run(20);
            }
            CallRecord record = RecordedCall.end(rig);

            assertThat(record.codec()).isEqualTo("fr");
            assertThat(record.uplink().frames()).isEqualTo(good + badAmongThem);
            assertThat(record.uplink().damage()).isEqualTo(new CallRecord.Damage(badAmongThem, 0, 0));
            assertThat(record.troubled()).isFalse();
        }
    }

    @Test
    void theLogLineHasTheWholeRecordBesideTheFieldsThatItAlwaysHad() {
        try (RecordedCall call = new RecordedCall(Codec.FR);
                Logged log = new Logged(RecordLog.class)) {
            call.network.run(1000);
            call.disturb(RecordedCall.PORT, Path.cut(), 1000);
            call.network.run(1000);
            CallRecord record = call.end();

            Map<String, Object> fields = log.events().get(0).getKeyValuePairs().stream()
                    .collect(Collectors.toMap(pair -> pair.key, pair -> pair.value));
            assertThat(log.lines()).containsExactly("call ended");
            assertThat(fields)
                    .containsKeys("reason", "id", "origin", "call_id", "endpoint", "codec", "mgw", "seconds")
                    .containsKeys("packets_sent", "packets_received", "jitter_ms", "worst_jitter_ms")
                    .containsAllEntriesOf(record.counts())
                    .containsEntry("packets_lost", 50L)
                    .containsEntry("downlink_mos", record.downlink().mos())
                    .containsEntry("verdict", record.verdict());
            JsonNode json = JsonMapper.builder()
                    .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                    .build()
                    .valueToTree(record);
            assertThat(fields.keySet()).containsAll(flatNames("", json).toList());
        }
    }

    /** Returns the names of the plain values in an object, other than the counts. */
    private static Stream<String> flatNames(String prefix, JsonNode object) {
        return object.properties().stream()
                .filter(field -> !field.getValue().isNull() && !field.getValue().isArray())
                .filter(field -> !field.getKey().equals("counts"))
                .flatMap(field -> field.getValue().isObject()
                        ? flatNames(prefix + field.getKey() + "_", field.getValue())
                        : Stream.of(prefix + field.getKey()));
    }
}
