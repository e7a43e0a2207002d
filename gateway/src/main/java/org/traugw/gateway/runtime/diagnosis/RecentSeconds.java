package org.traugw.gateway.runtime.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The last minute of a call. It keeps plain numbers, as few calls are ever asked for theirs. */
final class RecentSeconds {
    static final int FRAMES = 50;

    private static final int KEPT = 60;

    private final long[] millis = new long[KEPT];
    private final byte[] uplink = new byte[KEPT];
    private final byte[] downlink = new byte[KEPT];
    private final float[] jitter = new float[KEPT];
    private long count;

    void add(Instant end, int uplinkConcealed, int downlinkConcealed, double jitterMillis) {
        int slot = slot(count++);
        millis[slot] = end.toEpochMilli();
        jitter[slot] = (float) jitterMillis;
        spread(uplink, uplinkConcealed);
        spread(downlink, downlinkConcealed);
    }

    /** A gap is counted only when it ends, so what does not fit into this second belongs to those before it. */
    private void spread(byte[] seconds, int frames) {
        int left = Math.max(0, frames);
        seconds[slot(count - 1)] = 0;
        for (long second = count - 1; left > 0 && second >= oldest(); second--) {
            seconds[slot(second)] = (byte) Math.min(FRAMES, seconds[slot(second)] + left);
            left -= FRAMES;
        }
    }

    /** Returns them, oldest first. */
    List<CallSecond> list() {
        List<CallSecond> seconds = new ArrayList<>();
        for (long second = oldest(); second < count; second++) {
            int slot = slot(second);
            seconds.add(new CallSecond(
                    Instant.ofEpochMilli(millis[slot]).toString(),
                    uplink[slot],
                    downlink[slot],
                    Math.round(jitter[slot] * 100) / 100.0));
        }
        return seconds;
    }

    private long oldest() {
        return Math.max(0, count - KEPT);
    }

    private static int slot(long second) {
        return (int) (second % KEPT);
    }
}
