package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.traugw.codec.BitStrings.binary;
import static org.traugw.codec.BitStrings.flip;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.with;
import static org.traugw.codec.frame.StandardFrames.bits;
import static org.traugw.codec.frame.StandardFrames.data;
import static org.traugw.codec.frame.StandardFrames.extendedData;
import static org.traugw.codec.frame.StandardFrames.frSpeech;
import static org.traugw.codec.frame.StandardFrames.frame;
import static org.traugw.codec.frame.StandardFrames.noSpeech;
import static org.traugw.codec.frame.StandardFrames.speech;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameSync.Event;

/** GSM 08.60 4.8. Events are spelt F for a frame, E for a framing error, M missing, L lost and S searching. */
class FrameSyncTest {
    private static final String IDLE_SPEECH = speech("10000 000000 1 00 0 1 0").bits();

    private final Random random = new Random(48);

    private record Seen(Event event, long position, long number, int shift, String bits) {}

    /** Feeds a stream in pieces of random size. A ? is a lost bit. */
    private static List<Seen> play(FrameSync sync, String stream, Random random) {
        List<Seen> seen = new ArrayList<>();
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        int largest = 1 + random.nextInt(64);
        for (int at = 0, end; at < stream.length(); at = end) {
            boolean lost = stream.charAt(at) == '?';
            int limit = Math.min(stream.length(), at + 1 + random.nextInt(largest));
            end = at + 1;
            while (end < limit && (stream.charAt(end) == '?') == lost) {
                end++;
            }
            boolean early = end - at < sync.awaitedBits();
            if (lost) {
                sync.skip(end - at);
            } else {
                sync.push(Long.parseUnsignedLong(stream, at, end, 2), end - at);
            }
            for (Event event = sync.poll(frame); event != Event.NONE; event = sync.poll(frame)) {
                assertThat(early).as("an event before the awaited bits").isFalse();
                seen.add(new Seen(event, sync.position(), sync.number(), sync.shift(), bits(frame)));
                if (seen.size() > 4 + stream.length() / 100) {
                    throw new AssertionError("poll never runs dry");
                }
            }
        }
        return seen;
    }

    private List<Seen> play(String... parts) {
        return play(new FrameSync(Rate.KBIT_16), String.join("", parts), random);
    }

    @Test
    void inSyncItAwaitsTheRestOfTheFrame() {
        FrameSync sync = new FrameSync(Rate.KBIT_16);
        assertThat(sync.awaitedBits()).isZero();
        play(sync, IDLE_SPEECH + IDLE_SPEECH.substring(0, 100), random);
        assertThat(sync.awaitedBits()).isEqualTo(220);
    }

    private static String events(List<Seen> seen) {
        return seen.stream()
                .map(one -> switch (one.event()) {
                    case FRAMING_ERROR -> "E";
                    case SYNC_LOST -> "L";
                    default -> one.event().name().substring(0, 1);
                })
                .collect(Collectors.joining());
    }

    private static List<Seen> frames(List<Seen> seen) {
        return seen.stream().filter(one -> one.event() == Event.FRAME).toList();
    }

    private String good() {
        return frSpeech(random);
    }

    @Test
    void findsTheFirstFrameFromEveryBitOffset() {
        for (int offset = 0; offset < 640; offset++) {
            String first = good();
            String second = good();
            assertThat(frames(play((good() + "01".repeat(320)).substring(960 - offset), first, second)))
                    .extracting(Seen::position, Seen::bits)
                    .containsExactly(tuple((long) offset, first), tuple(offset + 320L, second));
        }
    }

    @Test
    void findsTheFirstWholeFrameWhenJoiningMidway() {
        for (int cut = 1; cut < 320; cut++) {
            String whole = good();
            assertThat(frames(play(good().substring(cut), whole)))
                    .extracting(Seen::bits)
                    .containsExactly(whole);
        }
    }

