package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/** Random histories of a BTS and a far end, through the service and real frames at both rates. */
class RateControlTest {
    private static final int FRAMES = 400;

    /** A channel's downlink, as the gateway builds it and as the BTS then reads it. */
    private static final class Channel {
        final RateControl control;
        private final Service service;
        private final FrameEncoder encoder;
        private final FrameDecoder decoder;
        private final TrauFrame line;

        Channel(Rate rate, ModeSet configured) {
            encoder = new FrameEncoder(rate, Direction.DOWNLINK);
            decoder = new FrameDecoder(rate, Direction.DOWNLINK);
            line = new TrauFrame(rate);
            control = new RateControl(
                    ServiceOptions.DEFAULT.withModeSet(configured).within(rate), encoder::nextRif);
            service = Service.of(control);
        }

        TrafficFrame up(int mode, int request) {
            TrafficFrame frame = frame(FrameClass.NO_DATA, mode, request, 0);
            service.uplink(frame);
            return frame;
        }

        TrafficFrame down(FrameClass frameClass, int mode, int request, int label) {
            TrafficFrame frame = frame(frameClass, mode, request, label);
            service.downlink(frame);
            encoder.encode(frame, line);
            TrafficFrame heard = new TrafficFrame();
            assertThat(decoder.decode(line, heard)).isEqualTo(Integrity.INTACT);
            return heard;
        }

        TrafficFrame nothing() {
            return down(FrameClass.NO_DATA, Amr.UNKNOWN, Amr.UNKNOWN, 0);
        }
    }

    private static TrafficFrame frame(FrameClass frameClass, int mode, int request, int label) {
        TrafficFrame frame = new TrafficFrame();
        frame.start(Codec.AMR, frameClass);
        frame.setMode(mode);
        frame.setRequest(request);
        frame.bits()[0] = (long) label << 32;
        return frame;
    }

    private static int label(TrafficFrame frame) {
        return (int) (frame.bits()[0] >>> 32);
    }

    private static ModeSet btsSet(Rate rate, SplittableRandom random) {
        return ModeSet.of(random.ints(4, 0, Amr.highestMode(rate) + 1).toArray());
    }

    private static int any(ModeSet modes, SplittableRandom random) {
        return modes.atMost(random.nextInt(Amr.MODES));
    }

    @Property(tries = 300)
    void anEncoderKeepsToTheModesOfTheBtsAndReachesItsRequestWithoutALoss(
            @ForAll Rate rate, @ForAll boolean configured, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModeSet modes = btsSet(rate, random);
        Channel channel = new Channel(rate, configured ? modes : ModeSet.ALL);
        int initial = any(modes, random);
        int request = initial;
        int since = 0;
        int last = initial;
        for (int i = 0; i < FRAMES; i++, since++) {
            if (i > 0 && random.nextInt(12) == 0) {
                request = any(modes, random);
                since = 0;
            }
            channel.up(initial, request);
            if (random.nextInt(40) == 0) {
                channel.encoder.invertPhase();
            }
            TrafficFrame heard = channel.down(FrameClass.SPEECH_GOOD, channel.control.encoderMode(0), Amr.UNKNOWN, i);

            assertThat(label(heard)).isEqualTo(i);
            assertThat(heard.frameClass()).isEqualTo(FrameClass.SPEECH_GOOD);
            assertThat(modes.contains(heard.mode())).isTrue();
            if (configured) {
                int low = Math.min(last, heard.mode());
                assertThat(modes.atMost(Math.max(low, Math.max(last, heard.mode()) - 1)))
                        .as("a neighbour")
                        .isEqualTo(low);
            }
            if (i == 0 || since >= 10) {
                assertThat(heard.mode()).isEqualTo(request);
            }
            last = heard.mode();
        }
    }

