package org.traugw.gateway.media.transcode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.net.InternalErrors;

/**
 * A call's encoder and decoder, seen from its event loop. Jobs go to one worker and come back in their order. A call has
 * only so many, and uses them again.
 */
public final class Transcoder implements AutoCloseable {
    /** Each way. A tunnel packet of 200 ms brings ten frames at once, and the end of a stall more. */
    public static final int MAX_JOBS = 32;

    /** 20 ms, in both forms. */
    public final class Job implements Runnable {
        public final TrafficFrame frame = new TrafficFrame();
        public final short[] pcm = new short[SpeechDecoder.SAMPLES];

        private boolean encoding;
        private long number;
        private int mode;
        private boolean dtx;

        public long number() {
            return number;
        }

        /** Returns the AMR mode that it was encoded in, which a frame without content does not tell. */
        public int mode() {
            return mode;
        }

        @Override
        public void run() {
            try {
                work(this);
            } catch (Throwable e) {
                InternalErrors.report("transcoding", e);
            }
            (encoding ? encoded : decoded).add(this);
            if (!encoding && !closed) {
                onDecoded.run();
            }
            release();
        }
    }

    private final Codec codec;
    private final Workers.Worker worker;
    private final Runnable onDecoded;
    private final Queue<Job> decoded = new SpscAtomicArrayQueue<>(MAX_JOBS);
    private final Queue<Job> encoded = new SpscAtomicArrayQueue<>(MAX_JOBS);

    /** The call, and each job that is with the worker. The last to let go frees the native state. */
    private final AtomicInteger holders = new AtomicInteger(1);

    private volatile boolean closed;

    // The loop's
    private final Deque<Job> spares = new ArrayDeque<>();
    private int decodes;
    private int encodes;

    // The worker's
    private @Nullable SpeechDecoder decoder;
    private @Nullable SpeechEncoder encoder;

    /** Runs {@code onDecoded} on the worker, whenever {@link #takeDecoded} has something. */
    public Transcoder(Codec codec, Workers.Worker worker, Runnable onDecoded) {
        this.codec = codec;
        this.worker = worker;
        this.onDecoded = onDecoded;
    }

    /** Starts on an uplink frame, and returns false if the worker is too far behind. */
    public boolean decode(TrafficFrame frame, long number) {
        Job job = spare(false);
        job.frame.copyFrom(frame);
        job.number = number;
        return submit(job);
    }

    /** Starts on 20 ms of the downlink, and returns false if the worker is too far behind. */
    public boolean encode(short[] pcm, int mode, boolean dtx) {
        Job job = spare(true);
        System.arraycopy(pcm, 0, job.pcm, 0, job.pcm.length);
        job.mode = mode;
        job.dtx = dtx;
        return submit(job);
    }

    private Job spare(boolean encoding) {
        Job job = spares.isEmpty() ? new Job() : spares.pop();
        job.encoding = encoding;
        return job;
    }

    private boolean submit(Job job) {
        count(job, 1);
        holders.incrementAndGet();
        if ((job.encoding ? encodes : decodes) <= MAX_JOBS && worker.offer(job)) {
            return true;
        }
        holders.decrementAndGet();
        takeBack(job);
        return false;
    }

    /** Returns the next result, which is good until the next job starts. */
    public @Nullable Job takeDecoded() {
        return takeBack(closed ? null : decoded.poll());
    }

    public @Nullable Job takeEncoded() {
        return takeBack(encoded.poll());
    }

    private @Nullable Job takeBack(@Nullable Job job) {
        if (job != null) {
            count(job, -1);
            spares.push(job);
        }
        return job;
    }

    private void count(Job job, int change) {
        if (job.encoding) {
            encodes += change;
        } else {
            decodes += change;
        }
    }

    /** Returns how many downlink frames have been started and not taken. */
    public int encodesUnderWay() {
        return encodes;
    }

    public int encodesDone() {
        return encoded.size();
    }

    private void work(Job job) {
        if (closed) {
            return;
        }
        if (job.encoding) {
            encoder = encoder == null ? new SpeechEncoder(codec) : encoder;
            encoder.encode(job.pcm, job.mode, job.dtx, job.frame);
        } else {
            decoder = decoder == null ? new SpeechDecoder(codec) : decoder;
            decoder.decode(job.frame, job.pcm);
        }
    }

    private void release() {
        if (holders.decrementAndGet() == 0) {
            Optional.ofNullable(decoder).ifPresent(SpeechDecoder::close);
            Optional.ofNullable(encoder).ifPresent(SpeechEncoder::close);
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            release();
        }
    }
}
