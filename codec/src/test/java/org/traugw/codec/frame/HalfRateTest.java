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
    @CsvSource({"111, 0", "110, -2", "101, 2", "011, 4", "100, 8", "010, 16", "001, 48", "000, 72"})
    void hrIsMovedByWhatItsCodeOrders(String code, int steps) {
        decode(Direction.UPLINK, BitStrings.with(HR_SPEECH, 154, code));
        TimeAlignment alignment = TimeAlignment.of(Codec.HR, Rate.KBIT_8, 0);
        alignment.uplink(decoded.control(), false);
        assertThat(alignment.downlink(decoded.control())).isEqualTo(steps);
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
        assertThat(hex(frame.toString())).startsWith("00000000" + "1" + "01011" + "11" + "01" + "1111");
        assertThat(FrameType.of(frame, Direction.UPLINK)).isEqualTo(FrameType.OAM);
        assertThat(OamFrame.decode(frame)).isEqualTo(data);
    }
}
