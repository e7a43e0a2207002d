package org.traugw.gateway.runtime.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.runtime.move.Cells.BESIDE;
import static org.traugw.gateway.runtime.move.Cells.ELSEWHERE;
import static org.traugw.gateway.runtime.move.Cells.FIRST;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Mgcp;

/** MGCP for calls that are not on the sub-slot of their name: those that have moved, and the halves of a TCH/H. */
class SharedNameTest {
    private static final String LOW_HALF = "ds/e1-1/s-2/su8-0";
    private static final String HIGH_HALF = "ds/e1-1/s-2/su8-1";

    private final Cells cells = new Cells();

    @AfterEach
    void close() {
        cells.close();
    }

    /** Returns a call that has moved, and the new one on its first sub-slot. */
    private List<Caller> namesakes() throws IOException {
        Caller moved = Caller.on(cells, FIRST);
        moved.handOver(ELSEWHERE);
        moved.forget();
        return List.of(moved, Caller.on(cells, FIRST));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void namesakesNeitherHearNorEndEachOther(int firstToEnd) throws IOException {
        long free = cells.rig.metric("rtp_free_ports");
        List<Caller> callers = namesakes();
        cells.network.run(1000);
        callers.forEach(caller -> caller.assertTalking(20));
        Caller staying = callers.get(1 - firstToEnd);

        assertThat(callers.get(firstToEnd).ask("DLCX", "")).startsWith("250 ");
        assertThat(callers.get(firstToEnd).ask("DLCX", "")).startsWith("515 ");
        cells.network.run(1000);
        staying.assertTalking(20);

        assertThat(staying.ask("DLCX", "")).startsWith("250 ");
        assertThat(cells.calls().status()).isEmpty();
        assertThat(cells.calls().named(Endpoint.parse(FIRST))).isEmpty();
        assertThat(cells.rig.metric("rtp_free_ports")).isEqualTo(free);
    }

    @Test
    void anMdcxChangesOnlyItsOwnCallAndLeavesItWhereItIs() throws IOException {
        List<Caller> callers = namesakes();
        Caller moved = callers.get(0);
        List<byte[]> otherMgw = cells.network.listen(7000);

        String reply = moved.ask("MDCX", Mgcp.sdp(7000, "3"));
        cells.network.run(1000);

        assertThat(Mgcp.port(reply)).isEqualTo(moved.port);
        assertThat(moved.state().endpoint()).isEqualTo(ELSEWHERE);
        assertThat(otherMgw).hasSizeBetween(49, 51);
        callers.get(1).assertTalking(0);
    }

    @Test
    void idsThatDoNotBelongTogetherEndNothing() throws IOException {
        List<Caller> callers = namesakes();
        Caller moved = callers.get(0);
        String mixed = "C: " + callers.get(1).number + "\nI: " + moved.id + "\n";

        assertThat(cells.ask("DLCX", FIRST, mixed)).startsWith("516 ");
        assertThat(cells.ask("MDCX", FIRST, mixed + "M: inactive\n")).startsWith("516 ");
        assertThat(cells.ask("DLCX", FIRST, "C: 77\n")).startsWith("516 ");
        assertThat(cells.ask("DLCX", FIRST, "C: 77\nX-Osmo-IGN: C\n")).startsWith("516 ");
        assertThat(cells.ask("DLCX", ELSEWHERE, "I: " + moved.id + "\n")).startsWith("515 ");
        assertThat(cells.ask("DLCX", ELSEWHERE, "")).startsWith("515 ");

        assertThat(cells.calls().status()).hasSize(2);
    }

    @Test
    void aCallIdAloneEndsOneCallAndTheNameAloneEndsAll() throws IOException {
        List<Caller> callers = namesakes();
        callers.get(1).handOver(BESIDE);
        Caller third = Caller.on(cells, FIRST);

        assertThat(cells.ask("DLCX", FIRST, "C: " + callers.get(1).number + "\n"))
                .startsWith("200 ");
        assertThat(cells.calls().controlled()).containsOnlyKeys(callers.get(0).id, third.id);
        assertThat(cells.ask("DLCX", FIRST, "")).startsWith("200 ");
        assertThat(cells.calls().controlled()).isEmpty();
    }

    @Test
    void aWildcardGoesByNamesAndNotByPlaces() throws IOException {
        namesakes();

        assertThat(cells.ask("DLCX", "ds/e1-2/*", "")).startsWith("200 ");
        assertThat(cells.calls().controlled()).hasSize(2);
        assertThat(cells.ask("DLCX", "ds/e1-1/*", "")).startsWith("200 ");
        assertThat(cells.calls().controlled()).isEmpty();
    }

    @Test
    void auditsFindEveryCallOfAName() throws IOException {
        List<Caller> callers = namesakes();

        assertThat(cells.ask("AUEP", FIRST, "F: I\n"))
                .contains("I: " + callers.get(0).id + ", " + callers.get(1).id + "\r\n");
        assertThat(cells.ask("AUEP", ELSEWHERE, "F: I\n")).contains("I:\r\n");
        for (Caller caller : callers) {
            assertThat(cells.ask("AUCX", FIRST, "I: " + caller.id + "\nF: C\n")).contains("C: " + caller.number);
        }
    }

    @Test
    void aNameOutlivesItsLine() throws IOException {
        Caller caller = Caller.on(cells, ELSEWHERE);
        caller.handOver(FIRST);
        caller.settle();

        cells.rig.gateway.apply(ConfigFile.parse(Cells.MGCP + "tunnels:\n" + Cells.LINE_1));
        cells.network.run(1000);

        caller.assertTalking(0);
        assertThat(cells.ask("CRCX", ELSEWHERE, "C: 9\nM: recvonly\n")).startsWith("500 ");
        assertThat(caller.ask("DLCX", "")).startsWith("250 ");
    }

    private Caller arriveOn(String half) {
        Caller caller = new Caller(cells, half, Codec.AMR);
        cells.calls().expect(Endpoint.parse(half));
        return caller;
    }

    private Caller connect(Caller caller) throws IOException {
        return caller.connect(FIRST, PayloadFormat.STANDARD, Mgcp.AMR);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachHalfGetsItsOwnCallUnderTheOneName(boolean bothWait) throws IOException {
        Caller high = arriveOn(HIGH_HALF);
        if (!bothWait) {
            connect(high).settle();
        }
        Caller low = arriveOn(LOW_HALF);
        if (bothWait) {
            connect(high);
        }
        connect(low).settle();
        high.forget();
        cells.network.run(1000);

        high.assertTalking(20);
        low.assertTalking(20);
        assertThat(high.ask("MDCX", "M: sendrecv\n")).startsWith("200 ");
        assertThat(low.ask("DLCX", "")).startsWith("250 ");
        assertThat(high.state().endpoint()).isEqualTo(HIGH_HALF);
        assertThat(high.state().moves()).isZero();
    }

    @Test
    void aHalfsCallGetsTheCodecOfItsOwnActivation() {
        cells.rig.gateway.activate(Endpoint.parse(HIGH_HALF), new ChannelMode(Codec.HR, 0, Amr.UNKNOWN));
        cells.calls().expect(Endpoint.parse(HIGH_HALF));

        assertThat(cells.ask("CRCX", FIRST, "C: 9\nL: a:AMR;GSM-HR-08\nM: recvonly\n"))
                .contains("GSM-HR-08")
                .doesNotContain("AMR");
    }

    @Test
    void aHalfWhoseCallNeverCameDoesNotTakeTheOthers() throws IOException {
        arriveOn(LOW_HALF);
        cells.network.run(1500);

        assertThat(connect(arriveOn(HIGH_HALF)).state().endpoint()).isEqualTo(HIGH_HALF);
    }

    @Test
    void aHalfThatWasReleasedNoLongerWaits() throws IOException {
        cells.calls().expect(Endpoint.parse(LOW_HALF));
        cells.calls().expectNothing(Endpoint.parse(FIRST));

        assertThat(Caller.on(cells, FIRST).state().endpoint()).isEqualTo(FIRST);
    }

    @Test
    void aCrcxWhoseHalfIsNotKnownDoesNotEvictTheOtherHalf() throws IOException {
        Caller low = connect(arriveOn(LOW_HALF)).settle();

        assertThat(cells.ask("CRCX", FIRST, "C: 9\nM: sendrecv\n" + Mgcp.sdp(7000, Mgcp.AMR)))
                .startsWith("501 ");

        cells.network.run(500);
        low.assertTalking(20);
    }
}
