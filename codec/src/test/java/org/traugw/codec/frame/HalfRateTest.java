package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.hex;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.octets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.TimeAlignment;

class HalfRateTest {
    private static final String HR_SPEECH = hex("008846a6afdaf9a197a79d82b1efc4c9b8b0e4bb");

    private final Random random = new Random(61);
    private final TrafficFrame decoded = new TrafficFrame();

    private static TrauFrame frame(String bits) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_8);
        frame.read(octets(bits), 0);
        return frame;
    }

    private static String encode(FrameEncoder encoder, TrafficFrame traffic) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_8);
        encoder.encode(traffic, frame);
        return hex(frame.toString());
    }

    private Integrity decode(Direction direction, String bits) {
        return new FrameDecoder(Rate.KBIT_8, direction).decode(frame(bits), decoded);
    }

    private List<String> amr(int... modes) {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_8, Direction.UPLINK);
        return Arrays.stream(modes)
                .mapToObj(mode -> encode(encoder, BitStrings.amr(FrameClass.SPEECH_GOOD, mode, 4, noise(random, 148))))
                .toList();
    }

    private static List<String> found(String stream) {
        FrameSync sync = new FrameSync(Rate.KBIT_8);
        TrauFrame frame = new TrauFrame(Rate.KBIT_8);
        List<String> frames = new ArrayList<>();
        for (int at = 0; at < stream.length(); at += 7) {
            String some = stream.substring(at, Math.min(stream.length(), at + 7));
            sync.push(Long.parseLong(some, 2), some.length());
            for (FrameSync.Event event; (event = sync.poll(frame)) != FrameSync.Event.NONE; ) {
                if (event == FrameSync.Event.FRAME) {
                    frames.add(hex(frame.toString()));
                }
            }
        }
        return frames;
    }

    @ParameterizedTest
    @CsvSource({
        "UPLINK,   008846a6afdaf9a197a79d82b1efc4c9b8b0e4bb, HR,  SPEECH_GOOD, -1, -1, false",
        "UPLINK,   00885084dfddccdfffaffffffffffffffffffffb, HR,  SID_UPDATE,  -1, -1, false",
        "UPLINK,   008970e480e5808081f180a180fc809881d084fb, HR,  SPEECH_BAD,  -1, -1, true",
        "DOWNLINK, 00ff8e49e9e3988394b09ef0d7d8e0c1fab6dfff, AMR, SPEECH_GOOD,  0, -1, false",
        "DOWNLINK, 00fce3c6976fa00bc01f898fc2c1b8bc83d8e380, AMR, SPEECH_GOOD,  3,  3, false",
        "DOWNLINK, 3f079145f7a006f0076208fc4c1ba6f01b003780, AMR, SPEECH_GOOD,  4, -1, false",
        "DOWNLINK, 0081c26089d8f89ba09883ffffffffffffffffff, AMR, SID_UPDATE,   0,  0, false"
    })
    void readsFramesOfRealEquipment(
            Direction direction, String hex, Codec codec, FrameClass frameClass, int mode, int request, boolean taf) {
        assertThat(decode(direction, hex(hex))).isEqualTo(Integrity.INTACT);
        assertThat(List.<Object>of(
                        decoded.codec(),
                        decoded.frameClass(),
                        decoded.mode(),
                        decoded.request(),
                        decoded.control().taf()))
                .containsExactly(codec, frameClass, mode, request, taf);
    }

    @Test
    void noErrorInFramingControlOrProtectedBitsComesOutAsGoodSpeech() {
        // Up to the CRC, and every octet's first bit after it.
        for (int at = 0; at < 160; at += at < 75 ? 1 : 8 - at % 8) {
            assertThat(decode(Direction.UPLINK, flip(HR_SPEECH, at)).isError())
                    .as("bit %d", at)
                    .isTrue();
            assertThat(decoded.frameClass()).isEqualTo(FrameClass.NO_DATA);
        }
    }

    @ParameterizedTest
    @CsvSource({"111, 0", "110, -2", "101, 2", "011, 4", "100, 8", "010, 24", "001, 48", "000, 72"})
    void hrIsMovedByWhatItsCodeOrders(String code, int steps) {
        decode(Direction.UPLINK, BitStrings.with(HR_SPEECH, 154, code));
        TimeAlignment alignment = TimeAlignment.of(Codec.HR, Rate.KBIT_8, 0);
        alignment.uplink(decoded.control(), false);
        assertThat(alignment.downlink(decoded.control())).isEqualTo(steps);
    }

    /** Plays uplink frames with these codes in C6 to C8, and returns the shift made after every so many. */
    private List<Integer> shifts(TimeAlignment alignment, String codes, int uplinksPerDownlink) {
        List<Integer> shifts = new ArrayList<>();
        int frames = 0;
        for (String code : codes.split(" ", -1)) {
            decode(Direction.UPLINK, BitStrings.with(HR_SPEECH, 154, code));
            alignment.uplink(decoded.control(), false);
            if (++frames % uplinksPerDownlink == 0) {
                shifts.add(alignment.downlink(decoded.control()));
            }
        }
        return shifts;
    }

    /** TS 48.061 6.6.1.2.1. */
    @Test
    void everyRequestOfACompoundCountsAndTheNextCompoundMayFollowAtOnce() {
        TimeAlignment alignment = TimeAlignment.of(Codec.HR, Rate.KBIT_8, 10);
        assertThat(shifts(alignment, "000 001 100 011 101 111", 1)).containsExactly(72, 48, 8, 4, 2, 0);
        assertThat(shifts(alignment, "000 000 100 011 101 111", 2)).containsExactly(144, 12, 2);
        assertThat(shifts(alignment, "110 110 111 111", 2)).containsExactly(-2, -2);
        assertThat(shifts(alignment, "000 000 000 111", 4)).as("27 ms are 7 ms").containsExactly(56);
    }

    @Test
    void aSixthEqualRequestInARowIsAStuckBts() {
        TimeAlignment alignment = TimeAlignment.of(Codec.HR, Rate.KBIT_8, 0);
        assertThat(shifts(alignment, "010 010 010 010 010", 1)).containsOnly(24);
        assertThat(alignment.state()).isEqualTo(TimeAlignment.State.STATIC);
        assertThat(shifts(alignment, "010 ".repeat(100).trim(), 1)).containsOnly(0);
        assertThat(alignment.state()).isEqualTo(TimeAlignment.State.ABANDONED);
        assertThat(shifts(alignment, "111 010", 1)).containsExactly(0, 24);
    }

    @ParameterizedTest
    @CsvSource({"13, BAD_CONTROL", "21, BAD_CONTROL", "30, BAD_CRC"})
    void theRequestInAnErroneousFrameIsIgnored(int bit, Integrity integrity) {
        assertThat(decode(Direction.UPLINK, flip(BitStrings.with(HR_SPEECH, 154, "000"), bit)))
                .isEqualTo(integrity);
        TimeAlignment alignment = TimeAlignment.of(Codec.HR, Rate.KBIT_8, 0);
        alignment.uplink(decoded.control(), false);
        assertThat(alignment.downlink(decoded.control())).isZero();
    }

    /** TS 48.061 6.6.1.2.2. An advance takes the last bit, so that one is not compared. Mode -1 stands for HR. */
    @ParameterizedTest
    @CsvSource({"-1", "0", "2", "3", "4"})
    void theUplinkMayMoveByOneBitAtAnyFrame(int mode) {
        FrameEncoder encoder = new FrameEncoder(Rate.KBIT_8, Direction.UPLINK);
        StringBuilder stream = new StringBuilder();
        List<String> sent = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            String bits = noise(random, 148);
            String frame = encode(
                    encoder,
                    mode < 0
                            ? BitStrings.traffic(Codec.HR, FrameClass.SPEECH_GOOD, bits)
                            : BitStrings.amr(FrameClass.SPEECH_GOOD, i == 0 ? 0 : mode, 4, bits));
            sent.add(frame.substring(0, 159));
            stream.append(frame + "1", 0, 159 + random.nextInt(3));
        }
        List<String> got = found(stream + "1").stream()
                .map(frame -> frame.substring(0, 159))
                .toList();
        assertThat(got.size()).isEqualTo(sent.size());
        for (int i = 0; i < got.size(); i++) {
            assertThat(got.get(i)).as("frame %d", i).isEqualTo(sent.get(i));
        }
    }

    /** TS 48.061 5.2.4.1.1: XC1 to XC5 are 00010 in a valid SID, and 00011 in an invalid one. */
    @ParameterizedTest
    @CsvSource({"0100, 15", "0111, 0"})
    void aSidWithUfiIsInvalidAndIsNotSent(String xc3ToXc6, int octets) {
        String sid = BitStrings.with(hex("00885084dfddccdfffaffffffffffffffffffffb"), 18, xc3ToXc6);
        assertThat(decode(Direction.UPLINK, sid)).isEqualTo(Integrity.INTACT);
        assertThat(PayloadFormat.STANDARD.mapping(Codec.HR).orElseThrow().pack(decoded, new byte[160], 0))
                .isEqualTo(octets);
    }

    @Test
    void amrGivesUpASpeechFrameToReportAnError() {
        TrafficFrame speech = BitStrings.amr(FrameClass.SPEECH_GOOD, 4, 2, noise(random, 148));
        speech.control().setUplinkFrameError(true);
        decode(Direction.DOWNLINK, encode(new FrameEncoder(Rate.KBIT_8, Direction.DOWNLINK), speech));
        assertThat(List.<Object>of(
                        decoded.frameClass(),
                        decoded.mode(),
                        decoded.request(),
                        decoded.control().uplinkFrameError()))
                .containsExactly(FrameClass.NO_DATA, 4, 2, true);
    }

    @Test
    void syncFollowsAmrThroughItsLayoutsFromEveryBitOffset() {
        for (int offset = 0; offset < 160; offset++) {
            List<String> frames = amr(0, 0, 3, 3, 4, 4, 4, 2, 4, 1, 3, 4);
            String idle = (offset % 2 == 0 ? "0" : "1").repeat(offset);
            assertThat(found(idle + String.join("", frames))).isEqualTo(frames);
        }
    }

    @Test
    void aCallThatIsAlreadyAt740IsFoundByItsFourthFrame() {
        List<String> frames = amr(4, 4, 4, 4, 4, 4, 4, 4);
        assertThat(found(noise(random, 37) + String.join("", frames))).isEqualTo(frames.subList(3, 8));
    }

    @Test
    void aFrameAt740IsFollowedThroughTimeAlignment() {
        List<String> frames = amr(0, 4, 4);
        for (int shift = -2; shift < 160; shift++) {
            String first = (frames.get(0) + "1".repeat(160)).substring(0, 160 + shift);
            assertThat(found(first + frames.get(1) + frames.get(2)))
                    .as("shift %d", shift)
                    .endsWith(frames.get(1), frames.get(2));
        }
    }

    @Test
    void aMinuteOfNoiseHoldsNoFrame() {
        assertThat(found(noise(random, 480_000))).isEmpty();
    }

    @Test
    void oamFramesHold120Bits() {
        byte[] data = octets(noise(random, 120));
        TrauFrame frame = new TrauFrame(Rate.KBIT_8);
        OamFrame.encode(data, Direction.UPLINK, frame);
        assertThat(hex(frame.toString())).startsWith("00000000" + "1" + "01011" + "11" + "01" + "1110");
        assertThat(FrameType.of(frame, Direction.UPLINK)).isEqualTo(FrameType.OAM);
        assertThat(OamFrame.decode(frame)).isEqualTo(data);
    }
}
