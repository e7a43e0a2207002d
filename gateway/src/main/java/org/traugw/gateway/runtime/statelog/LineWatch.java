package org.traugw.gateway.runtime.statelog;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.function.BiConsumer;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.channel.ChannelChange;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Notices the changes on one line. It lives on the line's loop, and allocates only when something has changed. */
public final class LineWatch implements BiConsumer<TrafficChannel, ChannelChange> {
    private final int line;
    private final LapdLine signalling;
    private final Tally tally;
    private final StateLog log;
    private final Alarm[] alarms = {
        new Alarm(Event.TUNNEL_CIRCUIT_FAULT, "the pseudowire's alarm for a fault of the far end's E1 (L bit)"),
        new Alarm(Event.TUNNEL_REMOTE_LOSS, "the pseudowire's alarm for the loss of our packets (R bit)"),
        new Alarm(Event.TUNNEL_REMOTE_DEFECT, "the pseudowire's alarm for a remote defect (M bits)"),
        new Alarm(Event.E1_AIS, "the E1's alarm indication signal (AIS)"),
        new Alarm(Event.E1_UNFRAMED, "the E1's alarm for the loss of frame alignment"),
        new Alarm(Event.E1_REMOTE_ALARM, "the E1's remote alarm (A bit)")
    };
    private WatchedTunnel[] tunnels = {};
    private LapdLine.State link = LapdLine.State.NO_LINK;

    public LineWatch(int line, LapdLine signalling, Tally tally, StateLog log) {
        this.line = line;
        this.signalling = signalling;
        this.tally = tally;
        this.log = log;
    }

    /** Takes what the line now has: its tunnels with their names, and its channels. */
    public void watch(Map<Tunnel, String> named, Collection<TrafficChannel> channels) {
        tunnels = named.entrySet().stream()
                .map(entry -> Arrays.stream(tunnels)
                        .filter(known -> known.tunnel == entry.getKey())
                        .findFirst()
                        .orElseGet(() -> new WatchedTunnel(entry.getKey(), entry.getValue())))
                .toArray(WatchedTunnel[]::new);
        channels.forEach(channel -> channel.onChange(this));
    }

    /** Looks at the tunnels and the signalling link. Call it after each of their ticks. */
    public void tick(long now) {
        for (WatchedTunnel tunnel : tunnels) {
            tunnel.check(now);
        }
        LapdLine.State next = signalling.state();
        if (next != link) {
            link = next;
            tell("the signalling link", predicate(next), 0);
        }
    }

    /** Looks at the alarms, which are counted with each packet that carries them. Call it every second. */
    public void checkAlarms() {
        for (Alarm alarm : alarms) {
            alarm.check();
        }
    }

    @Override
    public void accept(TrafficChannel channel, ChannelChange change) {
        log.offer(new StateChange(
                line,
                channel.endpoint(),
                predicate(change),
                change == ChannelChange.ACTIVE ? channel.codec() : null,
                0));
    }

    private void tell(String subject, String predicate, long outageNanos) {
        log.offer(new StateChange(line, subject, predicate, null, outageNanos));
    }

    private static String predicate(ChannelChange change) {
        return switch (change) {
            case ACTIVE -> "is active";
            case SYNC_LOST -> "has lost sync";
            case ALARM -> "is in alarm";
            case IDLE -> "is idle";
            case TIME_ALIGNMENT_ABANDONED -> "has abandoned time alignment";
        };
    }

    private static String predicate(Tunnel.State state) {
        return switch (state) {
            case WAITING -> "is waiting for its peer";
            case UP -> "is up";
            case SILENT -> "is silent";
        };
    }

    private static String predicate(LapdLine.State state) {
        return switch (state) {
            case NO_LINK -> "has no bsc-link";
            case NO_BSC -> "has a bsc-link, but no osmo-bsc";
            case UP -> "is up";
        };
    }

    private final class WatchedTunnel {
        private final Tunnel tunnel;
        private final String name;
        private Tunnel.State state = Tunnel.State.WAITING;
        private boolean hasBeenUp;
        private long downSince;

        WatchedTunnel(Tunnel tunnel, String name) {
            this.tunnel = tunnel;
            this.name = name;
        }

        void check(long now) {
            Tunnel.State next = tunnel.state();
            if (next == state) {
                return;
            }
            if (state == Tunnel.State.UP) {
                hasBeenUp = true;
                downSince = now;
            }
            state = next;
            tell(name, predicate(next), next == Tunnel.State.UP && hasBeenUp ? now - downSince : 0);
        }
    }

    private final class Alarm {
        private final Event event;
        private final String name;
        private long count;
        private boolean on;

        Alarm(Event event, String name) {
            this.event = event;
            this.name = name;
        }

        void check() {
            long before = count;
            count = tally.get(event);
            if (on != (count > before)) {
                on = !on;
                tell(name, on ? "is on" : "is off", 0);
            }
        }
    }
}
