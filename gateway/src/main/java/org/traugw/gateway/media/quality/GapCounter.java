package org.traugw.gateway.media.quality;

import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/**
 * Counts the speech frames of one direction, and the gaps between them. A run of missing frames is judged only when it
 * ends, since that is what tells a gap from a pause, and from the silence before and after a conversation.
 */
final class GapCounter {
    /** Where a frame went missing. */
    enum Place {
        RADIO,
        TUNNEL,
        CORE
    }

    /** A SID is due at least every 24 frames (GSM 06.31). As in the receiver's DTX handler, one may be lost. */
    private static final int LONGEST_PAUSE = 47;

    /** When a phone has hung up, its BTS sends bad frames until the BSC's T3111 has run out, which is usually 2 s. */
    private static final int LONGEST_RELEASE = 250;

    /** Then the BTS stops framing, and the sub-slot is idle within Tsync. */
    private static final int LONGEST_WITHOUT_FRAMES = 100;

    /** While a phone is arriving on its channel, a real BTS takes a frame or two for good. Speech is expected after so many. */
    private static final int OPENING = 5;

    private static final long FRAME_NANOS = 20_000_000;

    private final LongSupplier clock;
    private final LongPredicate isLoss;

    private long heardSinceStop;
    private boolean inPause;
    private @Nullable Codec codec;
    private long heard;
    private long impairments;

    private long run;
    private long runStart;
    private final long[] runByPlace = new long[Place.values().length];

    private final long[] concealed = new long[Place.values().length];
    private long gaps;
    private long longestGap;
    private long longestGapStart;

    /** Takes the time in nanoseconds, and what tells whether a run of so many frames that has just ended was a loss. */
    GapCounter(LongSupplier clock, LongPredicate isLoss) {
        this.clock = clock;
        this.isLoss = isLoss;
    }

    /** Takes 20 ms of a speech codec, and the place to blame if they hold nothing usable. */
    void take(TrafficFrame frame, Place place) {
        FrameClass frameClass = frame.frameClass();
        if (frameClass == FrameClass.SPEECH_GOOD || frameClass == FrameClass.SPEECH_DEGRADED) {
            endRun(inPause ? LONGEST_PAUSE : 0);
            heardSinceStop++;
            inPause = false;
            heard++;
            impairments += EModel.impairment(frame.codec(), frame.mode());
            if (codec != frame.codec()) {
                codec = frame.codec();
            }
        } else if (frameClass.isSid() || frameClass == FrameClass.ONSET) {
            endRun(inPause ? LONGEST_PAUSE : 0);
            inPause = true;
        } else if (frameClass == FrameClass.IDLE) {
            stop();
        } else {
            miss(place);
        }
    }

    /** Takes 20 ms that hold nothing usable. */
    void miss(Place place) {
        if (heardSinceStop >= OPENING) {
            if (run++ == 0) {
                runStart = clock.getAsLong();
            }
            runByPlace[place.ordinal()]++;
        }
    }

    /** Expects no more speech until some comes: the call is on hold, or over. */
    void stop() {
        endRun(runByPlace[Place.TUNNEL.ordinal()] > LONGEST_WITHOUT_FRAMES ? 0 : LONGEST_RELEASE);
        heardSinceStop = 0;
    }

    private void endRun(int tolerated) {
        if (run == 0) {
            return;
        }
        boolean gap = run > tolerated && isLoss.test(run);
        for (int place = 0; place < runByPlace.length; place++) {
            concealed[place] += gap ? runByPlace[place] : 0;
            runByPlace[place] = 0;
        }
        if (gap) {
            gaps++;
            if (run > longestGap) {
                longestGap = run;
                // A silent tunnel's frames are given up late, and all that are overdue at once when it comes back.
                long now = clock.getAsLong();
                longestGapStart = now - Math.max(now - runStart, run * FRAME_NANOS);
            }
        }
        run = 0;
    }

    long concealed(Place place) {
        return concealed[place.ordinal()];
    }

    Listening listening() {
        return new Listening(
                codec,
                heard == 0 ? 0 : (double) impairments / heard,
                heard,
                concealed[Place.RADIO.ordinal()],
                concealed[Place.TUNNEL.ordinal()],
                concealed[Place.CORE.ordinal()],
                gaps,
                longestGap,
                longestGap == 0 ? 0 : clock.getAsLong() - longestGapStart);
    }
}