    @Test
    void followsEveryTimeAlignmentShiftWithoutLosingAFrame() {
        FrameSerializer serializer = new FrameSerializer();
        for (int steps = -2; steps < 160; steps++) {
            for (String sent :
                    List.of(good(), IDLE_SPEECH, noSpeech(false, "000", 0, 0).bits())) {
                serializer.load(frame(sent), steps);
                StringBuilder shifted = new StringBuilder();
                while (serializer.remaining() > 0) {
                    int count = Math.min(serializer.remaining(), 1 + random.nextInt(64));
                    shifted.append(binary(serializer.take(count), count));
                }
                assertThat(shifted).hasToString((sent + "1".repeat(320)).substring(0, 320 + 2 * steps));

                List<Seen> seen = play(sent, shifted.toString(), shifted.toString(), sent, sent);
                assertThat(events(seen)).as("%d steps", steps).isEqualTo("FFFFF");
                assertThat(seen).extracting(Seen::number).containsExactly(0L, 1L, 2L, 3L, 4L);
                assertThat(seen).allMatch(one -> one.bits().startsWith(sent.substring(0, 316)));
                assertThat(seen.get(2).shift()).isEqualTo(steps < 80 ? 2 * steps : 2 * steps - 320);
            }
        }
    }

    /** A cut within the 16 zeros cannot be told from a bit error, and may cost the first frame after it. */
    @Test
    void aHandoverThatCutsAFrameShortCostsNoWholeFrame() {
        for (int cut = 1; cut < 320; cut++) {
            for (String next :
                    List.of(good(), IDLE_SPEECH, noSpeech(false, "000", 7, 7).bits())) {
                List<Seen> seen = play(next, next, next.substring(0, cut), next, next, next);
                assertThat(events(seen)).doesNotContain("L");
                assertThat(frames(seen))
                        .extracting(Seen::position)
                        .as("cut at %d", cut)
                        .contains(cut < 16 ? 0 : 640L + cut, 960L + cut, 1280L + cut);
                assertThat(seen).extracting(Seen::shift).contains(cut < 160 ? cut : cut - 320);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"GBGG, FEFF", "GBBGBBG, FEEFEEF", "GBBBG, FEELF", "GBBBBBG, FEELSSF", "BBG, SSF"})
    void losesSynchronisationOnlyAfterThreeBadFramesInARow(String script, String expected) {
        IntStream.range(0, 320).filter(StandardFrames::isFramingBit).forEach(at -> {
            String good = good();
            List<Seen> seen = play(script.replace("G", good).replace("B", flip(good, at)));
            assertThat(events(seen)).as("bit %d", at).isEqualTo(expected);
            assertThat(seen)
                    .extracting(Seen::number)
                    .isEqualTo(LongStream.range(0, script.length()).boxed().toList());
        });
    }

    @Test
    void framingErrorsInFramesOfMostlyOnesAreNotTakenForAMove() {
        IntStream.range(0, 320).filter(StandardFrames::isFramingBit).forEach(at -> {
            String bad = flip(
                    noSpeech(true, "111", 7, 7).c(6, "111111").c(14, "1111111").bits(), at);
            String idle = flip(IDLE_SPEECH, at);
            String data = flip(data("01000").bits(), at);
            assertThat(events(play(IDLE_SPEECH, bad, idle, IDLE_SPEECH, data, data, IDLE_SPEECH)))
                    .as("bit %d", at)
                    .isEqualTo("FEEFEEF");
        });
    }

    @Test
    void lostBitsSpoilJustTheFramesThatTheyTouchAndKeepThePhase() {
        for (int i = 0; i < 500; i++) {
            int from = 320 + random.nextInt(640);
            int count = 1 + random.nextInt(i % 2 == 0 ? 8 : 1500);
            // Lost bits are filled with ones, which these frames would survive.
            String stream = with(IDLE_SPEECH.repeat(9), from, "?".repeat(count));
            List<Seen> seen = play(stream);
            assertThat(seen).hasSize(9);
            for (int n = 0; n < 9; n++) {
                boolean touched = stream.substring(320 * n, 320 * n + 320).contains("?");
                assertThat(seen.get(n).event()).isEqualTo(touched ? Event.MISSING : Event.FRAME);
                assertThat(seen.get(n).number()).isEqualTo(n);
            }
        }
    }

    @Test
    void aWholeFrameBetweenTwoLossesIsKept() {
        assertThat(events(play(good(), with(good(), 319, "?"), good(), with(good(), 0, "?"), good())))
                .isEqualTo("FMFMF");
    }

    @ParameterizedTest
    @CsvSource({"3200, 12", "3300, 12", "3420, 13", "32000, 102"})
    void numbersRunOnThroughAPause(int pauseBits, long number) {
        assertThat(frames(play(good(), good(), "01".repeat(pauseBits / 2), good(), good())))
                .extracting(Seen::number)
                .containsExactly(0L, 1L, number, number + 1);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "01, true", "10, true", "0, false", "0011, false"})
    void aConstantPatternEndsSynchronisationAndNeverGivesAFrame(String pattern, boolean idle) {
        List<Seen> seen = play(good(), pattern.repeat(1920 / pattern.length()));
        assertThat(events(seen)).isEqualTo("FEELSSS");
        assertThat(frame(seen.get(6).bits()).isIdlePattern()).isEqualTo(idle);
        assertThat(frame(flip(seen.get(6).bits(), 319)).isIdlePattern()).isFalse();
    }

