package org.traugw.gateway.media.transcode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.traugw.codec.Codec.EFR;
import static org.traugw.codec.Codec.FR;
import static org.traugw.gateway.media.transcode.Audio.level;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.media.transcode.Audio.Colour;
import org.traugw.gateway.testing.Sound;

/** The encoders' DTX, and changes of DTXd (GSM 08.60 4.6.2.2). */
class DownlinkDtxTest {
    @BeforeEach
    void needsTheLibraries() {
        Sound.require();
    }

    private static boolean isSpeech(TrafficFrame frame) {
        return frame.frameClass() == FrameClass.SPEECH_GOOD;
    }

    /** Returns S for each speech frame, U for an updated SID and R for a repeated one. The sound keeps getting louder. */
    private static String handle(String voice) {
        FrDtxHandler handler = new FrDtxHandler();
        StringBuilder sent = new StringBuilder();
        byte[] lastSid = {};
        for (int i = 0; i < voice.length(); i++) {
            byte[] frame = new byte[33];
            frame[0] = (byte) (0xd0 | (i >> 2));
            frame[1] = (byte) (i << 6);
            frame[32] = 1;
            handler.handle(frame, voice.charAt(i) == 'v');
            sent.append(frame[32] == 1 ? 'S' : Arrays.equals(frame, lastSid) ? 'R' : 'U');
            lastSid = frame[32] == 1 ? lastSid : frame;
        }
        return sent.toString().replaceAll("U[UR]*$", "U");
    }

    @Test
    void frHasAHangoverOfFourFramesUnlessItsLastSidIsYoungerThan24() {
        assertThat(handle(".....")).isEqualTo("SSSSU");
        assertThat(handle("vv...v.....")).isEqualTo("SSSSSSSSSSU");
        assertThat(handle("....." + "v".repeat(23) + ".....")).isEqualTo("SSSSU" + "S".repeat(23) + "RRRRU");
        assertThat(handle("....." + "v".repeat(24) + ".....")).isEqualTo("SSSSU" + "S".repeat(24) + "SSSSU");
    }

