package org.traugw.gateway.media.osmux;

import java.util.concurrent.TimeUnit;
import org.traugw.codec.Amr;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Turns one call's chunks into RTP packets of one octet-aligned frame each. Osmux has no timestamps. So speech that flows is
 * stamped frame after frame, and what follows a pause or a loss is placed by the time of its arrival.
 */
public final class ChunkReader {
    /** Takes the packets. */
    @FunctionalInterface
    public interface Sink {
        /** Takes one with the time at which it would have come if it had not waited for its batch. The array is only lent. */
        void packet(byte[] data, int length, long arrival);
    }

    private static final long FRAME = TimeUnit.MILLISECONDS.toNanos(20);

    /** Speech that comes more frames after its turn has had a pause before it, whatever its header says. */
    private static final int LONGEST_STALL = 25;

    /** Over so many batches, the clock follows a path that has become slower. A faster one is believed at once. */
    private static final int SETTLING = 16;

    /** Of the last eight batches, so many must have had the next number for a peer's numbers to mean anything. */
    private static final int IN_STEP = 6;

    private final OsmuxChunk chunk = new OsmuxChunk();

    /** Payload formats read whole words. */
    private final byte[] packet =
            new byte[RtpPacket.HEADER + OsmuxChunk.PAYLOAD_HEADER + OsmuxChunk.MAX_FRAME_OCTETS + Long.BYTES];

    private final int ssrc;
    private int payloadType;
    private int sequence;

    /** The next frame's place in the stream. */
    private long next;

    /** When the stream began, to judge by the frames that have come soonest. */
    private long origin;

    private boolean speaking;

    /** The peer's batch factor, as far as it has shown. */
    private int factor = 1;

    private int lastNumber;

    /** A bit for each of the last eight batches, which is set if it had the next number. */
    private int steps;

    // Of the batch in hand
    private int frames;
    private int firstNumber;
    private int finalNumber;
    private boolean endsInSpeech;

    public ChunkReader(int ssrc, int payloadType) {
        this.ssrc = ssrc;
        this.payloadType = payloadType;
    }

    void setPayloadType(int payloadType) {
        this.payloadType = payloadType;
    }

    /**
     * Takes the sound chunks that one datagram has for the call.
     *
     * @return how many frames they hold, or -1 if they are refused, because they have come before or have been overtaken
     */
    public int read(byte[] data, int start, int end, long now, Sink sink) {
        survey(data, start, end);
        if (frames == 0) {
            return 0;
        }
        // Before 1.11, osmo-mgw numbers the chunks of all its calls together.
        boolean numbered = Integer.bitCount(steps) >= IN_STEP;
        int step = (byte) (firstNumber - lastNumber);
        if (numbered && step <= 0 && step > -OsmuxChunk.MAX_FRAMES) {
            return -1;
        }
        steps = ((steps << 1) | (step == 1 ? 1 : 0)) & 0xff;
        lastNumber = finalNumber;
        if (next == 0) {
            origin = now - frames * FRAME;
        }
        unpack(data, start, end, now, numbered ? step - 1 : 0, sink);
        long slower = now - next * FRAME - origin;
        origin += slower < 0 ? slower : endsInSpeech ? slower / SETTLING : 0;
        return frames;
    }

    private void survey(byte[] data, int start, int end) {
        frames = 0;
        for (int at = start; at < end; at = chunk.end()) {
            chunk.wrap(data, at, end);
            if (!chunk.isDummy()) {
                firstNumber = frames == 0 ? chunk.sequence() : firstNumber;
                finalNumber = chunk.sequence();
                frames += chunk.frames();
                factor = Math.max(factor, chunk.frames());
                endsInSpeech = Amr.isMode(chunk.frameType());
            }
        }
    }

    private void unpack(byte[] data, int start, int end, long now, int missingChunks, Sink sink) {
        long present = Math.floorDiv(now - origin + FRAME / 2, FRAME);
        int left = frames;
        for (int at = start; at < end; at = chunk.end()) {
            chunk.wrap(data, at, end);
            if (chunk.isDummy()) {
                continue;
            }
            // Speech that goes on is as fresh as can be. A SID may have waited for a whole batch, and is taken to have:
            // if it seemed to come with time to spare, the jitter buffer would shrink, and run dry in the next
            // talkspurt.
            long earliest = present - (endsInSpeech ? left : Math.max(left, factor));
            skip(earliest - next, left == frames ? missingChunks : 0);
            for (int i = 0; i < chunk.frames(); i++) {
                int timestamp = (int) (next++ * RtpPacket.FRAME);
                RtpPacket.writeHeader(packet, i == 0 && chunk.marker(), payloadType, sequence++, timestamp, ssrc);
                int length = RtpPacket.HEADER + chunk.writePayload(i, packet, RtpPacket.HEADER);
                left--;
                sink.packet(packet, length, endsInSpeech ? now - left * FRAME : Math.min(now, origin + next * FRAME));
            }
            speaking = Amr.isMode(chunk.frameType());
        }
    }

    /** Leaves room for a pause or a loss before a chunk that is so many frames late. Mere jitter leaves none. */
    private void skip(long late, int missingChunks) {
        if (late <= 0) {
            return;
        }
        if (speaking && missingChunks > 0 && late >= factor - 1) {
            int lost = (int) Math.min(late, (long) missingChunks * factor);
            sequence += lost;
            next += chunk.marker() ? late : lost;
        } else if (!speaking || chunk.marker() || late > LONGEST_STALL) {
            next += late;
        }
    }
}
