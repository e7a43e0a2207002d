package org.traugw.gateway.runtime.standby;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/**
 * Tells how long a message has been held up, from two clocks that agree only in their rate. The quickest of the last few is
 * taken to have come at once, which on a LAN is true to a millisecond.
 */
final class PeerClock {
    private static final int REMEMBERED = 100;

    private final Queue<Long> differences = new ArrayDeque<>();

    /** Takes the sender's and the receiver's {@link System#nanoTime}. */
    long delayMillis(long sent, long received) {
        if (differences.size() == REMEMBERED) {
            differences.remove();
        }
        differences.add(received - sent);
        return TimeUnit.NANOSECONDS.toMillis(received - sent - Collections.min(differences));
    }
}
