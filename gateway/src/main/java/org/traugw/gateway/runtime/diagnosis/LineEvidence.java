package org.traugw.gateway.runtime.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** What is known of a line's last seconds. */
final class LineEvidence {
    /** The seconds for which a tunnel has been down, if it is not. */
    static final int UP = -1;

    final CounterWindow<Event> events;
    /** The tunnels that have brought nothing for the whole window. */
    final List<WatchedTunnel> down = new ArrayList<>();

    List<WatchedTunnel> tunnels = List.of();
    LapdLine.State signalling = LapdLine.State.UP;
    int secondsWithoutSignalling;
    int seconds;

    LineEvidence(Tally tally) {
        events = new CounterWindow<>(Event.values(), tally::get);
    }

    /** Ends a second. */
    void advance(List<WatchedTunnel> current, LapdLine lapd) {
        events.advance();
        seconds = Math.min(seconds + 1, Integer.MAX_VALUE - 1);
        tunnels = current;
        down.clear();
        for (WatchedTunnel tunnel : current) {
            if (secondsDown(tunnel) >= CounterWindow.SECONDS) {
                down.add(tunnel);
            }
        }
        signalling = lapd.timeslots().isEmpty() ? LapdLine.State.UP : lapd.state();
        secondsWithoutSignalling = signalling == LapdLine.State.UP ? 0 : secondsWithoutSignalling + 1;
    }

    /** Returns for how many seconds the tunnel of a sub-slot has brought nothing, or {@link #UP}. */
    int secondsDown(Endpoint endpoint) {
        for (WatchedTunnel tunnel : tunnels) {
            if (tunnel.carries(endpoint)) {
                return secondsDown(tunnel);
            }
        }
        return UP;
    }

    /** The time that it has waited in a standby, where it could not be heard, is not held against it. */
    private int secondsDown(WatchedTunnel tunnel) {
        return Math.min(tunnel.secondsDown(), seconds);
    }
}
