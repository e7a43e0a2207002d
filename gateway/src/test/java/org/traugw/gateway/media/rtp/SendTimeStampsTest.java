package org.traugw.gateway.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** The three buffers, fed by a sender that stamps packets with its time of sending. Times are in steps of 125 µs. */
class SendTimeStampsTest {
    private static final int NONE = -1;
    private static final int FRAMES = 1200;
    private static final int MODE_FRAMES = 10;

    /** Deep enough for every arrival here, so that even timestamps would give no hole at all. */
    private static final PlayoutLimits DEEP = new PlayoutLimits(5, 20);

    enum Jitter {
        UP_TO_5_MS(40),
        UP_TO_15_MS(120),
        UP_TO_30_MS(240);

        final int most;

        Jitter(int most) {
            this.most = most;
        }
    }

    /** A packet of {@code count} frames, from frame {@code number} on. */
    private record Sent(int sequence, int number, int count, boolean sid, boolean marker, int time, int arrival) {
        RtpPacket packet(int timestamp, String payload) {
            byte[] octets = new Rtp(marker, 96, 0xff00 + sequence, timestamp - 9999, 1, payload).bytes();
            RtpPacket packet = new RtpPacket();
            packet.wrap(octets, octets.length);
            return packet;
        }
    }

    private static final class Stream {
        final List<Sent> arrivals = new ArrayList<>();
        final int phase;
        int duplicates;

        /** A bad network loses 3%, repeats 2%, and holds 5% back for up to 40 ms. */
        Stream(long seed, Jitter jitter, int count, boolean dtx, boolean bad) {
            Random random = new Random(seed);
            phase = random.nextInt(160);
            boolean marks = random.nextBoolean();
            int sequence = 0;
            for (int number = 0; number < FRAMES; ) {
                int packets = dtx ? 5 + random.nextInt(250 / count) : FRAMES;
                for (int i = 0; i < packets && number < FRAMES; i++, number += count) {
                    send(random, jitter, bad, sequence++, number, count, false, dtx && marks && i == 0);
                }
                int pause = dtx ? 6 + random.nextInt(100) : 0;
                for (int i = 0; i < pause; i += i == 0 ? 3 : 8) {
                    send(random, jitter, bad, sequence++, number + i, 1, true, false);
                }
                number += pause;
            }
            arrivals.sort(Comparator.comparingInt(Sent::arrival));
        }

        private void send(
                Random random, Jitter jitter, boolean bad, int sequence, int at, int count, boolean sid, boolean mark) {
            int time = 160 * at + random.nextInt(jitter.most + 1);
            int fate = bad ? random.nextInt(100) : 99;
            if (fate >= 3) {
                int arrival = time + (fate < 8 ? random.nextInt(320) : 0);
                arrivals.add(new Sent(sequence, at, count, sid, mark, time, arrival));
            }
            if (fate == 8 || fate == 9) {
                arrivals.add(new Sent(sequence, at, count, sid, mark, time, time + random.nextInt(320)));
                duplicates += count;
            }
        }

        void run(Consumer<Sent> put, Runnable take) {
            int arrived = 0;
            for (int now = phase; now < 160 * (FRAMES + 150); now += 160) {
                while (arrived < arrivals.size() && arrivals.get(arrived).arrival <= now) {
                    put.accept(arrivals.get(arrived++));
                }
                take.run();
            }
        }

        List<Integer> speech() {
            return arrivals.stream()
                    .filter(sent -> !sent.sid)
                    .flatMap(sent -> IntStream.range(sent.number, sent.number + sent.count)
                            .boxed())
                    .distinct()
                    .sorted()
                    .toList();
        }

        /** Returns the number of the speech frame in each turn. */
        List<Integer> play(Codec codec, PlayoutLimits limits, boolean even, Tally tally) {
            JitterBuffer buffer = new JitterBuffer(limits, tally);
            List<Integer> played = new ArrayList<>();
            TrafficFrame out = new TrafficFrame();
            run(
                    sent -> {
                        RtpPacket packet = sent.packet(even ? 160 * sent.number : sent.time, "");
                        for (int i = 0; i < sent.count; i++) {
                            TrafficFrame frame = Frames.speech(codec, sent.number + i);
                            frame.setFrameClass(sent.sid ? FrameClass.SID_UPDATE : FrameClass.SPEECH_GOOD);
                            if (codec == Codec.AMR) {
                                frame.setMode((sent.number + i) / MODE_FRAMES % 8);
                            }
                            buffer.put(packet, frame, i, sent.count);
                        }
                    },
                    () -> played.add(buffer.take(out) && out.frameClass().isSpeech() ? Frames.number(out) : NONE));
            return played;
        }
    }

    private static List<Integer> heard(List<Integer> played) {
        return played.stream().filter(number -> number != NONE).toList();
    }

    /** Returns how many turns stayed empty between frames that were spoken one after the other. */
    private static int holes(List<Integer> played) {
        int holes = 0;
        for (int turn = 0, last = NONE; turn < played.size(); turn++) {
            if (played.get(turn) != NONE) {
                holes += last != NONE && played.get(turn) == played.get(last) + 1 ? turn - last - 1 : 0;
                last = turn;
            }
        }
        return holes;
    }

