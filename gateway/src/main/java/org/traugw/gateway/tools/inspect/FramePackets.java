package org.traugw.gateway.tools.inspect;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;

/** RTP packets that may each hold one whole TRAU frame. The latest wait until several in a row do. */
final class FramePackets {
    private static final int IN_A_ROW = 4;
    private static final int MAX_WAITING = 50;

    /** Of a longer loss, in frames, the single ones are not listed. */
    private static final int LONGEST_LOSS = 50;

    /** A packet after {@code lost} missing ones; without a frame if it has no frame's length. */
    private record Arrival(long micros, int lost, @Nullable TrauFrame frame) {}

    private final WholeFrames frames;
    private final Map<Rate, FrameEvidence> evidence = new EnumMap<>(Rate.class);
    private final Deque<Arrival> waiting = new ArrayDeque<>();
    private int inARow;
    private long micros = Long.MIN_VALUE;
    private long notFrames;

    FramePackets(InspectionContext context, FrameOrigin place) {
        frames = new WholeFrames(context, place);
    }

    void add(CapturedRtp packet, int lost) {
        TrauFrame frame = FramePatterns.frame(packet.octets());
        waiting.add(new Arrival(packet.micros(), lost, frame));
        if (!isRecognised()) {
            inARow = frame != null && isEvidence(frame, packet) ? inARow + 1 : 0;
        }
        if (isRecognised()) {
            release();
        } else if (waiting.size() > MAX_WAITING) {
            waiting.remove();
            notFrames++;
        }
    }

    boolean isRecognised() {
        return inARow >= IN_A_ROW;
    }

    private boolean isEvidence(TrauFrame frame, CapturedRtp packet) {
        if (frame.isIdlePattern()) {
            return packet.hasDynamicType();
        }
        return switch (evidence.computeIfAbsent(frame.rate(), FrameEvidence::new)
                .grade(frame)) {
            case SOUND -> true;
            // Only AMR at 7.40 kbit/s has no leading zeros, and its six sync bits are too few by themselves.
            case FRAMED -> packet.octets()[0] == 0;
            case NONE -> false;
        };
    }

    private void release() {
        for (Arrival arrival; (arrival = waiting.poll()) != null; ) {
            if (micros == Long.MIN_VALUE
                    || arrival.lost() == ReorderBuffer.NEW_START
                    || arrival.lost() > LONGEST_LOSS) {
                frames.end(Summary.Ending.GAP);
            } else {
                for (int i = 0; i < arrival.lost(); i++) {
                    micros += FramePatterns.FRAME_MICROS;
                    frames.miss(micros);
                }
            }
            // Never backwards, so that the listing keeps reordered frames in their order.
            micros = Math.max(micros, arrival.micros());
            TrauFrame frame = arrival.frame();
            if (frame == null) {
                notFrames++;
                frames.miss(micros);
            } else {
                frames.frame(micros, frame);
            }
        }
    }

    /** Adds what the packets held, and tells whether that was frames. */
    boolean finish(Findings findings) {
        boolean nothingElse = inARow > 1 && inARow == waiting.size();
        if (!isRecognised() && !nothingElse) {
            return false;
        }
        release();
        findings.putIfAny("not_frames", notFrames);
        frames.finish(findings);
        return true;
    }
}
