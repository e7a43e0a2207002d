package org.traugw.gateway.runtime.handover;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.signalling.ChannelId;
import org.traugw.gateway.abis.signalling.RslEvent;
import org.traugw.gateway.abis.signalling.RslEvent.Mode;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.handover.Switchboard.Ignored;

/**
 * The radio channels of all lines. Two rules keep speech from the wrong caller: {@link Moves} moves no call in doubt, and a
 * call that is still on a channel at that channel's end is taken off its sub-slot.
 *
 * <p>Which call is on a channel is asked of the {@link Switchboard} each time, so calls that are older than the listening move too.
 */
public final class RadioChannels {
    /** A CRCX that has not followed its mobile within this time is not coming. */
    private static final long CRCX_DELAY = TimeUnit.SECONDS.toNanos(1);

    private final Switchboard board;
    private final Moves moves;
    private TrxMap map = new TrxMap(List.of());

    /** At most one for each channel number of each configured TRX. */
    private final Map<ChannelId, ChannelUse> channels = new HashMap<>();

    public RadioChannels(Switchboard board) {
        this.board = board;
        moves = new Moves(board);
    }

    /** Takes a new configuration, and forgets the channels that it puts on other sub-slots or on none. */
    public void configure(TrxMap next) {
        TrxMap previous = map;
        for (ChannelUse use : List.copyOf(channels.values())) {
            if (!next.has(use.id) || !Objects.equals(use.endpoint, next.endpoint(use.id))) {
                drop(use);
            }
        }
        previous.trafficChannelsNotAsIn(next).forEach(this::clear);
        map = next;
        next.trafficChannelsNotAsIn(previous).forEach(this::adopt);
    }

    /** Takes the channels that have calls to be in use, as when the calls are another process's. */
    public void adoptCalls() {
        map.trafficChannels().forEach(this::adopt);
    }

    private void adopt(ChannelId id) {
        if (callAt(id) != null) {
            inUse(id);
        }
    }

    /** Starts anew, as an unknown number of events have been lost. */
    public void forget() {
        channels.keySet().forEach(this::clear);
        channels.clear();
        moves.forget();
        adoptCalls();
    }

    /** Takes the events of all lines, in the order in which they were heard. */
    public void accept(RslEvent event) {
        ChannelId id = event.channel();
        long now = event.time();
        if (!map.has(id)) {
            if (event.kind() != RslEvent.Kind.GAP) {
                board.count(Ignored.UNKNOWN_TRX);
            }
            return;
        }
        switch (event.kind()) {
            case ACTIVATION -> activate(event);
            case MODE_MODIFY -> inUse(id).requested = event.mode();
            case ACK -> acknowledge(inUse(id), now);
            case NACK -> refuse(channels.get(id));
            case COMMAND -> moves.command(inUse(id), Objects.requireNonNull(event.destination()), map, now);
            case ASSIGNMENT_COMPLETE -> complete(inUse(id), false, now);
            case HANDOVER_COMPLETE -> complete(inUse(id), true, now);
            case FAILURE -> moves.turnBack(inUse(id));
            case DEACTIVATION -> known(List.of(id)).forEach(use -> moves.leave(use, now));
            case RELEASE -> end(id, now);
            case GAP -> missed(known(ChannelId.allOf(id.line(), id.tei())));
        }
    }

    /** Returns a channel that is shown to be in use, though its activation may not have been heard. */
    private ChannelUse inUse(ChannelId id) {
        ChannelUse use = channels.get(id);
        if (use == null || use.vacated) {
            use = new ChannelUse(id, map.endpoint(id));
            channels.put(id, use);
            stopExpectingStranger(id);
        }
        return use;
    }

    private List<ChannelUse> known(List<ChannelId> ids) {
        return ids.stream().map(channels::get).filter(Objects::nonNull).toList();
    }

