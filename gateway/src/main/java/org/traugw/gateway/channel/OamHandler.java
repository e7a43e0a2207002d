package org.traugw.gateway.channel;

import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.procedure.OamExchange;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Takes note of the BTS's O&amp;M frames, and steals downlink frames for ours (GSM 08.60 4.10). */
final class OamHandler extends FrameHandler {
    private final OamExchange exchange;
    private final Tally tally;

    OamHandler(Rate rate, Tally tally) {
        exchange = new OamExchange(rate);
        this.tally = tally;
    }

    @Override
    boolean uplink(Uplink uplink) {
        if (uplink.event == FrameSync.Event.FRAME && FrameType.of(uplink.frame, Direction.UPLINK) == FrameType.OAM) {
            tally.count(exchange.uplink(uplink.frame) ? Event.OAM_ACKNOWLEDGED : Event.OAM_RECEIVED);
        }
        return true;
    }

    @Override
    void downlink(Downlink downlink) {
        if (exchange.downlink(downlink.frame)) {
            tally.count(Event.OAM_SENT);
        }
    }

    OamExchange exchange() {
        return exchange;
    }
}
