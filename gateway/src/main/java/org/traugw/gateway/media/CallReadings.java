package org.traugw.gateway.media;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.mux.MultiplexAgreement;
import org.traugw.gateway.media.mux.MultiplexLeg;
import org.traugw.gateway.media.quality.SpeechMeter;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.metrics.Counters;

/** What a call knows beyond its tally. Its loop publishes this a few times a second, and any thread may read it. */
public final class CallReadings {
    /** Counts since the call began. */
    public enum Total {
        /** Frames for the far end that were missing outside a pause. A run of them is counted when it ends. */
        UPLINK_CONCEALED,
        /** Those of them that the BTS did not receive. */
        RADIO_CONCEALED,
        DOWNLINK_CONCEALED,
        /** The MGW's packets that have not come, not even as a redundant copy. It falls when one was only overtaken. */
        LOST,
        /** Ours that the MGW has reported lost. */
        REMOTE_LOST,
        /** The MGW's RTCP packets. */
        REPORTS
    }

    private final Counters totals = new Counters(Total.values().length);
    private volatile Supervision.State state = Supervision.State.IDLE;
    private volatile @Nullable Codec codec;
    private volatile @Nullable ChannelMode mode;
    private volatile @Nullable Endpoint stopped;
    private volatile @Nullable MultiplexAgreement multiplex;
    private volatile long jitterNanos;
    private volatile int remoteFractionLost;

    void publish(TrafficChannel channel, List<TrafficChannel> all, RtpSession session, SpeechMeter meter) {
        totals.set(Total.UPLINK_CONCEALED.ordinal(), meter.uplinkConcealed());
        totals.set(Total.RADIO_CONCEALED.ordinal(), meter.radioConcealed());
        totals.set(Total.DOWNLINK_CONCEALED.ordinal(), meter.downlinkConcealed());
        totals.set(
                Total.LOST.ordinal(),
                session.reception().lost() - session.reception().recovered());
        totals.set(Total.REMOTE_LOST.ordinal(), session.rtcp().remoteLost());
        totals.set(Total.REPORTS.ordinal(), session.rtcp().received());
        remoteFractionLost = session.rtcp().remoteFractionLost();
        state = channel.state();
        codec = channel.codec();
        mode = channel.mode();
        stopped = state == Supervision.State.ACTIVE ? firstStopped(all) : null;
        jitterNanos = session.reception().jitterNanos();
        MultiplexLeg leg = MultiplexLeg.of(session);
        multiplex = leg == null ? null : leg.agreement();
    }

    /** Returns null unless the call negotiates multiplexing. */
    public @Nullable MultiplexAgreement multiplex() {
        return multiplex;
    }

    private static @Nullable Endpoint firstStopped(List<TrafficChannel> channels) {
        for (int i = 0; i < channels.size(); i++) {
            if (channels.get(i).state() != Supervision.State.ACTIVE) {
                return channels.get(i).endpoint();
            }
        }
        return null;
    }

    /** Returns a sub-slot of an HSCSD call that has no frames while another has, if there is one. */
    public @Nullable Endpoint stopped() {
        return stopped;
    }

    public long get(Total total) {
        return totals.get(total.ordinal());
    }

    public Supervision.State state() {
        return state;
    }

    /** Returns what the BTS is running, or null while the sub-slot is idle. */
    public @Nullable Codec codec() {
        return codec;
    }

    /** Returns what the BSC has told the BTS to run, or null if that is not known. */
    public @Nullable ChannelMode mode() {
        return mode;
    }

    /** Returns what the MGW's last report says of our packets, in 256ths. */
    public int remoteFractionLost() {
        return remoteFractionLost;
    }

    public long jitterNanos() {
        return jitterNanos;
    }
}
