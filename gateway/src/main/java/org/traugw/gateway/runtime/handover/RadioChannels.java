package org.traugw.gateway.runtime.handover;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.signalling.ChannelId;
import org.traugw.gateway.abis.signalling.RslEvent;
import org.traugw.gateway.abis.signalling.RslEvent.Destination;
import org.traugw.gateway.abis.signalling.RslEvent.Mode;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.handover.Switchboard.Ignored;
import org.traugw.gateway.runtime.handover.Switchboard.Outcome;

/**
 * The radio channels of all lines, and the moves between them. Two rules keep speech from the wrong caller:
 *
 * <ul>
 *   <li>A call moves only when its mobile reports from a channel that its command, and no other, can have meant.
 *   <li>A call that is still on a channel at that channel's end is taken off its sub-slot.
 * </ul>
 *
 * Which call is on a channel is asked of the {@link Switchboard} each time, so calls that are older than the listening move too.
 */
public final class RadioChannels {
    /** A BSC gives a move up after a few seconds (T3103 and T3107 of TS 44.018). */
    private static final long MOVE_TIMEOUT = TimeUnit.SECONDS.toNanos(30);

    private final Switchboard board;
    private TrxMap map = new TrxMap(List.of());

    /** At most one for each channel number of each configured TRX. */
    private final Map<ChannelId, ChannelUse> channels = new HashMap<>();

    /** Those of them that wait for a mobile. */
    private final Set<ChannelUse> waiting = new LinkedHashSet<>();

    /** The calls that were up when events were lost. Their channels may be other mobiles' by now. */
    private Set<String> unsure = Set.of();

    public RadioChannels(Switchboard board) {
        this.board = board;
    }

    /** Takes a new configuration, and forgets the channels that it puts on other sub-slots or on none. */
    public void configure(TrxMap next) {
        for (ChannelUse use : List.copyOf(channels.values())) {
            if (!next.has(use.id) || !Objects.equals(map.endpoint(use.id), next.endpoint(use.id))) {
                drop(use);
            }
        }
        for (ChannelId id : map.trafficChannels()) {
            if (!Objects.equals(map.endpoint(id), next.endpoint(id))) {
                deactivate(id);
            }
        }
        map = next;
    }

    /** Starts anew, as an unknown number of events have been lost. */
    public void forget() {
        channels.keySet().forEach(this::deactivate);
        channels.clear();
        waiting.clear();
        unsure = Set.copyOf(board.calls());
    }

    /** Takes the events of all lines, in the order in which they were heard. */
    public void accept(RslEvent event) {
        ChannelId id = event.channel();
        if (!map.has(id)) {
            board.count(Ignored.UNKNOWN_TRX);
            return;
        }
        switch (event.kind()) {
            case ACTIVATION -> activate(event);
            case MODE_MODIFY -> inUse(event).requested = event.mode();
            case ACK -> answer(channels.get(id), true);
            case NACK -> answer(channels.get(id), false);
            case COMMAND -> command(inUse(event), Objects.requireNonNull(event.destination()), event.time());
            case ASSIGNMENT_COMPLETE -> complete(inUse(event), false, event.time());
            case HANDOVER_COMPLETE -> complete(inUse(event), true, event.time());
            case FAILURE -> turnBack(inUse(event));
            case DEACTIVATION -> leave(channels.get(id), event.time());
            case RELEASE -> end(id, event.time());
            case GAP -> doubtTrx(id);
        }
    }

    /** Returns the channel of an event that shows it to be in use, though its activation may not have been heard. */
    private ChannelUse inUse(RslEvent event) {
        return channels.computeIfAbsent(event.channel(), id -> new ChannelUse(id, event.time()));
    }

    private void activate(RslEvent event) {
        // The BSC takes the channel for free, so a release has been missed if it is not.
        for (ChannelId other : event.channel().overlapping()) {
            if (channels.containsKey(other) || isUnsure(callAt(other))) {
                end(other, event.time());
            }
        }
        ChannelUse use = inUse(event);
        use.active = false;
        use.requested = event.mode();
        use.awaits = event.destination();
        if (use.awaits != null) {
            waiting.add(use);
        }
    }

    private void answer(@Nullable ChannelUse use, boolean carriedOut) {
        Mode mode = use == null ? null : use.requested;
        if (use == null || mode == null) {
            board.count(Ignored.OUT_OF_ORDER);
            return;
        }
        use.requested = null;
        Endpoint endpoint = map.endpoint(use.id);
        use.active |= carriedOut;
        if (!use.active) {
            drop(use);
        } else if (carriedOut && endpoint != null) {
            board.activate(
                    endpoint,
                    new ChannelMode(mode.codec(), endpoint.subSlot().rate(), mode.modeSet(), mode.initialMode()));
        }
    }

    /** A command names no TRX, but the BSC sends it only after the new channel's activation, which says the same. */
    private void command(ChannelUse from, Destination destination, long now) {
        stopWaiting(from);
        Move move = new Move(from, destination.handover(), now, callAt(from.id));
        from.departure = move;
        waiting.removeIf(use -> now - use.since > MOVE_TIMEOUT);
        List<ChannelUse> candidates = waiting.stream()
                .filter(use -> use.awaits != null && use.awaits.admits(destination))
                .filter(use -> move.handover || map.areInOneCell(from.id, use.id))
                .toList();
        if (candidates.isEmpty()) {
            giveUp(move, Outcome.NOT_CARRIED, "goes to a " + (move.handover ? "cell" : "TRX") + " that this gateway does not carry");
        } else if (candidates.size() > 1) {
            doubt(move, "fits several channels; check each TRX's 'cell'");
            candidates.forEach(this::contest);
        } else {
            claim(candidates.get(0), move, destination);
        }
    }