    @Property(tries = 200, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyFrameThatArrivesIsPlayedInOrderWithoutHoles(
            @ForAll long seed,
            @ForAll Jitter jitter,
            @ForAll boolean amr,
            @ForAll @IntRange(min = 1, max = 3) int count,
            @ForAll boolean dtx,
            @ForAll boolean bad) {
        Stream stream = new Stream(seed, jitter, count, dtx, bad);
        Tally tally = new Tally();

        List<Integer> played = stream.play(amr ? Codec.AMR : Codec.FR, DEEP, false, tally);

        assertThat(heard(played)).isEqualTo(stream.speech());
        assertThat(holes(played)).isZero();
        assertThat(tally.get(Event.DOWNLINK_DUPLICATE)).isEqualTo(stream.duplicates);
        assertThat(tally.get(Event.BUFFER_RESTARTED) + tally.get(Event.DOWNLINK_LATE))
                .isZero();
    }

    @Property(tries = 200, seed = "2", shrinking = ShrinkingMode.OFF)
    void theUsualBufferDoesAsWellAsWithEvenTimestamps(
            @ForAll long seed,
            @ForAll Jitter jitter,
            @ForAll boolean amr,
            @ForAll @IntRange(min = 1, max = 3) int count,
            @ForAll boolean dtx) {
        Stream stream = new Stream(seed, jitter, count, dtx, false);
        Codec codec = amr ? Codec.AMR : Codec.FR;

        List<Integer> played = stream.play(codec, PlayoutLimits.DEFAULT, false, new Tally());
        List<Integer> even = stream.play(codec, PlayoutLimits.DEFAULT, true, new Tally());

        assertThat(heard(played)).containsAll(heard(even)).isSorted().doesNotHaveDuplicates();
        assertThat(holes(played)).isLessThanOrEqualTo(holes(even));
    }

    @Property(tries = 100, seed = "3", shrinking = ShrinkingMode.OFF)
    void pausesAndLossesStillShow(@ForAll long seed, @ForAll Jitter jitter, @ForAll boolean bad) {
        List<Integer> played = new Stream(seed, jitter, 1, true, bad).play(Codec.AMR, DEEP, false, new Tally());

        for (int turn = 0, last = NONE; turn < played.size(); turn++) {
            if (played.get(turn) != NONE) {
                int gap = last == NONE ? 0 : played.get(turn) - played.get(last) - 1;
                // The buffer changes its depth in the gaps, by two frames at a time.
                assertThat(last == NONE ? 0 : turn - last - 1).isBetween(gap == 1 ? 1 : gap - 4, gap + 6);
                last = turn;
            }
        }
    }

    @Property(tries = 100, seed = "4", shrinking = ShrinkingMode.OFF)
    void amrKeepsItsParityAsTheBufferAdapts(@ForAll long seed, @ForAll Jitter jitter, @ForAll boolean dtx) {
        Tally tally = new Tally();
        Stream stream = new Stream(seed, jitter, 1, dtx, true);
        List<Integer> played = stream.play(Codec.AMR, new PlayoutLimits(0, 10), true, tally);

        assertThat(IntStream.range(0, played.size())
                        .filter(turn -> played.get(turn) >= MODE_FRAMES)
                        .map(turn -> (turn - played.get(turn)) & 1)
                        .distinct())
                .hasSize(1);
        assertThat(tally.get(Event.BUFFER_GREW)).isPositive();
    }

    @Property(tries = 60, seed = "5", shrinking = ShrinkingMode.OFF)
    void pcmLosesNoSample(@ForAll long seed, @ForAll Jitter jitter, @ForAll boolean bad) {
        Stream stream = new Stream(seed, jitter, 1, false, bad);
        Tally tally = new Tally();
        SampleBuffer buffer = new SampleBuffer(DEEP, tally);
        short[] expansion = new short[256];
        short[] window = new short[160];
        int[] samples = new int[FRAMES];
        stream.run(
                sent -> {
                    // An echo is half as loud, and so is not taken for a sample.
                    expansion[0] = (short) (20_000 + sent.number);
                    buffer.put(sent.packet(sent.time, "00".repeat(160)), expansion);
                },
                () -> {
                    buffer.take(window);
                    for (short sample : window) {
                        if (sample >= 20_000) {
                            samples[sample - 20_000]++;
                        }
                    }
                });

        int missing = 160 * stream.speech().size() - IntStream.of(samples).sum();
        assertThat(missing).isBetween(0, 320 * (int) tally.get(Event.BUFFER_SHRANK));
        assertThat(tally.get(Event.DOWNLINK_DUPLICATE)).isEqualTo(stream.duplicates);
        assertThat(tally.get(Event.BUFFER_RESTARTED) + tally.get(Event.DOWNLINK_LATE))
                .isZero();
    }

    @Property(tries = 60, seed = "6", shrinking = ShrinkingMode.OFF)
    void dataKeepsEveryOctetInItsPlace(@ForAll long seed, @ForAll Jitter jitter, @ForAll boolean bad) {
        Stream stream = new Stream(seed, jitter, 1, false, bad);
        Tally tally = new Tally();
        OctetBuffer buffer = new OctetBuffer(8, tally);
        StringBuilder heard = new StringBuilder();
        OctetBuffer.Reader reader = new OctetBuffer.Reader() {
            @Override
            public void receive(byte[] octets, int offset, int count) {
                IntStream.range(offset, offset + count).forEach(i -> heard.append((char) octets[i]));
            }

            @Override
            public void lose(int count) {
                heard.append(" ".repeat(count));
            }
        };
        stream.run(
                sent -> {
                    RtpPacket packet = sent.packet(
                            sent.time, "%x".formatted('a' + sent.number % 26).repeat(160));
                    buffer.put(packet, packet.data(), packet.offset(), packet.length());
                },
                () -> buffer.take(reader));

        char[] expected = " ".repeat(FRAMES).toCharArray();
        stream.speech().forEach(number -> expected[number] = (char) ('a' + number % 26));
        assertThat(heard.toString().strip().equals(new String(expected).strip().replaceAll("[a-z ]", "$0".repeat(160))))
                .as("the stream, with a blank for each lost octet")
                .isTrue();
        assertThat(tally.get(Event.DOWNLINK_DUPLICATE)).isEqualTo(stream.duplicates);
    }
}
