package org.traugw.bench;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.SubSlots;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.text.Names;

/** One call and 20 ms: I.460 split, sync, CRCs and payload, and the whole way back into the timeslot. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls setUp
public class CodecBenchmark {
    private static final int CALLS = 8;

    /** Codec, sub-slot rate and payload format. */
    @Param({
        "fr/16/standard",
        "efr/16/standard",
        "amr/16/standard",
        "amr-wb/16/standard",
        "hr/16/standard",
        "hr/8/standard",
        "amr/8/standard",
        "amr/16/tw-ts-006",
        "amr/16/iuup"
    })
    public String service;

    private final SubSlots subSlots = new SubSlots();
    private byte[] recording;
    private Call[] calls;
    private int perTimeslot;
    private int position;
    private int next;
    private long frames;
    private long converted;
    private final byte[] payload = new byte[PayloadMapping.MAX_OCTETS + 8];
    private final byte[] downlink = new byte[Recording.PERIOD];

    @Setup
    public void setUp() {
        String[] parts = service.split("/", -1);
        Codec codec = Names.choose(parts[0], Codec.values());
        Rate rate = parts[1].equals("16") ? Rate.KBIT_16 : Rate.KBIT_8;
        PayloadFormat format = Names.choose(parts[2], PayloadFormat.values());
        recording = Recording.of(codec, rate);
        perTimeslot = 8 / rate.width();
        calls = new Call[Recording.TIMESLOTS * perTimeslot];
        Arrays.setAll(
                calls,
                i -> new Call(
                        new SubSlot(rate, i % perTimeslot * rate.width()),
                        format.mapping(codec).orElseThrow()));
    }

    @Benchmark
    @OperationsPerInvocation(CALLS)
    public byte[] roundTrip() {
        for (int done = 0; done < CALLS; done += perTimeslot) {
            for (int at = 0; at < Recording.PERIOD; at += SubSlot.MAX_OCTETS) {
                subSlots.split(recording, position + at, SubSlot.MAX_OCTETS);
                for (int i = next; i < next + perTimeslot; i++) {
                    calls[i].exchange();
                }
                subSlots.merge(downlink, at);
            }
            next = next + perTimeslot == calls.length ? 0 : next + perTimeslot;
            position = position + Recording.PERIOD == recording.length ? 0 : position + Recording.PERIOD;
        }
        frames += CALLS;
        return downlink;
    }

    @TearDown
    public void checkThatTheWorkWasDone() {
        if (converted < 0.99 * frames) {
            throw new IllegalStateException("only " + converted + " of " + frames + " frames made the round trip");
        }
    }

    private final class Call implements PayloadMapping.FrameSink {
        private final SubSlot subSlot;
        private final PayloadMapping mapping;
        private final FrameSync sync;
        private final FrameDecoder decoder;
        private final FrameEncoder encoder;
        private final FrameSerializer serializer = new FrameSerializer();
        private final TrauFrame frame;
        private final TrafficFrame traffic = new TrafficFrame();

        Call(SubSlot subSlot, PayloadMapping mapping) {
            this.subSlot = subSlot;
            this.mapping = mapping;
            sync = new FrameSync(subSlot.rate());
            decoder = new FrameDecoder(subSlot.rate(), Direction.UPLINK);
            encoder = new FrameEncoder(subSlot.rate(), Direction.DOWNLINK);
            frame = new TrauFrame(subSlot.rate());
        }

        /** Takes this call's uplink bits out of the timeslot, and puts its downlink bits in their place. */
        void exchange() {
            int bits = SubSlot.MAX_OCTETS * subSlot.rate().width();
            sync.push(subSlots.get(subSlot), bits);
            for (FrameSync.Event event; (event = sync.poll(frame)) != FrameSync.Event.NONE; ) {
                if (event == FrameSync.Event.FRAME
                        && !decoder.decode(frame, traffic).isError()) {
                    mapping.unpack(payload, 0, mapping.pack(traffic, payload, 0), traffic, this);
                }
            }
            subSlots.set(subSlot, serializer.remaining() > 0 ? serializer.take(bits) : -1);
        }

        @Override
        public void accept(TrafficFrame unpacked, int index, int count) {
            encoder.encode(unpacked, frame);
            serializer.load(frame, 0);
            converted += unpacked.frameClass().isSpeech() ? 1 : 0;
        }
    }
}
