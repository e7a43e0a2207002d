package org.traugw.gateway.media.osmux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.media.osmux.OsmuxRig.BESIDE;
import static org.traugw.gateway.media.osmux.OsmuxRig.FIRST;
import static org.traugw.gateway.media.osmux.OsmuxRig.PEER;
import static org.traugw.gateway.media.osmux.OsmuxRig.PORT;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;

/** The octets of Osmux, as two connections in loopback return them. */
class OsmuxDatagramTest {
    private static final String FRAME = "0123456789abcdef01234566";
    private static final String SID = "26c783681e";

    private final OsmuxRig osmux = new OsmuxRig(4);
    private final List<byte[]> received = osmux.network.listen(PEER);
    private String first;
    private String second;

    @BeforeEach
    void connect() {
        first = Mgcp.id(osmux.create(FIRST, "loopback", 7));
        second = Mgcp.id(osmux.create(BESIDE, "loopback", 9));
    }

    @AfterEach
    void close() {
        osmux.close();
    }

    private List<String> after(int millis) {
        osmux.network.run(millis);
        List<String> datagrams =
                received.stream().map(HexFormat.of()::formatHex).toList();
        received.clear();
        return datagrams;
    }

    private long framesOf(String id) {
        return osmux.rig.gateway.calls().status(id).quality().packetsReceived();
    }

    @Test
    void aCircuitWithNothingToSaySendsADummyAtOnceAndThenEverySecond() {
        String zeros = "00".repeat(12);

        assertThat(after(900)).containsExactly("40000700" + zeros, "40000900" + zeros);
        assertThat(after(900)).containsExactlyInAnyOrder("40000700" + zeros, "40000900" + zeros);
    }

    @Test
    void theCallsOfAPeerShareADatagramThatLeavesAfterTheBatchTime() {
        after(0);
        osmux.inject("a500078f" + SID + SID + "21000902" + FRAME);

        assertThat(after(79)).isEmpty();
        assertThat(after(11)).containsExactly("a500078f" + SID + SID + "a1000902" + FRAME);
    }

    @Test
    void aFullBatchLeavesWithTheNextFrameAndTheNumbersCountEachCircuitsChunks() {
        after(0);
        osmux.inject("b540070f" + FRAME.repeat(6));

        assertThat(after(0)).containsExactly("ad00070f" + FRAME.repeat(4));
        assertThat(after(90)).containsExactly("2501070f" + FRAME.repeat(2));
    }

    @Test
    void anotherTypeOrQualityStartsAChunkAndTheLastRequestCounts() {
        after(0);
        osmux.inject("a1000700" + FRAME + "21010702" + FRAME + "20020702" + FRAME + "21030712" + FRAME + "00");

        assertThat(after(90))
                .containsExactly("a5000702" + FRAME + FRAME + "20010702" + FRAME + "21020712" + FRAME + "00");
    }

    @Test
    void noDataIsTakenButNotSentAndTheSpeechAfterItIsMarked() {
        after(0);
        osmux.inject("a100070f" + FRAME + "210107ff" + "2102070f" + FRAME);

        assertThat(framesOf(first)).isEqualTo(3);
        assertThat(after(90)).containsExactly("a100070f" + FRAME + "a101070f" + FRAME);
    }