    private void activate(RslEvent event) {
        // The BSC takes the channel for free, so a release has been missed if it is not.
        for (ChannelUse earlier : known(event.channel().overlapping())) {
            end(earlier.id, event.time());
            drop(earlier);
        }
        ChannelUse use = inUse(event.channel());
        use.active = false;
        use.requested = event.mode();
        if (event.destination() != null) {
            moves.await(use, event.destination(), event.time());
        }
    }

    private void acknowledge(ChannelUse use, long now) {
        Mode mode = use.requested;
        if (mode == null) {
            // It may answer an activation that was missed, and that is for another mobile.
            board.count(Ignored.OUT_OF_ORDER);
            moves.contest(use);
            return;
        }
        boolean hadNoCall = !use.active || use.signalling;
        use.requested = null;
        use.active = true;
        use.signalling = mode.signalling();
        if (use.endpoint != null) {
            board.activate(use.endpoint, new ChannelMode(mode.codec(), mode.modeSet(), mode.initialMode()));
        }
        if (hadNoCall && use.awaits == null) {
            use.stranger = false;
            expectCall(use, now);
        }
    }

    private void missed(List<ChannelUse> uses) {
        moves.missed(uses);
        uses.forEach(use -> onSubSlot(use.id, board::expectNothing));
    }

    private void refuse(@Nullable ChannelUse use) {
        if (use == null || use.requested == null) {
            board.count(Ignored.OUT_OF_ORDER);
        } else if (use.active) {
            use.requested = null;
        } else {
            drop(use);
        }
    }

    private void complete(ChannelUse use, boolean handover, long now) {
        if (moves.complete(use, handover, now)) {
            expectCall(use, now);
        }
    }

    /**
     * Only their order tells the CRCXs for the two halves of a timeslot apart. A stranger may get none, so while one is on
     * either half and neither has a call, the next CRCX could be for either.
     */
    private void expectCall(ChannelUse use, long now) {
        if (use.endpoint == null || use.signalling || use.call(board) != null) {
            return;
        }
        use.since = now;
        ChannelUse other = otherHalfWithoutCall(use.id);
        boolean ambiguous = other != null
                && (use.stranger || (other.stranger && other.awaits == null && now - other.since < CRCX_DELAY));
        if (!ambiguous) {
            board.expect(use.endpoint);
        }
    }

    private @Nullable ChannelUse otherHalfWithoutCall(ChannelId id) {
        ChannelUse other = id.isHalfRate() ? channels.get(id.otherHalf()) : null;
        return other == null || other.vacated || other.call(board) != null ? null : other;
    }

    /** The next CRCX for this timeslot may be for a new mobile, even if that is not heard to arrive. */
    private void stopExpectingStranger(ChannelId beside) {
        ChannelUse other = otherHalfWithoutCall(beside);
        if (other != null && other.stranger) {
            onSubSlot(other.id, board::expectNothing);
        }
    }

    /** A vacated channel is remembered, since its release has two messages and the next call may overtake them. */
    private void end(ChannelId id, long now) {
        ChannelUse use = channels.get(id);
        if (use != null) {
            moves.leave(use, now);
        }
        if (use == null || !use.vacated) {
            channels.remove(id);
            // A call may be on the channel's bits at the other rate, as MGCP named them.
            for (ChannelId shared : id.overlapping()) {
                String call = channels.containsKey(shared) ? null : callAt(shared);
                if (call != null) {
                    board.strand(call, "its radio channel was released, and no move to another was heard");
                }
            }
        }
        clear(id);
    }

    private void drop(ChannelUse use) {
        moves.drop(use);
        channels.remove(use.id);
    }

    private @Nullable String callAt(ChannelId id) {
        Endpoint endpoint = map.endpoint(id);
        return endpoint == null ? null : board.callAt(endpoint);
    }

    private void clear(ChannelId id) {
        onSubSlot(id, board::deactivate);
        onSubSlot(id, board::expectNothing);
    }

    private void onSubSlot(ChannelId id, Consumer<Endpoint> action) {
        Endpoint endpoint = map.endpoint(id);
        if (endpoint != null) {
            action.accept(endpoint);
        }
    }
}