    private void claim(ChannelUse to, Move move, Destination destination) {
        if (to.arrival != null && to.arrival.from != move.from) {
            contest(to);
        }
        to.arrival = move;
        if (to.contested) {
            contest(to);
        } else if (!to.active) {
            doubt(move, "goes to a channel whose activation was not acknowledged");
        } else if (!destination.equals(to.awaits)) {
            doubt(move, "goes to a channel whose activation lacks the channel description or the handover reference");
        } else if (isUnsure(move.call)) {
            doubt(move, "is of a call that was up when RSL messages were lost");
        }
    }

    private void contest(ChannelUse to) {
        to.contested = true;
        if (to.arrival != null && to.arrival.isUnderWay()) {
            doubt(to.arrival, "goes to a channel that may be another mobile's");
        }
    }

    private void complete(ChannelUse to, boolean handover, long now) {
        if (to.awaits == null || to.awaits.handover() != handover) {
            board.count(Ignored.OUT_OF_ORDER);
            return;
        }
        // A mobile that no command was heard for comes from a cell that is not carried.
        Move move = to.arrival;
        to.arrival = null;
        stopWaiting(to);
        if (move != null && !move.isUnderWay()) {
            board.count(Ignored.OUT_OF_ORDER);
        } else if (move != null && move.obstacle == null && now - move.since <= MOVE_TIMEOUT) {
            follow(move, map.endpoint(to.id));
        }
    }

    /** The call is looked up again, since its CRCX or DLCX may have come after the command. */
    private void follow(Move move, @Nullable Endpoint to) {
        move.from.departure = null;
        String call = callAt(move.from.id);
        if (call != null && (move.call == null || move.call.equals(call))) {
            String obstacle =
                    to == null ? "the new channel carries no speech" : board.move(call, to).orElse(null);
            if (obstacle == null) {
                board.report(Outcome.FOLLOWED, describe(move, call, "is followed to " + to));
            } else {
                board.report(Outcome.REFUSED, describe(move, call, "cannot be followed: " + obstacle));
                board.strand(call, "its " + move.name() + " cannot be followed: " + obstacle);
            }
            move.from.vacated = true;
        }
    }

    private void turnBack(ChannelUse from) {
        if (from.departure == null) {
            board.count(Ignored.OUT_OF_ORDER);
        } else {
            fail(from.departure);
        }
    }

    private void fail(Move move) {
        move.from.departure = null;
        if (move.call != null && move.obstacle == null) {
            board.report(Outcome.FAILED, describe(move, move.call, "has failed, and the call stays"));
        }
    }

    /** The BSC gives a channel up. If its mobile was sent away and has not come back, the call has lost it. */
    private void leave(@Nullable ChannelUse use, long now) {
        if (use == null) {
            return;
        }
        stopWaiting(use);
        Move move = use.departure;
        use.departure = null;
        if (move != null && now - move.since <= MOVE_TIMEOUT && move.call != null && move.call.equals(callAt(use.id))) {
            doubt(move, "was not heard to complete");
            board.strand(move.call, "its " + move.name() + " " + move.obstacle);
        }
    }

    private void end(ChannelId id, long now) {
        ChannelUse use = channels.get(id);
        leave(use, now);
        String call = use != null && use.vacated ? null : callAt(id);
        if (call != null) {
            board.strand(call, "its radio channel was released, and no move to another was heard");
        }
        if (use != null) {
            drop(use);
        }
        deactivate(id);
    }

    private void drop(ChannelUse use) {
        stopWaiting(use);
        use.departure = null;
        channels.remove(use.id);
    }

    /** No mobile will come to this channel any more, so a move that was to end there has failed. */
    private void stopWaiting(ChannelUse use) {
        waiting.remove(use);
        use.awaits = null;
        if (use.arrival != null && use.arrival.isUnderWay()) {
            fail(use.arrival);
        }
        use.arrival = null;
    }

    /** Gives up the moves that a missed message of this TRX may have ended. */
    private void doubtTrx(ChannelId any) {
        for (ChannelId id : ChannelId.allOf(any.line(), any.tei())) {
            ChannelUse use = channels.get(id);
            if (use != null && use.awaits != null) {
                contest(use);
            }
            if (use != null && use.departure != null) {
                doubt(use.departure, "was under way when RSL messages were lost");
            }
        }
    }

    private void doubt(Move move, String why) {
        giveUp(move, Outcome.IN_DOUBT, why);
    }

    /** The call stays where it is for now, as its mobile may yet come back. */
    private void giveUp(Move move, Outcome outcome, String why) {
        if (move.obstacle == null) {
            move.obstacle = why;
            if (move.call != null) {
                board.report(outcome, describe(move, move.call, why));
            }
        }
    }

    private String describe(Move move, String call, String predicate) {
        return "the " + move.name() + " of call " + call + " from " + map.endpoint(move.from.id) + " " + predicate;
    }

    private boolean isUnsure(@Nullable String call) {
        return call != null && unsure.contains(call);
    }

    private @Nullable String callAt(ChannelId id) {
        Endpoint endpoint = map.endpoint(id);
        return endpoint == null ? null : board.callAt(endpoint);
    }

    private void deactivate(ChannelId id) {
        Endpoint endpoint = map.endpoint(id);
        if (endpoint != null) {
            board.deactivate(endpoint);
        }
    }
}