    @Property(tries = 300)
    void thePhaseChangesOnlyOnAnOrderWhateverTheFarEndSends(
            @ForAll Rate rate, @ForAll boolean configured, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModeSet modes = btsSet(rate, random);
        Channel channel = new Channel(rate, configured ? modes : ModeSet.ALL);
        FrameClass[] classes = {
            FrameClass.SPEECH_GOOD, FrameClass.SPEECH_GOOD, FrameClass.SID_UPDATE, FrameClass.NO_DATA
        };
        int mode = 0;
        int orders = 0;
        int lastLabel = -1;
        boolean rif = true;
        for (int i = 0; i < FRAMES; i++) {
            channel.up(any(modes, random), any(modes, random));
            if (i % 50 == 7) {
                channel.encoder.invertPhase();
                orders++;
            }
            mode = random.nextInt(3) == 0 ? random.nextInt(Amr.MODES) : mode;
            TrafficFrame heard = channel.down(classes[random.nextInt(classes.length)], mode, Amr.UNKNOWN, i);

            orders -= heard.control().rif() == rif ? 1 : 0;
            rif = heard.control().rif();
            assertThat(orders).isBetween(0, i % 50 == 7 ? 1 : 0);
            assertThat(!configured || modes.contains(heard.mode())).isTrue();
            if (heard.frameClass().isSpeech()) {
                assertThat(label(heard))
                        .as("in order, and at most 40 ms late")
                        .isGreaterThan(lastLabel)
                        .isBetween(i - 2, i);
                lastLabel = label(heard);
            }
        }
    }

    @Property(tries = 200)
    void changesOnAny40MsGridCostOneNoDataFrameAndNoSpeech(@ForAll Rate rate, @ForAll boolean odd, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModeSet modes = btsSet(rate, random);
        Channel channel = new Channel(rate, ModeSet.ALL);
        int mode = any(modes, random);
        channel.up(mode, mode);
        List<Integer> labels = new ArrayList<>();
        for (int i = 0; i < FRAMES; i++) {
            mode = i % 2 == (odd ? 1 : 0) && random.nextInt(4) == 0 ? any(modes, random) : mode;
            TrafficFrame heard = channel.down(FrameClass.SPEECH_GOOD, mode, Amr.UNKNOWN, i);
            if (heard.frameClass().isSpeech()) {
                labels.add(label(heard));
            }
        }
        assertThat(labels).hasSizeGreaterThanOrEqualTo(odd ? FRAMES - 1 : FRAMES);
        assertThat(labels).isEqualTo(IntStream.range(0, labels.size()).boxed().toList());
    }

    @Property(tries = 300)
    void aRequestBecomesTheHighestModeNotAboveItInTheNextFrame(
            @ForAll Rate rate, @ForAll boolean configured, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModeSet modes = configured ? btsSet(rate, random) : new ModeSet((2 << Amr.highestMode(rate)) - 1);
        Channel channel = new Channel(rate, configured ? modes : ModeSet.ALL);
        for (int i = 0; i < 50; i++) {
            int request = random.nextInt(Amr.MODES);
            int wanted = IntStream.rangeClosed(0, request)
                    .filter(modes::contains)
                    .max()
                    .orElse(modes.lowest());
            assertThat(channel.up(modes.lowest(), request).request()).isEqualTo(wanted);
            assertThat(channel.down(FrameClass.NO_DATA, Amr.UNKNOWN, request, 0).request())
                    .isEqualTo(wanted);
            assertThat(channel.nothing().request()).isEqualTo(wanted);
        }
    }

    @Property(tries = 200)
    void theInitialModeOfTheBtsIsKeptThroughAChangeOfCall(
            @ForAll Rate rate, @ForAll boolean configured, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModeSet modes = btsSet(rate, random);
        Channel channel = new Channel(rate, configured ? modes : ModeSet.ALL);
        int initial = any(modes, random);
        channel.up(initial, initial);
        for (int i = 0; i < 20; i++) {
            assertThat(channel.nothing().mode()).isEqualTo(initial);
            channel.control.restart(ServiceOptions.DEFAULT.withModeSet(modes));
        }
        assertThat(channel.control.encoderMode(0)).isEqualTo(initial);
    }

    @Property(tries = 300)
    void aLostUplinkFrameCostsOneFrame(@ForAll Rate rate, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int mode = random.nextInt(Amr.highestMode(rate) + 1);
        FrameEncoder encoder = new FrameEncoder(rate, Direction.UPLINK);
        FrameDecoder decoder = new FrameDecoder(rate, Direction.UPLINK);
        TrauFrame line = new TrauFrame(rate);
        TrafficFrame heard = new TrafficFrame();
        for (int i = 0; i < 100; i++) {
            encoder.encode(frame(FrameClass.SPEECH_GOOD, mode, mode, i), line);
            if (i > 0 && random.nextInt(4) == 0) {
                decoder.miss(heard);
            } else {
                assertThat(decoder.decode(line, heard)).isEqualTo(Integrity.INTACT);
                assertThat(List.of(heard.mode(), label(heard))).isEqualTo(List.of(mode, i));
            }
        }
    }

