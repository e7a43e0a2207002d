package org.traugw.gateway.runtime.handover;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.abis.signalling.RslEvent.Destination;
import org.traugw.gateway.runtime.handover.Switchboard.Ignored;
import org.traugw.gateway.runtime.handover.Switchboard.Outcome;

/**
 * The assignments and handovers that are under way. A call moves only when its mobile reports from a channel that its
 * command, and no other, can have meant.
 */
final class Moves {
    /** A BSC gives a move up after a few seconds (T3103 and T3107 of TS 44.018). */
    private static final long TIMEOUT = TimeUnit.SECONDS.toNanos(30);

    private final Switchboard board;

    /** The channels that wait for a mobile. */
    private final Set<ChannelUse> waiting = new LinkedHashSet<>();

    /** The calls that were up when events were lost. Their channels may be other mobiles' by now. */
    private Set<String> unsure = Set.of();

    Moves(Switchboard board) {
        this.board = board;
    }

    void forget() {
        waiting.clear();
        unsure = Set.copyOf(board.calls());
    }

    void await(ChannelUse to, Destination destination, long now) {
        to.awaits = destination;
        to.since = now;
        waiting.add(to);
    }

    /** A command names no TRX, but the BSC sends it only after the new channel's activation, which says the same. */
    void command(ChannelUse from, Destination destination, TrxMap map, long now) {
        stopWaiting(from);
        Move move = new Move(from, destination.handover(), now, from.call(board));
        from.departure = move;
        waiting.removeIf(use -> now - use.since > TIMEOUT);
        List<ChannelUse> candidates = waiting.stream()
                .filter(use -> use.awaits != null && use.awaits.admits(destination))
                .filter(use -> move.handover || map.areInOneCell(from.id, use.id))
                .toList();
        if (candidates.isEmpty()) {
            String target = move.handover ? "a cell" : "a TRX";
            giveUp(move, Outcome.NOT_CARRIED, "goes to " + target + " that this gateway does not carry");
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
        } else if (move.call != null && unsure.contains(move.call)) {
            doubt(move, "cannot be trusted, as RSL messages were lost during the call");
        }
    }

    /** Lets no call follow the mobile that comes to a channel. */
    void contest(ChannelUse to) {
        to.contested = true;
        if (to.arrival != null && to.arrival.isUnderWay()) {
            doubt(to.arrival, "goes to a channel that may be another mobile's");
        }
    }

    /** Takes a mobile's report from its new channel, and tells whether a call may now be set up for it. */
    boolean complete(ChannelUse to, boolean handover, long now) {
        if (to.awaits == null || to.awaits.handover() != handover) {
            board.count(Ignored.OUT_OF_ORDER);
            return false;
        }
        Move move = to.arrival;
        to.arrival = null;
        stopWaiting(to);
        if (move == null || to.contested) {
            // It may come from another gateway's cell, or have any call of this one.
            to.stranger = handover || !board.calls().isEmpty();
            return true;
        }
        if (!move.isUnderWay() || now - move.since > TIMEOUT) {
            board.count(Ignored.OUT_OF_ORDER);
            return false;
        }
        to.stranger = move.from.id.isTraffic();
        if (move.obstacle == null) {
            follow(move, to);
        }
        return move.from.signalling;
    }

    /** The call is looked up again, since its CRCX or DLCX may have come after the command. */
    private void follow(Move move, ChannelUse to) {
        move.from.departure = null;
        String call = move.from.call(board);
        if (call == null || (move.call != null && !move.call.equals(call))) {
            return;
        }
        String obstacle;
        if (to.endpoint == null) {
            obstacle = "the new channel carries no speech";
            board.strand(call, "its mobile has gone to a channel that carries no speech");
        } else {
            obstacle = board.move(call, to.endpoint).orElse(null);
        }
        if (obstacle == null) {
            board.report(Outcome.FOLLOWED, describe(move, call, "is followed to " + to.endpoint));
        } else {
            board.report(Outcome.REFUSED, describe(move, call, "cannot be followed: " + obstacle));
        }
        move.from.vacated = true;
    }

    void turnBack(ChannelUse from) {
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
    void leave(ChannelUse use, long now) {
        Move move = use.departure;
        drop(use);
        if (move != null && now - move.since <= TIMEOUT && move.call != null && move.call.equals(use.call(board))) {
            doubt(move, "was not heard to complete");
            board.strand(move.call, "its " + move.name() + " " + move.obstacle);
        }
    }

    /** Ends the moves from and to a channel. */
    void drop(ChannelUse use) {
        stopWaiting(use);
        use.departure = null;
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

    /** Gives up the moves that a missed message about these channels may have ended. */
    void missed(List<ChannelUse> uses) {
        for (ChannelUse use : uses) {
            if (use.awaits != null) {
                contest(use);
            }
            if (use.departure != null) {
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

    private static String describe(Move move, String call, String predicate) {
        return "the " + move.name() + " of call " + call + " from " + move.from.endpoint + " " + predicate;
    }
}
