package org.traugw.gateway.abis.signalling;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * One end's clock in the link protocol. Each message echoes the last reading that its sender has heard, which shows the
 * receiver how old the message can be, whatever queue it has waited in. The origin is random, so an echo also proves
 * that its sender hears this very process.
 */
public final class LinkClock {
    /** An older frame is dropped, and a peer that has been silent for as long is absent. It is half of LAPD's T200. */
    public static final long MAX_AGE = TimeUnit.MILLISECONDS.toNanos(500);

    private final int origin = ThreadLocalRandom.current().nextInt();

    public int read(long now) {
        return origin + (int) TimeUnit.NANOSECONDS.toMillis(now);
    }

    public boolean isRecent(int echo, long now) {
        // The thread that took the reading may have looked at the time a little later than this one.
        return Math.abs((long) (read(now) - echo)) <= TimeUnit.NANOSECONDS.toMillis(MAX_AGE);
    }
}