    @Test
    void withoutASetTheEncoderGoesStraightToARequestIfItKnowsNoModeBetween() {
        Channel channel = new Channel(Rate.KBIT_16, ModeSet.ALL);
        StringBuilder modes = new StringBuilder();
        for (int request : new int[] {2, 4, 7, 4, 2, 0, 7}) {
            for (int i = 0; i < 6; i++) {
                channel.up(2, request);
                modes.append(channel.down(FrameClass.SPEECH_GOOD, channel.control.encoderMode(0), Amr.UNKNOWN, 0)
                        .mode());
            }
        }
        assertThat(modes).hasToString("222222" + "444444" + "777777" + "444444" + "222222" + "000000" + "224477");
    }

    @Property(tries = 200)
    void speechThatChangesItsModeAtAnyFrameIsHeardOrCounted(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Channel channel = new Channel(Rate.KBIT_16, ModeSet.ALL);
        int mode = 0;
        int changes = 0;
        int heard = 0;
        for (int i = 0; i < FRAMES + 3; i++) {
            if (random.nextInt(5) == 0) {
                mode = (mode + 1) % Amr.MODES;
                changes++;
            }
            TrafficFrame frame =
                    i < FRAMES ? channel.down(FrameClass.SPEECH_GOOD, mode, Amr.UNKNOWN, i) : channel.nothing();
            heard += frame.frameClass().isSpeech() ? 1 : 0;
        }
        assertThat(channel.control.takeDroppedFrames())
                .isEqualTo(FRAMES - heard)
                .isLessThan(changes / 2);
    }

    @Test
    void twoFramesOfDelayAreGivenBackInAPause() {
        Channel channel = new Channel(Rate.KBIT_16, ModeSet.ALL);
        TrafficFrame heard = null;
        int[] modes = {0, 2, 2, 2, 4, 4, 4, 4};
        for (int i = 0; i < modes.length; i++) {
            heard = channel.down(FrameClass.SPEECH_GOOD, modes[i], Amr.UNKNOWN, i);
        }
        assertThat(label(heard)).isEqualTo(5);
        IntStream.range(0, 3).forEach(i -> channel.nothing());
        assertThat(label(channel.down(FrameClass.SPEECH_GOOD, 4, Amr.UNKNOWN, 99)))
                .isEqualTo(99);
    }

    @Test
    void homingFramesFollowTheRequestInPhase() {
        Channel channel = new Channel(Rate.KBIT_16, ModeSet.ALL);
        channel.control.restart(ServiceOptions.DEFAULT.withHomingFrames(true));
        StringBuilder heard = new StringBuilder();
        for (int request : new int[] {2, 4, 4, 4, 4, 7, 7, 7}) {
            channel.up(2, request);
            TrafficFrame frame = channel.nothing();
            assertThat(frame.frameClass()).isEqualTo(FrameClass.SPEECH_GOOD);
            heard.append(frame.mode()).append(frame.control().rif() ? "r " : "i ");
        }
        assertThat(heard).hasToString("2i 2r 4i 4r 4i 4r 7i 7r ");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void everyDfeIsAnsweredByOneNoSpeechFrame(int mode) {
        Channel channel = new Channel(Rate.KBIT_8, ModeSet.ALL);
        for (int i = 0; i < 2; i++) {
            TrafficFrame error = frame(FrameClass.NO_DATA, mode, mode, 0);
            error.control().setValid(true);
            error.control().setDownlinkFrameError(true);
            channel.service.uplink(error);
        }
        assertThat(Stream.generate(() -> channel.down(FrameClass.SPEECH_GOOD, mode, Amr.UNKNOWN, 0))
                        .limit(3))
                .noneMatch(frame -> frame.control().uplinkFrameError())
                .map(TrafficFrame::frameClass)
                .containsExactly(FrameClass.NO_DATA, FrameClass.NO_DATA, FrameClass.SPEECH_GOOD);
    }
}
