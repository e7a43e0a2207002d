package org.traugw.gateway.abis.signalling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.Direction.UPLINK;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.gateway.abis.signalling.RslEvent.Destination;
import org.traugw.gateway.abis.signalling.RslEvent.Kind;
import org.traugw.gateway.abis.signalling.RslEvent.Mode;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

class RslListenerTest {
    // As osmo-bsc 1.9 sends them
    private static final String ACTIVATION =
            "08 21 01 09 03 02 06 04 00 01 08 21 05 06 64 09 40 14 72 00 09 01 04 00 0d 0e 36 06 20 95 0d 46 52 54";
    private static final String COMMAND =
            "03 01 01 0b 02 00 0b 00 13 06 2b 0a 14 09 40 14 01 0e 63 41 03 06 20 95 0d 46 52 54";

    private final Tally tally = new Tally();
    private final List<RslEvent> events = new ArrayList<>();
    private final RslListener listener = new RslListener(3, tally, events::add);

    private void hear(Direction direction, String hex) {
        byte[] frame = HexFormat.of().parseHex(hex.replace(" ", ""));
        byte[] before = frame.clone();
        listener.hear(direction, frame, frame.length, 0);
        assertThat(frame).isEqualTo(before);
    }

    private void hear(Direction direction, int number, String message) {
        hear(direction, "0003%02x00%s".formatted(2 * number, message));
    }

    /** Hears releases whose channel numbers tell their frames' numbers. */
    private void hearNumbers(int... numbers) {
        for (int number : numbers) {
            hear(UPLINK, number, "083301%02x".formatted(0x20 + number % 32));
        }
    }

    private List<String> heardNumbers() {
        return events.stream()
                .map(event -> event.kind() == Kind.GAP
                        ? "gap"
                        : String.valueOf(event.channel().number() - 0x20))
                .toList();
    }

