package org.traugw.gateway.abis.signalling;

import static org.traugw.gateway.wire.LapdHeader.GROUP_TEI;
import static org.traugw.gateway.wire.LapdHeader.tei;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.net.Loop;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * The signalling of one line. osmo-bsc knows of only one timeslot, so the frames of all are merged uplink, and go
 * downlink to the timeslot on which their TEI was last heard. It lives on its line's loop, but for the methods that
 * {@link SignallingServer} calls.
 */
public final class LapdLine {
    /** How far a line's frames get toward the BSC. */
    public enum State {
        /** No {@code bsc-link} serves the line. */
        NO_LINK,
        /** One does, but osmo-bsc is not connected to it. */
        NO_BSC,
        UP
    }

    private record Attachment(LinkPeer peer, boolean hasBsc) {}

    /** LAPD polls a quiet link every 10 s, so a TEI that has been silent for this long may be on another timeslot now. */
    private static final long ROUTE_LIFETIME = TimeUnit.SECONDS.toNanos(30);

    private static final int MAX_ARRIVING = 256;

    private final int number;
    private final Loop loop;
    private final Tally tally;
    private final SortedMap<Integer, LapdTimeslot> timeslots = new TreeMap<>();
    private final @Nullable LapdTimeslot[] routes = new LapdTimeslot[GROUP_TEI + 1];
    private final long[] lastHeard = new long[routes.length];
    private final FrameOutbox outbox;
    /** Whether any timeslot may have frames waiting. */
    private boolean waiting;

    // Written by the server's thread
    private final Queue<LapdFrame> arriving = new SpscAtomicArrayQueue<>(MAX_ARRIVING);
    private final AtomicLong overflows = new AtomicLong();
    private volatile @Nullable Attachment attachment;

    private volatile @Nullable RslListener listener;

    /** The outbox is shared by the lines of the loop. */
    public LapdLine(int number, Loop loop, FrameOutbox outbox, Tally tally) {
        this.outbox = outbox;
        this.number = number;
        this.loop = loop;
        this.tally = tally;
    }

    /** Makes a timeslot one of the line's signalling timeslots, and returns its port. */
    public TimeslotPort open(int timeslot) {
        return timeslots.computeIfAbsent(timeslot, unused -> new LapdTimeslot(this, tally));
    }

    /** Closes every signalling timeslot but these. */
    public void retain(Set<Integer> kept) {
        if (timeslots.keySet().retainAll(kept)) {
            Arrays.fill(routes, null);
        }
    }

    public List<Integer> timeslots() {
        return List.copyOf(timeslots.keySet());
    }

    /** Has its RSL listened to, or with null no longer. One thread at a time may call it; the events come on the line's loop. */
    public void listen(@Nullable Consumer<RslEvent> events) {
        if (events == null) {
            listener = null;
        } else if (listener == null) {
            listener = new RslListener(number, tally, events);
        }
    }

    void uplink(LapdTimeslot from, byte[] frame, int length) {
        long now = loop.now();
        routes[tei(frame)] = from;
        lastHeard[tei(frame)] = now;
        LinkPeer peer = peer(now);
        if (peer == null) {
            tally.count(Event.LAPD_NO_LINK);
        } else {
            hear(Direction.UPLINK, frame, length, now);
            outbox.add(number, frame, 0, length, peer, now);
        }
    }

    /** The BSC speaks first, so a frame whose TEI has not been heard goes to every timeslot. Other TEIs ignore it. */
    void routeDownlink() {
        for (LapdFrame frame; (frame = arriving.poll()) != null; ) {
            waiting = true;
            hear(Direction.DOWNLINK, frame.octets(), frame.octets().length, frame.arrival());
            int tei = tei(frame.octets());
            LapdTimeslot route = routes[tei];
            if (route != null && tei != GROUP_TEI && frame.arrival() - lastHeard[tei] < ROUTE_LIFETIME) {
                route.enqueue(frame);
            } else {
                for (LapdTimeslot timeslot : timeslots.values()) {
                    timeslot.enqueue(frame);
                }
            }
        }
    }

    private void hear(Direction direction, byte[] frame, int length, long now) {
        RslListener current = listener;
        if (current != null) {
            current.hear(direction, frame, length, now);
        }
    }

    long now() {
        return loop.now();
    }

    /** Lets time pass. Call it every 10 ms. */
    public void tick(long now) {
        routeDownlink();
        if (waiting) {
            waiting = false;
            for (LapdTimeslot timeslot : timeslots.values()) {
                waiting |= timeslot.expire(now);
            }
            tally.add(Event.LAPD_OVERFLOW, overflows.getAndSet(0));
        }
    }

    public State state() {
        Attachment current = attachment;
        if (current == null || !current.peer.isPresent(loop.now())) {
            return State.NO_LINK;
        }
        return current.hasBsc ? State.UP : State.NO_BSC;
    }

    /** Returns the {@code bsc-link} that serves the line, if one is present. Safe from any thread. */
    public @Nullable LinkPeer peer(long now) {
        Attachment current = attachment;
        return current != null && current.peer.isPresent(now) ? current.peer : null;
    }

    /** Takes a greeting, on the server's thread. */
    void attach(LinkPeer peer, boolean hasBsc) {
        attachment = new Attachment(peer, hasBsc);
    }

    /** Takes a frame for the BTS, on the server's thread. The line's loop finds it when it next sends. */
    void offer(LapdFrame frame) {
        if (!arriving.offer(frame)) {
            overflows.incrementAndGet();
        }
    }
}