    @Test
    void anEndedCallsFramesLeaveAloneAndItsCircuitTakesNoMore() {
        after(0);
        osmux.inject("a100070f" + FRAME + "a100090f" + FRAME);
        assertThat(osmux.ask("DLCX", FIRST, "I: " + first + "\n")).startsWith("250 ");
        osmux.inject("2101070f" + FRAME);

        assertThat(after(90)).containsExactly("a100070f" + FRAME, "a100090f" + FRAME);
        assertThat(osmux.rig.metric("osmux_dropped_entries_total", "unknown_call"))
                .isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "2100630f" + FRAME + ", unknown_call, 1",
        "4c000730ffff, truncated, 0",
        "3d00077f" + FRAME + ", truncated, 0",
        "0100070f" + FRAME + ", malformed, 0",
        "6100070f" + FRAME + ", malformed, 0",
        "2100079f" + FRAME + ", malformed, 0"
    })
    void aBadChunkIsCountedAndCostsOnlyThoseWhoseBoundsItHides(String bad, String reason, int behind) {
        osmux.inject("2100070f" + FRAME + bad + "2100090f" + FRAME);

        assertThat(osmux.rig.metric("osmux_dropped_entries_total", reason)).isOne();
        assertThat(osmux.rig.metric("osmux_dropped_entries_total")).isOne();
        assertThat(framesOf(first)).isOne();
        assertThat(framesOf(second)).isEqualTo(behind);
    }

    @Test
    void aDummyIsSkippedAndAStrangerIsCounted() {
        osmux.inject("4c000730" + "ff".repeat(68) + "2100090f" + FRAME);
        osmux.network.inject(HexFormat.of().parseHex("2100070f" + FRAME), PEER + 1, PORT);
        osmux.network.run(0);

        assertThat(framesOf(first)).isZero();
        assertThat(framesOf(second)).isOne();
        assertThat(osmux.rig.metric("dropped_packets_total", "keepalive")).isOne();
        assertThat(osmux.rig.metric("osmux_dropped_entries_total", "unknown_source"))
                .isOne();
    }

    @Test
    void aRepeatedDatagramIsDroppedOnceThePeerHasShownThatItsNumbersCount() {
        for (int number : new int[] {1, 2, 3, 4, 5, 6, 7, 7, 6, 8}) {
            osmux.inject("21%02x070f".formatted(number) + FRAME);
            osmux.network.run(20);
        }

        assertThat(framesOf(first)).isEqualTo(8);
        assertThat(osmux.rig.metric("osmux_dropped_entries_total", "late_or_duplicate"))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"2", "128", "255", "256"})
    void aPeerThatNumbersTheChunksOfAllItsCallsTogetherLosesNothing(int calls) {
        for (int i = 0; i < 30; i++) {
            osmux.inject("2d%02x070f".formatted(i * calls % 256) + FRAME.repeat(4));
            osmux.network.run(i % 2 == 0 ? 150 : 10);
        }

        assertThat(framesOf(first)).isEqualTo(120);
        assertThat(osmux.rig.gateway.calls().status(first).quality().packetsLost())
                .isZero();
    }

    @Test
    void aPortHas256CircuitsWhoseBatchesAreNotCutShortByTheSizeOfADatagram() {
        StringBuilder config = new StringBuilder("mgcp:\nrtp: {osmux: {port: 1984}}\ntunnels:\n");
        for (int line = 0; line < 3; line++) {
            config.append("  - {line: %d, type: cesopsn, timeslots: [1-31], listen: 127.0.0.1:%d, peer: 127.0.0.1:%d}%n"
                    .formatted(line, 4000 + line, 4100 + line));
        }
        try (Rig rig = new Rig(config.toString())) {
            for (int i = 0; i <= 256; i++) {
                String endpoint = "ds/e1-%d/s-%d/su16-%d".formatted(i / 124, 1 + i % 124 / 4, 2 * (i % 4));
                String command = Mgcp.crcx(1 + i, endpoint, PEER, Mgcp.AMR)
                        .replace("M: sendrecv", "M: loopback\nX-Osmux: " + i % 256);
                assertThat(rig.ask(command)).startsWith(i < 256 ? "200 " : "403 ");
            }
            List<byte[]> datagrams = rig.network.listen(PEER);
            for (int i = 0; i < 4 * 256; i++) {
                rig.network.inject(
                        HexFormat.of().parseHex("2100%02x7f".formatted(i % 256) + "00".repeat(31)), PEER, PORT);
            }
            rig.network.run(90);

            assertThat(datagrams).hasSize(24).allMatch(datagram -> datagram.length <= 1472);
            assertThat(datagrams.stream().mapToInt(datagram -> datagram.length).sum())
                    .isEqualTo(256 * (4 + 4 * 31));
        }
    }
}
