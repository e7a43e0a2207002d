package org.traugw.gateway.runtime.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.traugw.gateway.runtime.move.Cells.BESIDE;
import static org.traugw.gateway.runtime.move.Cells.ELSEWHERE;
import static org.traugw.gateway.runtime.move.Cells.FIRST;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.runtime.Refusal;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.runtime.history.CallRecord;
import org.traugw.gateway.runtime.history.HistoryQuery;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.Sound;

/** A call follows its mobile to another sub-slot, or is stranded, on the simulated clock. */
class MoveTest {
    private static final int LONGEST_GAP = Caller.RADIO_BREAK_MILLIS + 100;

    private final Cells cells = new Cells();

    @AfterEach
    void close() {
        cells.close();
    }

    @ParameterizedTest
    @CsvSource({
        "FR,  STANDARD, 3,   ds/e1-1/s-2/su16-0, ds/e1-1/s-2/su16-6",
        "FR,  STANDARD, 3,   ds/e1-1/s-2/su16-0, ds/e1-2/s-2/su16-0",
        "EFR, STANDARD, 110, ds/e1-1/s-2/su16-2, ds/e1-1/s-3/su16-4",
        "HR,  STANDARD, 111, ds/e1-1/s-2/su8-0,  ds/e1-1/s-2/su8-1",
        "HR,  STANDARD, 111, ds/e1-2/s-3/su8-5,  ds/e1-1/s-2/su8-2",
        "AMR, STANDARD, 112, ds/e1-1/s-2/su16-0, ds/e1-2/s-3/su16-6",
        "AMR, STANDARD, 112, ds/e1-1/s-2/su16-0, ds/e1-1/s-3/su8-3",
        "AMR, IUUP,     96,  ds/e1-1/s-2/su16-0, ds/e1-2/s-2/su16-4"
    })
    void speechBreaksForAtMost100MsBeyondTheRadiosBreakAndTheStreamGoesOn(
            Codec codec, PayloadFormat format, String type, String from, String to) throws IOException {
        boolean iuUp = format == PayloadFormat.IUUP;
        Caller caller = new Caller(cells, from, codec)
                .connect(from, format, iuUp ? type + "\na=rtpmap:96 VND.3GPP.IUFP/16000" : type)
                .settle();
        int ports = cells.network.boundPorts();

        // There and back, each time at another moment of the frames and packets.
        for (int i = 0; i < 6; i++) {
            caller.handOver(i % 2 == 0 ? to : from);
            cells.network.run(1003);
        }

        caller.assertTalking(LONGEST_GAP);
        caller.assertOneStream(iuUp ? 16_000 : 8000, 0);
        assertThat(cells.network.boundPorts()).isEqualTo(ports);
        assertThat(caller.state().quality().packetsLost()).isZero();
        assertThat(caller.state().counts()).containsEntry("rtp_sent", (long) caller.atMgw.size());
        assertThat(cells.rig.events("iuup_initialised")).isEqualTo(iuUp ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {BESIDE, ELSEWHERE})
    void aDeepJitterBufferDoesNotLengthenTheBreak(String to) throws IOException {
        try (Cells deep = new Cells("rtp: {jitter-buffer: {min-ms: 200, max-ms: 300}}\n")) {
            Caller caller = Caller.on(deep, FIRST);
            assertThat(caller.state().quality().bufferMs()).isGreaterThan(150);

            caller.handOver(to);

            caller.assertTalking(Caller.RADIO_BREAK_MILLIS + 40);
        }
    }

    @Test
    void aG711CallIsTranscodedOnItsNewLoop() {
        Sound.require();
        Caller caller = new Caller(cells, FIRST, Codec.FR);
        caller.create(FIRST, "8");
        cells.network.listen(caller.mgwPort, (data, length, from, now) -> caller.arrive(data));
        AtomicInteger sent = new AtomicInteger();
        cells.network.every(
                20 * SimulatedNetwork.MILLI,
                () -> cells.network.inject(
                        Rtp.frame(8, sent.getAndIncrement(), "2a3aaaba".repeat(40))
                                .bytes(),
                        caller.mgwPort,
                        caller.port));
        caller.settle();
        int before = caller.atMgw.size();

        caller.handOver(ELSEWHERE);

        caller.assertOneStream(8000, 0);
        // That took 38 frames, of which the last 25 were on the new channel.
        assertThat(caller.atMgw.size() - before).isBetween(37, 39);
        assertThat(cells.rig.metric("transcoded_calls")).isOne();
        cells.calls().release(caller.id);
        assertThat(records(ELSEWHERE)).singleElement().satisfies(record -> {
            assertThat(record.downlink().frames()).isGreaterThan(70);
            assertThat(record.downlink().longestGapMs()).isLessThanOrEqualTo(100);
        });
    }

    @Test
    void theStateTheGaugesAndTheRecordTellWhereItHasBeen() throws IOException {
        Caller caller = Caller.on(cells, FIRST);
        caller.handOver(BESIDE);
        caller.handOver(ELSEWHERE);
        cells.runSeconds(12);

        Status.CallState state = caller.state();
        assertThat(List.of(state.endpoint(), state.namedEndpoint())).containsExactly(ELSEWHERE, FIRST);
        assertThat(state.movedFrom()).containsExactly(FIRST, BESIDE);
        assertThat(cells.rig.gateway.lines()).map(Status.LineState::calls).containsExactly(0, 1);
        assertThat(cells.rig.metric("calls", "2", "fr")).isOne();
        assertThat(cells.rig.gateway.subSlots(line -> true))
                .filteredOn(slot -> slot.call() != null)
                .map(Status.SubSlotState::endpoint)
                .containsExactly(ELSEWHERE);

        cells.calls().release(caller.id);
        for (String endpoint : List.of(FIRST, BESIDE, ELSEWHERE)) {
            assertThat(records(endpoint)).singleElement().satisfies(record -> {
                assertThat(List.of(record.line(), record.moves())).containsExactly(2, 2);
                assertThat(record.problems()).isEmpty();
                assertThat(record.troubled()).isFalse();
            });
        }
    }

    private List<CallRecord> records(String endpoint) {
        return cells.rig.gateway.history().search(new HistoryQuery(List.of(), null, endpoint, null, null, false, 10));
    }

    @Test
    void aCallThatMovesAllDayRemembersOnlyItsLastPlaces() throws IOException {
        Caller caller = Caller.on(cells, FIRST);
        for (int i = 0; i < 41; i++) {
            cells.calls().move(caller.id, Endpoint.parse(i % 2 == 0 ? BESIDE : ELSEWHERE));
        }
        cells.calls().move(caller.id, Endpoint.parse(BESIDE));

        assertThat(caller.state().moves()).isEqualTo(41);
        assertThat(caller.state().movedFrom()).hasSize(16).endsWith(BESIDE, ELSEWHERE);
    }

    @Test
    void aCaptureGoesWithItsCallAndLeavesTheOldSubSlot() throws IOException {
        Caller caller = Caller.on(cells, FIRST);
        CallCapture capture = cells.calls().capture(caller.id, 60);
        int empty = capture.pcap().length;
        cells.network.run(1000);
        int second = capture.pcap().length - empty;

        caller.handOver(ELSEWHERE);
        Caller.on(cells, FIRST);
        int before = capture.pcap().length;
        cells.network.run(1000);

        assertThat(capture.pcap().length - before).isBetween(second * 9 / 10, second * 11 / 10);
    }

    @Test
    void aStrandedCallAndItsSubSlotsNextCallerDoNotHearEachOther() throws IOException {
        Caller lost = Caller.on(cells, FIRST);
        lost.changeChannel(ELSEWHERE, () -> cells.calls().strand(lost.id, "its mobile has gone to another cell"));
        lost.forget();

        Caller next = new Caller(cells, FIRST, Codec.FR);
        cells.runSeconds(2);
        assertThat(next.mobile.heardCalls()).isEmpty();
        assertThat(lost.state().stranded()).isEqualTo("its mobile has gone to another cell");
        assertThat(lost.state().problems())
                .map(finding -> finding.reason() + " | " + finding.text())
                .containsExactly("stranded | neither side hears anything:"
                        + " the call has no sub-slot, because its mobile has gone to another cell");

        next.connect(FIRST, PayloadFormat.STANDARD, "3").settle();
        cells.runSeconds(12);
        next.assertTalking(0);
        assertThat(lost.farEnd.heardCalls()).isEmpty();
        assertThat(cells.rig.gateway.diagnosis().problems())
                .map(Status.Problem::call)
                .containsExactly(lost.id);

        assertThat(lost.ask("DLCX", "")).startsWith("250 ");
        cells.runSeconds(1);
        next.assertTalking(0);
        assertThat(cells.calls().at(Endpoint.parse(FIRST))).isPresent();
    }

    @Test
    void aStrandedCallThatIsFoundAgainGoesOn() throws IOException {
        Caller caller = Caller.on(cells, FIRST);
        caller.changeChannel(ELSEWHERE, () -> cells.calls().strand(caller.id, "its channel was released"));
        cells.runSeconds(3);

        cells.calls().move(caller.id, Endpoint.parse(ELSEWHERE));
        caller.settle();
        cells.runSeconds(7);

        caller.assertTalking(0);
        caller.assertOneStream(8000, 0);
        assertThat(caller.state().stranded()).isNull();
        assertThat(caller.state().problems()).map(Finding::reason).isEmpty();
    }

    @Test
    void aCallThatIsInTheWayOfAMoveIsStrandedAndNotEnded() throws IOException {
        Caller stale = Caller.on(cells, BESIDE);
        stale.changeChannel(ELSEWHERE, () -> {});
        Caller caller = Caller.on(cells, FIRST);

        caller.changeChannel(BESIDE, () -> {
            stale.forget();
            cells.calls().move(caller.id, Endpoint.parse(BESIDE));
        });

        assertThat(stale.state().stranded()).contains("another call");
        assertThat(stale.farEnd.heardCalls()).isEmpty();
        caller.settle();
        cells.network.run(1000);
        caller.assertTalking(0);
        assertThat(stale.ask("DLCX", "")).startsWith("250 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ds/e1-3/s-2/su16-0", BESIDE})
    void aCallThatCannotFollowIsStranded(String target) throws IOException {
        String fixed = "calls: [{endpoint: " + BESIDE + ", listen: 127.0.0.1:5000, mgw: 127.0.0.1:5002}]\n";
        cells.rig.gateway.apply(ConfigFile.parse(Cells.CONFIG + fixed));
        Caller caller = Caller.on(cells, FIRST);

        assertThatThrownBy(() -> cells.calls().move(caller.id, Endpoint.parse(target)))
                .isInstanceOf(Refusal.class);

        assertThat(caller.state().stranded()).contains(target);
        assertThat(cells.calls().at(Endpoint.parse(FIRST))).isEmpty();
        assertThat(cells.calls().at(Endpoint.parse(BESIDE)))
                .hasValueSatisfying(call -> assertThat(call.isFixed()).isTrue());
    }

    @Test
    void neitherDrainingNorALineOutOfServiceHoldsAMoveUp() throws IOException {
        Caller caller = Caller.on(cells, FIRST);
        cells.rig.gateway.setInService(2, false);
        cells.calls().drain();

        caller.handOver(ELSEWHERE);

        caller.assertTalking(LONGEST_GAP);
    }

    @Test
    void aPortThatIsNotYetFreeIsTriedAgain() throws IOException {
        Caller caller = Caller.on(cells, FIRST);
        cells.failingBinds = 3;

        caller.handOver(ELSEWHERE);

        caller.assertTalking(LONGEST_GAP);
    }

    @Test
    void aCallWhosePortIsTakenOnTheWayEndsAndLeavesNothing() throws IOException {
        long free = cells.rig.metric("rtp_free_ports");
        Caller caller = Caller.on(cells, FIRST);
        int ports = cells.network.boundPorts();
        cells.failingBinds = Integer.MAX_VALUE;

        assertThatThrownBy(() -> caller.handOver(ELSEWHERE)).hasMessageContaining("lost its port");

        assertThat(cells.network.boundPorts()).isEqualTo(ports - 2);
        assertThat(cells.rig.metric("rtp_free_ports")).isEqualTo(free);
        assertThat(cells.rig.gateway.lines()).map(Status.LineState::calls).containsExactly(0, 0);
        assertThat(cells.ask("CRCX", FIRST, "C: 9\nM: sendrecv\n" + Mgcp.sdp(7000, "3")))
                .startsWith("200 ");
    }
}