    @Test
    void anActivationAndItsCommandNameTheSameDestination() {
        hear(DOWNLINK, 0, ACTIVATION);
        hear(DOWNLINK, 1, COMMAND);
        Destination destination = new Destination(true, 0x09, 0x094014, 1);
        assertThat(events)
                .containsExactly(
                        new RslEvent(
                                Kind.ACTIVATION,
                                new ChannelId(3, 1, 0x09),
                                0,
                                destination,
                                new Mode(false, Codec.AMR, 0x95, 2)),
                        new RslEvent(Kind.COMMAND, new ChannelId(3, 1, 0x0b), 0, destination, null));
        assertThat(tally.get(Event.RSL_READ)).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "09 0604 00010801, false, FR, 0, -1",
        "11 0604 00010901, false, HR, 0, -1",
        "09 0604 00010811, false, EFR, 0, -1",
        "09 0604 00030800, true, , 0, -1",
        "09 0604 00020858, false, , 0, -1",
        "09 0604 00010821 3604 2085 0d40, false, AMR, 0x85, 0",
        "09 0604 00010821 3606 2b95 0d465254, false, AMR, 0x95, 7",
        "09 0604 00010821 3602 2980, false, AMR, 0x80, -1",
        "09 0604 00010821 3602 4001, false, AMR, 0, -1",
        "09 0604 00010809 3605 4a07 0d4650, false, AMR_WB, 7, 2",
        "09 0604 00010831 3606 4017 0d465254, false, AMR_WB, 7, 1",
        "09 0604 00010831 3606 4b0f 0d465254, false, AMR_WB, 7, -1",
        "09 0604 00010809 3602 2001, false, AMR_WB, 0, -1"
    })
    void aModeModifyGivesTheCodecAndTheModeSet(String elements, boolean signalling, Codec codec, int set, int start) {
        hear(DOWNLINK, 0, "082901" + elements);
        assertThat(events).extracting(RslEvent::mode).containsExactly(new Mode(signalling, codec, set, start));
    }

    @Test
    void aRepeatedFrameCountsOnceAndAnEarlyOneWaitsForItsTurn() {
        hearNumbers(126, 127, 127, 0, 127, 0, 2, 1, 2);
        assertThat(heardNumbers()).containsExactly("30", "31", "0", "1", "2");
        assertThat(tally.get(Event.RSL_REPEATED)).isEqualTo(3);
        assertThat(tally.get(Event.RSL_EARLY)).isOne();
    }

    @Test
    void aFrameFromBeforeTheFirstThatWasHeardIsNoRepetition() {
        hearNumbers(5, 4, 5, 4, 6);
        assertThat(heardNumbers()).containsExactly("5", "gap", "4", "5", "6");
    }

    @Test
    void anAcknowledgementOfWhatWasNotHeardIsAGap() {
        hearNumbers(0, 2);
        hear(DOWNLINK, "00030106");
        hearNumbers(3);
        assertThat(heardNumbers()).containsExactly("0", "gap", "3");
    }

    @Test
    void aResetStartsTheNumberingAnew() {
        hearNumbers(0, 1);
        hear(DOWNLINK, "02037f");
        hear(UPLINK, "020373");
        hearNumbers(0);
        assertThat(heardNumbers()).containsExactly("0", "1", "gap", "gap", "0");
    }

    @ParameterizedTest
    @CsvSource({
        "DOWNLINK, 08, RSL_CUT",
        "DOWNLINK, 082e01, RSL_CUT",
        "DOWNLINK, 0821 0109 0301, RSL_CUT",
        "DOWNLINK, 0301 0109 0200 0b0004 062e0a40, RSL_CUT",
        "UPLINK, 0302 0109 0200 0b0004 062900, RSL_CUT",
        "UPLINK, 0302 0109 0200 0b0002 0629, RSL_CUT",
        "UPLINK, 7e73 0109, RSL_UNKNOWN",
        "UPLINK, 082e 0109, RSL_UNKNOWN",
        "UPLINK, 0302 0109 ee00 0200 0b0003 062900, RSL_UNKNOWN",
        "UPLINK, 0302 0109 0240 0b0003 062900, RSL_READ",
        "UPLINK, 0302 0109 0203 0b0003 062900, RSL_READ",
        "UPLINK, 0828 0109 1b00, RSL_READ",
        "DOWNLINK, 082e 01c1, RSL_READ"
    })
    void whatIsCutUnknownOrOfNoInterestIsOnlyCounted(Direction direction, String message, Event counted) {
        hear(direction, 0, message);
        assertThat(events).isEmpty();
        assertThat(tally.get(counted)).isOne();
    }

    @Test
    void otherSapisAreNotListenedTo() {
        hear(UPLINK, "f8030000 08330109");
        assertThat(events).isEmpty();
    }

    /** What is told cannot hold a secret if it is the same for every secret. */
    @ParameterizedTest
    @CsvSource({
        "DOWNLINK, 0821 0109 0301 0604 00010801 0709 02 SECRET, 1",
        "DOWNLINK, 0829 0109 0604 00010801 0709 02 SECRET, 1",
        "DOWNLINK, 0826 0109 0709 02 SECRET 0200 0b0003 063501, 0",
        "DOWNLINK, 0c15 0190 0e00 0c08 SECRET, 0",
        "UPLINK, 0302 0109 0200 0b000b 051908 SECRET, 0",
        "UPLINK, 0206 0109 0200 0b0010 0627070333598008 SECRET, 0"
    })
    void nothingThatIsToldDependsOnAKeyOrAnIdentity(Direction direction, String message, int told) {
        hear(direction, 0, message.replace("SECRET", "0123456789abcdef"));
        hear(direction, 1, message.replace("SECRET", "fedcba9876543210"));
        assertThat(events).hasSize(2 * told);
        assertThat(events.subList(0, told)).isEqualTo(events.subList(told, 2 * told));
    }
}
