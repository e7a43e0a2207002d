package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.Samples;

/** Whole calls whose MGW stamps packets with its time of sending. */
class SendJitterTest {
    static Stream<Arguments> services() {
        return Stream.of(Codec.values())
                .flatMap(codec -> Stream.of(PayloadFormat.values())
                        .filter(format -> format.mapping(codec).isPresent())
                        .flatMap(format -> Stream.of(5, 15, 30).map(millis -> Arguments.of(codec, format, millis))));
    }

    @ParameterizedTest(name = "{0} as {1}, up to {2} ms late")
    @MethodSource("services")
    void everyServiceComesOutWhole(Codec codec, PayloadFormat format, int millis) throws IOException {
        Rate rate = new FrameEncoder(Rate.KBIT_16, Direction.UPLINK).carries(codec) ? Rate.KBIT_16 : Rate.KBIT_8;
        String call = Rig.call("codec: " + codec + ", payload: " + format);
        try (Rig rig = new Rig(Rig.CLEARMODE + (rate == Rate.KBIT_8 ? call.replace("su16", "su8") : call))) {
            List<TrafficFrame> sample = Samples.of(codec).stream()
                    .filter(frame -> format != PayloadFormat.IUUP
                            || codec.isMultirate()
                            || !frame.frameClass().isSid())
                    .toList();
            SimulatedCall ends = new SimulatedCall(rig, new SubSlot(rate, 0), sample, format, Rig.MGW, Rig.CALL);
            ends.leg.setSendJitter(millis);
            new SimulatedBts(rig.network, 0).timeslot.activate(ends.ccu);
            rig.network.run(3000);

            ends.speak(500);
            rig.network.run(11_000);

            ends.assertIntact(300);
            assertThat(rig.metric("dropped_frames_total", "downlink")).isZero();
        }
    }

    /** Every 50th sequence number goes to a packet of another payload type. */
    @ParameterizedTest
    @ValueSource(ints = {5, 15, 30})
    void aTalkspurtOfAmrHasNoHole(int millis) {
        try (Rig rig = new Rig(Rig.CLEARMODE + "rtp: {jitter-buffer: {min-ms: 40}}\n" + Rig.call("codec: amr"))) {
            List<Integer> heard = new ArrayList<>();
            new SimulatedBts(rig.network, 0).timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, new Party() {
                @Override
                public void speak(TrafficFrame frame) {
                    frame.copyFrom(Frames.speech(Codec.AMR, 0));
                }

                @Override
                public void hear(TrafficFrame frame) {
                    heard.add(frame.frameClass() == FrameClass.SPEECH_GOOD ? Frames.number(frame) : -1);
                }
            }));
            rig.network.run(3000);

            Random random = new Random(millis);
            for (int number = 0, sequence = 0, now = 0; number < 300; number++) {
                int time = Math.max(now, 20 * number + random.nextInt(millis + 1));
                rig.network.run(time - now);
                now = time;
                if (sequence % 50 == 49) {
                    rig.network.inject(new Rtp(false, 13, sequence++, 8 * now, 1, "40").bytes(), Rig.MGW, Rig.CALL);
                }
                String payload = Frames.payload(Frames.speech(Codec.AMR, number));
                rig.network.inject(new Rtp(false, 112, sequence++, 8 * now, 1, payload).bytes(), Rig.MGW, Rig.CALL);
            }
            rig.network.run(1000);

            assertThat(heard).containsSequence(IntStream.range(0, 300).boxed().toList());
        }
    }
}
