package org.traugw.gateway.media.transcode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.traugw.codec.Codec.EFR;
import static org.traugw.gateway.media.transcode.Audio.level;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
import org.traugw.codec.payload.Efr;
import org.traugw.codec.procedure.Service;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.media.transcode.Audio.Colour;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Sound;

/** What a pause of FR and EFR sounds like: toward G.711, and at a phone whose BTS allows no DTX. */
class ComfortNoiseTest {
    private static final int UNIT_GAIN = 15;

    private final List<TrafficFrame> frames = new ArrayList<>();
    private Codec codec = EFR;

    @BeforeEach
    void needsTheLibraries() {
        Sound.require();
    }

    /** Each burst has a new encoder, since EFR's is reset in a pause. */
    private void say(short[] pcm) {
        frames.addAll(Audio.encode(codec, pcm, 7, frame -> false));
    }

    private void add(FrameClass frameClass, int count) {
        for (int i = 0; i < count; i++) {
            frames.add(new TrafficFrame());
            frames.get(frames.size() - 1).start(codec, frameClass);
        }
    }

    /** Adds an EFR SID with a gain, and the 23 frames until the next. */
    private void pause(int gain) {
        add(FrameClass.SID_UPDATE, 1);
        frames.get(frames.size() - 1).bits()[1] = (long) gain << (128 - 86 - 5);
        add(FrameClass.NO_DATA, 23);
    }

    /** Returns what sox makes of a mapped EFR downlink with DTXd = 0. */
    private short[] atThePhone() {
        Service service = Service.of(EFR, ServiceOptions.DEFAULT);
        List<TrafficFrame> sent = new ArrayList<>();
        TrafficFrame copy = new TrafficFrame();
        for (TrafficFrame frame : frames) {
            copy.copyFrom(frame);
            service.downlink(copy);
            assertThat(copy.frameClass()).isEqualTo(FrameClass.SPEECH_GOOD);
            sent.add(Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));
            Efr.toAmr(copy.bits(), sent.get(sent.size() - 1).bits());
        }
        return Sound.decode(sent);
    }

    @ParameterizedTest
    @EnumSource
    void efrNoiseHasTheLevelAndTheSpectrumOfTheBackground(Colour colour) {
        for (int dbov : new int[] {-62, -50, -38, -26}) {
            frames.clear();
            say(Audio.mix(colour.noise(dbov, 150, -dbov), Sound.speech(), 0));
            IntStream.range(0, 4).forEach(i -> pause(UNIT_GAIN));
            short[] pcm = Audio.decode(frames);
            assertThat(atThePhone()).isEqualTo(pcm);
            assertThat(level(pcm, 150, 246)).as("%d dBov", dbov).isCloseTo(level(pcm, 110, 150), within(3.0));
            assertThat(Audio.bands(pcm, 150, 246)).containsExactly(Audio.bands(pcm, 110, 150), within(4.0));
        }
    }

    @Test
    void efrNoiseFollowsLaterSidsAndFadesWithoutThem() {
        say(Colour.RUMBLE.noise(-38, 50, 1));
        pause(UNIT_GAIN);
        pause(UNIT_GAIN - 5);
        pause(UNIT_GAIN + 5);
        add(FrameClass.NO_DATA, 50);
        short[] pcm = Audio.decode(frames);
        assertThat(level(pcm, 76, 98) - level(pcm, 50, 74)).isCloseTo(-6, within(2.0));
        assertThat(level(pcm, 100, 146) - level(pcm, 50, 74)).isCloseTo(6, within(2.0));
        assertThat(level(pcm, 152, 154)).isBetween(-60.0, -42.0);
        assertThat(level(pcm, 162, 172)).isLessThan(-85);
    }

    @Test
    void speechIsNotTakenForTheBackgroundWhenThereWasNoHangoverOrItWasLost() {
        say(Colour.WHITE.noise(-50, 50, 1));
        pause(UNIT_GAIN);
        say(Colour.RESONANT.noise(-20, 20, 2));
        pause(UNIT_GAIN);
        say(Colour.RESONANT.noise(-20, 40, 3));
        add(FrameClass.NO_DATA, 7);
        pause(UNIT_GAIN);
        say(Colour.WHITE.noise(-35, 40, 4));
        pause(UNIT_GAIN);
        short[] pcm = Audio.decode(frames);
        assertThat(level(pcm, 102, 118)).isCloseTo(level(pcm, 20, 50), within(3.0));
        assertThat(level(pcm, 170, 189)).isCloseTo(level(pcm, 20, 50), within(3.0));
        assertThat(level(pcm, 229, 253)).isCloseTo(level(pcm, 200, 229), within(3.0));
    }

    @ParameterizedTest
    @ValueSource(ints = {-56, -44, -32})
    void efrSpeechResumesAsItWasEncodedTowardG711AndUnchangedTowardThePhone(int dbov) {
        say(Colour.RUMBLE.noise(dbov, 50, 1));
        pause(UNIT_GAIN);
        short[] loudFromItsFirstSample = Colour.RUMBLE.noise(dbov + 10, 10, 2);
        say(loudFromItsFirstSample);
        short[] meant = Audio.decode(frames.subList(74, 84));
        assertThat(Arrays.copyOfRange(Audio.decode(frames), 160 * 74, 160 * 84)).isEqualTo(meant);

        Service service = Service.of(EFR, ServiceOptions.DEFAULT);
        TrafficFrame copy = new TrafficFrame();
        for (TrafficFrame frame : frames) {
            copy.copyFrom(frame);
            service.downlink(copy);
            if (frame.frameClass() == FrameClass.SPEECH_GOOD) {
                assertThat(copy.bits()).isEqualTo(frame.bits());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"FR, false", "FR, true", "EFR, false", "EFR, true"})
    void anInvalidSidStartsComfortNoise(Codec codec, boolean afterAValidOne) {
        this.codec = codec;
        short[] background = Colour.RUMBLE.noise(-40, 100, 1);
        if (afterAValidOne && codec == EFR) {
            say(background);
            pause(UNIT_GAIN);
        } else if (afterAValidOne) {
            frames.addAll(Audio.encode(codec, background, 0, frame -> true));
            assertThat(frames.get(99).frameClass()).isEqualTo(FrameClass.SID_UPDATE);
        }
        say(background);
        int end = frames.size();
        add(FrameClass.SID_INVALID, 1);
        add(FrameClass.NO_DATA, 40);
        short[] pcm = Audio.decode(frames);
        assertThat(level(pcm, end, end + 20)).isCloseTo(level(pcm, end - 40, end), within(4.0));
        assertThat(level(pcm, end + 20, end + 41)).isCloseTo(level(pcm, end - 40, end), within(4.0));
    }
}