    @Test
    void noiseNeverGivesAFrame() {
        assertThat(events(play(noise(random, 320 * 500)))).isEqualTo("S".repeat(500));
    }

    @Test
    void extendedDataFramesAreFollowedButOnlyTheirSyncFrameIsLockedOn() {
        String extended = extendedData("11111 0").d(1, "0".repeat(288)).bits();
        assertThat(events(play(extended, extended, data("10100").bits(), extended, flip(extended, 16), extended)))
                .isEqualTo("SSFFEF");
    }

    @Test
    void anAlignedStreamIsNeverSearched() {
        String extended = extendedData("11111 0").d(1, "0".repeat(288)).bits();
        String late = "1111" + good() + good() + good() + good().substring(0, 316);
        String stream = extended + late + good() + "?".repeat(320) + good();
        assertThat(events(play(FrameSync.aligned(Rate.KBIT_16), stream, random)))
                .isEqualTo("FEELSFMF");
    }

    /** A ring that overran would hand out bits that are not those of the stream. */
    @Property(tries = 300, seed = "48")
    void anyStreamGivesItsOwnBitsInOrderAndIsFollowedOnceItSettles(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder parts = new StringBuilder();
        for (int i = 0; i < 40; i++) {
            String frame = random.nextBoolean() ? IDLE_SPEECH : frSpeech(random);
            int length = 1 + random.nextInt(random.nextBoolean() ? 20 : 700);
            parts.append(
                    switch (random.nextInt(10)) {
                        case 0 -> "?".repeat(length);
                        case 1 -> "1".repeat(length);
                        case 2 -> "0".repeat(length);
                        case 3 -> noise(random, length);
                        case 4 -> frame.substring(0, length % 320);
                        case 5 -> flip(frame, 16 * random.nextInt(20));
                        default -> frame;
                    });
        }
        String last = frSpeech(random);
        String stream = parts + last.repeat(5);
        List<Seen> seen = play(new FrameSync(Rate.KBIT_16), stream, random);

        for (Seen one : seen) {
            String there = stream.substring((int) one.position(), (int) one.position() + 320);
            assertThat(one.bits()).isEqualTo(one.event() == Event.FRAME ? there : there.replace('?', '1'));
        }
        assertThat(seen).extracting(Seen::number).isSorted();
        assertThat(frames(seen)).extracting(Seen::number).doesNotHaveDuplicates();
        assertThat(frames(seen))
                .extracting(Seen::position)
                .isSorted()
                .endsWith(stream.length() - 640L, stream.length() - 320L);
    }
}
