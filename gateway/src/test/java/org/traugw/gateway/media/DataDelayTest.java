package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.DataBlock;
import org.traugw.codec.data.Ra0;
import org.traugw.codec.data.Ra1;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.data.RlpFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;

/** A data call whose packets are held up for 400 ms. Its user sends for 400 ms of every 800, and fill comes between. */
class DataDelayTest {
    private static final int FRAMES = 800;

    enum Fill {
        IDLE_FRAMES,
        RLP_WITH_DTX,
        RLP_WITHOUT_DTX,
        STOP_BITS,
        SYNCHRONOUS_ONES
    }

    private record User(Codec codec, Fill fill, int substream) {
        boolean sends(int number) {
            return (number + 6 * substream) % 40 < 20;
        }

        TrafficFrame frame(int number) {
            TrafficFrame frame = new TrafficFrame();
            if (fill == Fill.IDLE_FRAMES && !sends(number)) {
                frame.start(codec, FrameClass.NO_DATA);
                return frame;
            }
            frame.start(codec, FrameClass.DATA);
            int count = codec == Codec.DATA_9600 ? 4 : 2;
            if (fill == Fill.RLP_WITH_DTX || fill == Fill.RLP_WITHOUT_DTX) {
                byte[] octets = new byte[codec == Codec.DATA_14400 ? 69 : 27];
                new Random(count == 4 ? number : number / 2).nextBytes(octets);
                RlpFrame rlp = RlpFrame.of(octets, fill == Fill.RLP_WITH_DTX && !sends(number));
                if (codec == Codec.DATA_14400) {
                    rlp.half(number % 2, frame);
                } else {
                    Arrays.setAll(frame.bits(), i -> rlp.quarter((count * number + i) % 4));
                }
                return frame;
            }
            Random random = new Random(4L * number + substream);
            long[] bits = new long[5];
            for (int i = 0; i < bits.length; i++) {
                long characters = (-1L << 20) | (Ra0.write(random.nextInt(256)) << 10) | Ra0.write(number & 0xff);
                bits[i] = !sends(number) ? -1 : fill == Fill.STOP_BITS ? characters : random.nextLong();
            }
            if (codec == Codec.DATA_14400) {
                DataBlock.write(bits, 0, 0, frame);
            } else {
                Arrays.setAll(frame.bits(), i -> Ra1.BIT_4800.write(bits[i], 0, 15));
            }
            return frame;
        }

        String content(TrafficFrame frame) {
            return Arrays.toString(Arrays.copyOf(frame.bits(), codec == Codec.DATA_4800 ? 2 : 4));
        }
    }

    @ParameterizedTest(name = "{0} on {1} with {2}")
    @CsvSource({
        "DATA_4800, 1, IDLE_FRAMES, true",
        "DATA_9600, 1, IDLE_FRAMES, true",
        "DATA_14400, 1, IDLE_FRAMES, true",
        "DATA_14400, 4, IDLE_FRAMES, true",
        "DATA_4800, 1, RLP_WITH_DTX, true",
        "DATA_9600, 1, RLP_WITH_DTX, true",
        "DATA_9600, 2, RLP_WITH_DTX, true",
        "DATA_14400, 1, RLP_WITH_DTX, true",
        "DATA_4800, 1, STOP_BITS, true",
        "DATA_9600, 1, STOP_BITS, true",
        "DATA_14400, 1, STOP_BITS, true",
        "DATA_9600, 2, STOP_BITS, false",
        "DATA_9600, 1, RLP_WITHOUT_DTX, false",
        "DATA_14400, 1, RLP_WITHOUT_DTX, false",
        "DATA_9600, 1, SYNCHRONOUS_ONES, false",
        "DATA_14400, 1, SYNCHRONOUS_ONES, false"
    })
    void theDelayComesBackWhereFillCanBeLeftOut(Codec codec, int count, Fill fill, boolean comesBack) {
        List<String> endpoints = IntStream.range(0, count)
                .mapToObj(i -> "ds/e1-1/s-2/su16-" + 2 * i)
                .toList();
        try (Rig rig = new Rig(
                Rig.CLEARMODE + Rig.call("codec: " + codec).replace("ds/e1-1/s-2/su16-0", endpoints.toString()))) {
            SimulatedBts bts = new SimulatedBts(rig.network, 0);
            List<User> users = new ArrayList<>();
            List<List<String>> heard = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                users.add(new User(codec, fill, i));
                heard.add(new ArrayList<>());
                bts.timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 2 * i), 0, phone(users.get(i), heard.get(i))));
            }
            rig.network.run(1000);
            send(rig.network, users);

            for (User user : users) {
                List<String> turns = heard.get(user.substream);
                int before = turns.indexOf(user.content(user.frame(80))) - 80;
                int stalled = turns.indexOf(user.content(user.frame(120))) - 120;
                int after = turns.indexOf(user.content(user.frame(760))) - 760;
                assertThat(stalled - before).isGreaterThanOrEqualTo(19);
                // Halves go in pairs, which may leave one frame over.
                assertThat(after).isBetween(comesBack ? before : stalled, comesBack ? before + 1 : stalled);
                List<String> data = IntStream.range(0, FRAMES)
                        .filter(number -> user.sends(number) || !comesBack)
                        .mapToObj(number -> user.content(user.frame(number)))
                        .toList();
                assertThat(turns.stream().filter(data::contains).toList()).isEqualTo(data);
            }
        }
    }

    private static Party phone(User user, List<String> heard) {
        return new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                frame.start(user.codec, FrameClass.NO_DATA);
            }

            @Override
            public void hear(TrafficFrame frame) {
                heard.add(frame.frameClass() == FrameClass.DATA ? user.content(frame) : "idle");
            }
        };
    }

    private static void send(SimulatedNetwork network, List<User> users) {
        List<byte[]> held = new ArrayList<>();
        for (int number = 0; number < FRAMES; number++) {
            byte[] octets = HexFormat.of().parseHex("ff".repeat(160));
            for (User user : users) {
                new RateAdaptor(user.codec, user.substream, Direction.DOWNLINK).write(user.frame(number), octets, 0);
            }
            held.add(Rtp.frame(120, number, HexFormat.of().formatHex(octets)).bytes());
            if (number < 100 || number >= 120) {
                held.forEach(packet -> network.inject(packet, Rig.MGW, Rig.CALL));
                held.clear();
            }
            network.run(20);
        }
        network.run(1000);
    }
}
