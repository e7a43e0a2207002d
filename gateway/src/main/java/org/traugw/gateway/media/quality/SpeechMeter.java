package org.traugw.gateway.media.quality;

import java.util.function.LongSupplier;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.media.quality.GapCounter.Place;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Measures both directions of a call's speech, and finds where each missing frame was lost. It lives on the call's loop. */
public final class SpeechMeter {
    /** Concealment has faded to silence after so many frames (GSM 06.11). */
    private static final int LONGEST_CONCEALMENT = 16;

    /** Even in a pause a sender has a packet, the SID, for so many frames. */
    private static final int MOST_FRAMES_PER_PACKET = 24;

    private static final Event[] UNPLAYED = {
        Event.DOWNLINK_LATE,
        Event.DOWNLINK_SLIP,
        Event.DOWNLINK_OTHER_CODEC,
        Event.RTP_BAD_PAYLOAD,
        Event.RTP_PAYLOAD_TYPE,
        Event.RTP_UNKNOWN_SOURCE
    };

    private final RtpSession session;
    private final GapCounter uplink;
    private final GapCounter downlink;
    private Tally tally;
    private long undeliveredBefore;

    public SpeechMeter(RtpSession session, Tally tally, LongSupplier clock) {
        this.session = session;
        this.tally = tally;
        uplink = new GapCounter(clock, frames -> true);
        downlink = new GapCounter(clock, this::isDownlinkLoss);
        undeliveredBefore = undelivered();
    }

    /** Reads another channel's counts from now on. */
    public void setTally(Tally next) {
        tally = next;
        undeliveredBefore = undelivered();
    }

    /** Takes 20 ms for the far end, and whether they were damaged or lost on their way from the BTS. */
    public void uplink(TrafficFrame frame, boolean damaged) {
        if (damaged) {
            uplink.miss(Place.TUNNEL);
        } else {
            uplink.take(frame, Place.RADIO);
        }
    }

    /** Takes 20 ms for the mobile, and whether a transcoder had to make up their samples. */
    public void downlink(TrafficFrame frame, boolean madeUp) {
        if (madeUp) {
            downlink.miss(Place.CORE);
        } else {
            downlink.take(frame, Place.CORE);
        }
    }

    /** Expects no speech for the far end until some comes. */
    public void stopUplink() {
        uplink.stop();
    }

    /** Expects no speech for the mobile until some comes. */
    public void stopDownlink() {
        downlink.stop();
    }

    /**
     * A far end falls silent without a SID too: on hold, or between announcements. So a long silence is a loss only if it has
     * cost as many packets as the far end would at the least have sent.
     */
    private boolean isDownlinkLoss(long frames) {
        long before = undeliveredBefore;
        undeliveredBefore = undelivered();
        return frames <= LONGEST_CONCEALMENT
                || undeliveredBefore - before >= Math.max(1, frames / MOST_FRAMES_PER_PACKET - 1);
    }

    private long undelivered() {
        long packets = session.reception().lost();
        for (Event event : UNPLAYED) {
            packets += tally.get(event);
        }
        return packets;
    }

    /** Returns how many frames for the far end were lost on the radio link, in gaps that have ended. */
    public long radioConcealed() {
        return uplink.concealed(Place.RADIO);
    }

    /** Likewise, there or in the tunnel. */
    public long uplinkConcealed() {
        return radioConcealed() + uplink.concealed(Place.TUNNEL);
    }

    /** Likewise, for the mobile. */
    public long downlinkConcealed() {
        return downlink.concealed(Place.CORE);
    }

    /** Returns what the far end has heard, with the losses that its RTCP has reported. */
    public Listening farEnd() {
        long sent = session.source().packets();
        return uplink.listening()
                .withCoreLoss(sent == 0 ? 0 : (double) session.rtcp().remoteLost() / sent);
    }

    /** Returns what the mobile has heard, as far as can be told before the tunnel and the radio. */
    public Listening mobile() {
        return downlink.listening();
    }
}
