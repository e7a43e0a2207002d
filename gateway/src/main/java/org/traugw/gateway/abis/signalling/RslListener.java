package org.traugw.gateway.abis.signalling;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.wire.LapdHeader;
import org.traugw.gateway.wire.RslPdu;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Listens to the RSL links of one line, and tells each message once and in its order. It neither changes a frame nor keeps
 * one. It lives on its line's loop.
 */
public final class RslListener {
    private record Link(LapdSequence uplink, LapdSequence downlink) {}

    private final int line;
    private final Tally tally;
    private final Consumer<RslEvent> events;
    private final @Nullable Link[] byTei = new Link[LapdHeader.GROUP_TEI + 1];

    public RslListener(int line, Tally tally, Consumer<RslEvent> events) {
        this.line = line;
        this.tally = tally;
        this.events = events;
    }

    /**
     * Takes an HDLC frame. Call it before the frame is passed on, so that the event comes before that of any answer, on
     * whichever line and loop.
     */
    public void hear(Direction direction, byte[] frame, int length, long now) {
        LapdHeader.Kind kind = LapdHeader.kind(frame, length);
        if (kind == null || LapdHeader.sapi(frame) != LapdHeader.SAPI_RSL) {
            return;
        }
        int tei = LapdHeader.tei(frame);
        Link link = link(tei);
        LapdSequence own = direction == Direction.UPLINK ? link.uplink : link.downlink;
        LapdSequence other = direction == Direction.UPLINK ? link.downlink : link.uplink;
        if (kind == LapdHeader.Kind.SABME || kind == LapdHeader.Kind.UA) {
            // What was under way is discarded (Q.921 5.7.2), so its receiver may lack what was heard here.
            own.restart();
            tellGap(tei, now);
        } else if (LapdHeader.isNumbered(frame) && other.acknowledgesUnheard(LapdHeader.receiveNumber(frame))) {
            tally.count(Event.RSL_GAP);
            tellGap(tei, now);
        }
        if (kind == LapdHeader.Kind.I && isNew(own.send(LapdHeader.sendNumber(frame)), tei, now)) {
            RslPdu pdu = new RslPdu(frame, LapdHeader.length(frame), length);
            tally.count(new RslReader(pdu, line, tei, now, events).read(direction));
        }
    }

    private boolean isNew(LapdSequence.Turn turn, int tei, long now) {
        if (turn == LapdSequence.Turn.AFTER_GAP) {
            tally.count(Event.RSL_GAP);
            tellGap(tei, now);
        } else if (turn != LapdSequence.Turn.NEXT) {
            tally.count(turn == LapdSequence.Turn.REPEATED ? Event.RSL_REPEATED : Event.RSL_EARLY);
            return false;
        }
        return true;
    }

    private void tellGap(int tei, long now) {
        events.accept(new RslEvent(RslEvent.Kind.GAP, new ChannelId(line, tei, 0), now, null, null));
    }

    private Link link(int tei) {
        Link link = byTei[tei];
        if (link == null) {
            link = new Link(new LapdSequence(), new LapdSequence());
            byTei[tei] = link;
        }
        return link;
    }
}