    @ParameterizedTest
    @EnumSource
    void frSendsSpeechWholeAndItsPausesAsSidsThatSoundLikeTheBackground(Colour colour) {
        short[] speech = Sound.speech();
        for (int dbov : new int[] {-60, -48, -36}) {
            short[] sound = Audio.mix(colour.noise(dbov, 300, 1), speech, 100);
            List<TrafficFrame> frames = Audio.encode(FR, sound, 0, frame -> true);
            assertThat(IntStream.range(0, 100).filter(i -> level(speech, i, i + 1) > dbov + 6))
                    .isNotEmpty()
                    .allMatch(i -> isSpeech(frames.get(100 + i)));
            assertThat(frames.subList(215, 300).stream().filter(frame -> frame.frameClass() == FrameClass.SID_UPDATE))
                    .hasSizeGreaterThan(80);
            short[] with = Audio.decode(frames);
            short[] without = Audio.decode(Audio.encode(FR, sound, 0, frame -> false));
            assertThat(level(with, 215, 300)).isCloseTo(level(without, 215, 300), within(3.0));
            assertThat(Audio.bands(with, 215, 300)).containsExactly(Audio.bands(without, 215, 300), within(4.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"425, 0", "440, 480", "350, 440", "697, 1633", "2100, 0"})
    void aSteadyToneIsNoPause(int first, int second) {
        short[] tone = Colour.WHITE.noise(-60, 200, 1);
        for (int i = 0; i < tone.length; i++) {
            tone[i] += (short) (500 * (Math.sin(Math.PI * first * i / 4000) + Math.sin(Math.PI * second * i / 4000)));
        }
        assertThat(Audio.encode(FR, tone, 0, frame -> true)).allMatch(DownlinkDtxTest::isSpeech);
    }

    @Test
    void efrGoesOnSendingSpeech() {
        assertThat(Audio.encode(EFR, new short[8000], 7, frame -> true)).allMatch(DownlinkDtxTest::isSpeech);
    }

    /** TS 26.093 A.5.1.1. */
    @ParameterizedTest
    @ValueSource(ints = {0, 3, 50})
    void amrSendsSevenFramesOfSpeechAfterDtxIsEnabledAndThenKeepsToTheTimesOfItsSids(int enabledAt) {
        List<TrafficFrame> frames = Audio.encode(Codec.AMR, new short[160 * 80], 7, frame -> frame >= enabledAt);
        assertThat(frames.subList(enabledAt, enabledAt + 20).stream()
                        .map(frame -> switch (frame.frameClass()) {
                            case SPEECH_GOOD -> "S";
                            case SID_FIRST -> "F";
                            case SID_UPDATE -> "U";
                            default -> ".";
                        })
                        .collect(Collectors.joining()))
                .isEqualTo("SSSSSSSF..U.......U.");
    }

    /** Frames 100 to 199 are speech. The change is held against calls in which DTXd was always 0 and always 1. */
    @ParameterizedTest
    @CsvSource({"AMR, 0, -60", "AMR, 2, -45", "AMR, 4, -60", "AMR, 5, -45", "AMR, 7, -60", "AMR, 7, -40", "FR, 0, -45"})
    void aChangeOfDtxdIsInaudibleAndTakesEffect(Codec codec, int mode, int dbov) {
        short[] sound = Audio.mix(Colour.RUMBLE.noise(dbov, 360, 1), Sound.speech(), 100);
        short[] off = Audio.decode(Audio.encode(codec, sound, mode, frame -> false));
        short[] on = Audio.decode(Audio.encode(codec, sound, mode, frame -> true));
        for (int at : new int[] {105, 131, 170, 205, 240}) {
            for (boolean dtxd : new boolean[] {false, true}) {
                List<TrafficFrame> frames = Audio.encode(codec, sound, mode, frame -> (frame >= at) == dtxd);
                short[] heard = Audio.decode(frames);
                for (int i = at; i < 300; i++) {
                    double one = level(off, i, i + 4);
                    double other = level(on, i, i + 4);
                    assertThat(level(heard, i, i + 4))
                            .as("frame %d after a change at %d", i, at)
                            .isBetween(Math.min(one, other) - 3, Math.max(one, other) + 3);
                }
                if (dtxd) {
                    assertThat(frames.subList(0, at)).allMatch(DownlinkDtxTest::isSpeech);
                    assertThat(frames.subList(at, 360))
                            .anyMatch(frame -> frame.frameClass().isSid());
                } else {
                    assertThat(frames.subList(at, 360)).allMatch(DownlinkDtxTest::isSpeech);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "AMR"})
    void aChangeOfDtxdLeavesSpeechExactlyAsItWas(Codec codec) {
        short[] speech = Arrays.copyOf(Sound.speech(), 160 * 50);
        assertThat(Audio.decode(Audio.encode(codec, speech, 7, frame -> frame / 10 % 2 == 1)))
                .isEqualTo(Audio.decode(Audio.encode(codec, speech, 7, frame -> false)));
    }

    /** The mode steps every 40 ms meanwhile. */
    @Test
    void amrTakesUpDtxSmoothlyEvenIfOurDetectorFindsNoPause() {
        short[] sound = Colour.RUMBLE.noise(-20, 600, 1);
        List<TrafficFrame> off = Audio.encode(Codec.AMR, sound, frame -> frame / 2 % 8, frame -> false);
        List<TrafficFrame> frames = Audio.encode(Codec.AMR, sound, frame -> frame / 2 % 8, frame -> frame >= 10);
        assertThat(frames).anyMatch(frame -> frame.frameClass().isSid());
        short[] meant = Audio.decode(off);
        short[] heard = Audio.decode(frames);
        for (int i = 255; i < 270; i++) {
            assertThat(level(heard, i, i + 1)).isCloseTo(level(meant, i, i + 1), within(3.0));
        }
    }
}
