package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Puts packets with 16-bit numbers back in order, drops duplicates, and tells what was lost between them. */
final class ReorderBuffer<T> {
    /** The loss before a packet that does not continue what came before it. */
    static final int NEW_START = -1;

    /** By how many packets one may be overtaken. */
    private static final int WINDOW = 32;

    /** Takes the packets in order, each with the count of the numbers missing just before it, or {@link #NEW_START}. */
    interface Receiver<T> {
        void receive(T packet, int lost);
    }

    private record Held<T>(T packet, int number, int span) {}

    private final int reach;
    private final Receiver<T> receiver;
    private final NavigableMap<Long, Held<T>> held = new TreeMap<>();
    private final long[] delivered = new long[4 * WINDOW];
    private int nextDelivered;
    private @Nullable Held<T> stray;
    private boolean numbered;
    private boolean flowing;
    private long highest;
    private long expected;

    private long lost;
    private long duplicates;
    private long reordered;
    private long late;
    private long strays;
    private long starts;

    /** Makes one that takes a number further than {@code reach} from the highest for a stray, or for a new start. */
    ReorderBuffer(int reach, Receiver<T> receiver) {
        this.reach = reach;
        this.receiver = receiver;
    }

    /** Takes a packet that uses up {@code span} numbers. */
    void add(T packet, int number, int span) {
        if (!numbered) {
            numbered = true;
            highest = number;
            Arrays.fill(delivered, Long.MIN_VALUE);
        }
        int ahead = (short) (number - highest);
        long position = highest + ahead;
        boolean behindAll = flowing && position < expected - (long) delivered.length * span;
        if (Math.abs(ahead) > reach || behindAll) {
            outOfReach(new Held<>(packet, number, span));
            return;
        }
        stray = null;
        if (flowing && position < expected) {
            if (Arrays.stream(delivered).anyMatch(seen -> seen == position)) {
                duplicates++;
            } else {
                late++;
            }
        } else if (held.putIfAbsent(position, new Held<>(packet, number, span)) != null) {
            duplicates++;
        } else {
            reordered += ahead < 0 ? 1 : 0;
            highest = Math.max(highest, position);
            while (held.size() > WINDOW || (flowing && !held.isEmpty() && held.firstKey() <= expected)) {
                deliver();
            }
        }
    }

    /** Two in a row mean that the sender has started anew (RFC 3550 A.1). */
    private void outOfReach(Held<T> packet) {
        Held<T> first = stray;
        if (first != null && (char) (first.number() + first.span()) == packet.number()) {
            strays--;
            flush();
            add(first.packet(), first.number(), first.span());
            add(packet.packet(), packet.number(), packet.span());
        } else {
            strays++;
            stray = packet;
        }
    }

    private void deliver() {
        Map.Entry<Long, Held<T>> first = held.pollFirstEntry();
        long position = first.getKey();
        if (flowing && position < expected) {
            // It overlaps the packet before it.
            duplicates++;
            return;
        }
        int missing = flowing ? (int) (position - expected) : NEW_START;
        lost += Math.max(0, missing);
        starts += flowing ? 0 : 1;
        flowing = true;
        expected = position + first.getValue().span();
        delivered[nextDelivered] = position;
        nextDelivered = (nextDelivered + 1) % delivered.length;
        receiver.receive(first.getValue().packet(), missing);
    }

    /** Delivers what is held, and forgets the numbering. */
    void flush() {
        while (!held.isEmpty()) {
            deliver();
        }
        numbered = false;
        flowing = false;
        stray = null;
    }

    /** Delivers what is held and reports the counts, with the missing numbers under {@code lostKey}. */
    void finish(Findings findings, String lostKey) {
        flush();
        findings.transport.put(lostKey, lost);
        findings.putIfAny("duplicates", duplicates);
        findings.putIfAny("reordered", reordered);
        findings.putIfAny("too_late", late);
        findings.putIfAny("strays", strays);
        findings.putIfAny("restarts", starts - 1);
    }
}
