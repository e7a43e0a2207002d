package org.traugw.gateway.runtime.diagnosis;

import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.codec.procedure.Supervision.State;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallReadings.Total;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.mux.MultiplexAgreement;
import org.traugw.gateway.media.rtp.OneWayWatch;
import org.traugw.gateway.media.rtp.RefusedPacket;
import org.traugw.metrics.Event;

/** What is known of a call's last seconds. It reads only what the call's loop has published for other threads. */
final class CallEvidence {
    /** Fewer lost packets are no trend, whatever their share of the few in a pause. */
    static final int FEWEST_LOST = 5;

    /** Above the 20 ms of a sender that merely sends two packets at a time. */
    private static final int HEAVY_JITTER_MILLIS = 25;

    /** Three times RTCP's usual interval. */
    private static final int REPORT_SECONDS = 15;

    /** A phone rings for at most three minutes (T301 of TS 24.008). */
    private static final int RINGING_SECONDS = 180;

    private static final int NEVER = Integer.MAX_VALUE / 2;
    private static final Total[] TOTALS = Total.values();

    /** Those that the rules ask for. Following all would make the diagnosis wait for three times as much memory. */
    private static final Event[] EVENTS = {
        Event.RTP_SENT,
        Event.RTP_RECEIVED,
        Event.RADIO_GOOD,
        Event.RTP_UNKNOWN_SOURCE,
        Event.RTP_KEEPALIVE,
        Event.RTP_PAYLOAD_TYPE,
        Event.RTP_BAD_PAYLOAD,
        Event.RTP_BAD_REDUNDANCY,
        Event.RTP_SOCKET_ERROR,
        Event.RADIO_DEGRADED,
        Event.RADIO_BAD,
        Event.RADIO_SID,
        Event.ERROR_SYNC,
        Event.ERROR_CRC,
        Event.ERROR_CONTROL,
        Event.ERROR_TUNNEL_LOSS,
        Event.UPLINK_OTHER_CODEC,
        Event.UPLINK_MODE_SET,
        Event.UPLINK_TRANSCODER,
        Event.DOWNLINK_TRANSCODER,
        Event.UPLINK_NO_RFCI,
        Event.UPLINK_OTHER_SERVICE,
        Event.DOWNLINK_MODE_SET,
        Event.DOWNLINK_BAD_FRAME,
        Event.DOWNLINK_LATE
    };

    private final Call call;
    final boolean fixed;
    final CounterWindow<Event> events;
    final CounterWindow<Total> totals;

    CallSpec spec;
    State state = State.IDLE;

    @Nullable
    Codec btsCodec;

    @Nullable
    ChannelMode channelMode;

    @Nullable
    InetSocketAddress stranger;

    /** Why it has no sub-slot, or null while it has one. */
    @Nullable
    String stranded;

    /** A sub-slot that has no frames while another of the call's has. */
    @Nullable
    Endpoint stopped;

    @Nullable
    MultiplexAgreement multiplex;

    /** By the MGW's reports, so many of its packets have not come since it last reached us. */
    long missedByUs;

    /** Ours between its last two reports, if it has had none of them. */
    long missedByMgw;

    RefusedPacket.@Nullable Sample refused;
    double jitterMillis;
    boolean tunnelIsUp;
    boolean mobileWasHeard;

    // For how many seconds in a row each has been so
    int unchanged;
    int tunnelDown;
    int unsynchronised;
    int idle;
    int withStopped;
    int withoutOutage;
    int withoutRadio;
    int withoutCommonMode;
    int withoutRtp;
    int jittery;
    private int withoutReport = NEVER;

    /** The frames of speech or data that have gone to the MGW since it last sent any. */
    int unansweredByMgw;

    /** The packets that have come for the mobile since the BTS last heard it. */
    int unansweredByMobile;

    /** Of the packets that we sent between the MGW's last two reports. */
    int remoteLossPercent;

    private boolean hadRtp;
    private boolean mgwIsKnownToReachUs;

    CallEvidence(Call call, CallSpec spec, boolean fixed) {
        this.call = call;
        this.spec = spec;
        this.fixed = fixed;
        events = new CounterWindow<>(EVENTS, call.channel().tally()::get);
        totals = new CounterWindow<>(TOTALS, call.readings()::get);
        unchanged = -1; // the first second is only a part of one
    }

    /** Gives the MGW the benefit of the doubt, since it may have shown itself to the process before this one. */
    void resume() {
        mgwIsKnownToReachUs = true;
    }

    /** Hears that the call has another channel. What the last one showed says nothing about it. */
    void moved() {
        events.follow(call.channel().tally()::get);
        unchanged = -1;
        unsynchronised = 0;
        idle = 0;
        withoutRadio = 0;
    }

    /** Ends a second. */
    void advance(CallSpec current, LineEvidence line) {
        events.advance();
        totals.advance();
        if (current.equals(spec)) {
            unchanged++;
        } else {
            spec = current;
            unchanged = 0;
            withoutRtp = 0;
            unansweredByMgw = 0;
        }
        readBts(line);
        readMgw();
    }

    private void readBts(LineEvidence line) {
        state = call.readings().state();
        btsCodec = call.readings().codec();
        channelMode = call.readings().mode();
        boolean excluded = channelMode != null
                && channelMode.codec() == btsCodec
                && channelMode.excludes(spec.media().options());
        withoutCommonMode = run(withoutCommonMode, excluded);
        tunnelDown = line.secondsDown(spec.endpoint());
        tunnelIsUp = tunnelDown == LineEvidence.UP;
        unsynchronised = run(unsynchronised, state == State.SYNC_LOST || state == State.ALARM);
        idle = run(idle, state == State.IDLE);
        Endpoint wasStopped = stopped;
        stopped = call.readings().stopped();
        withStopped = run(withStopped, stopped != null && stopped.equals(wasStopped));
        withoutOutage = run(withoutOutage, tunnelDown < 1 && unsynchronised < 2 && idle == 0);
        boolean heard =
                events.last(Event.RADIO_GOOD) + events.last(Event.RADIO_DEGRADED) + events.last(Event.RADIO_SID) > 0;
        mobileWasHeard = idle == 0 && (mobileWasHeard || heard);
        withoutRadio = run(withoutRadio, !heard && events.last(Event.RADIO_BAD) > RecentSeconds.FRAMES / 2);
        unansweredByMobile = withoutRadio == 0 ? 0 : unansweredByMobile + events.last(Event.RTP_RECEIVED);
    }

    private void readMgw() {
        stranger = call.session().stranger();
        RefusedPacket.Sample sample = call.session().refused().take();
        refused = sample == null ? refused : sample;

        int received = events.last(Event.RTP_RECEIVED);
        jitterMillis = received == 0 ? 0 : call.readings().jitterNanos() / 1e6;
        // In a pause the estimate has too few packets to come down with.
        jittery = run(jittery, jitterMillis >= HEAVY_JITTER_MILLIS && received >= 10);
        hadRtp |= received > 0;
        mgwIsKnownToReachUs |= events.last(Event.RTP_KEEPALIVE) > 0;
        withoutRtp = run(withoutRtp, received == 0 && idle == 0);
        boolean data = btsCodec != null && !btsCodec.isSpeech();
        unansweredByMgw = withoutRtp == 0 ? 0 : unansweredByMgw + events.last(data ? Event.RTP_SENT : Event.RADIO_GOOD);

        multiplex = call.readings().multiplex();
        if (multiplex != null) {
            OneWayWatch oneWay = call.session().rtcp().oneWay();
            // A report that is older than the silence says nothing about it.
            missedByUs = withoutRtp == 0 ? 0 : totals.last(Total.REPORTS) > 0 ? oneWay.missedByUs() : missedByUs;
            missedByMgw = withoutReport > REPORT_SECONDS ? 0 : oneWay.missedByPeer();
        }

        withoutReport = run(withoutReport, totals.last(Total.REPORTS) == 0);
        if (withoutReport == 0) {
            boolean telling = totals.last(Total.REMOTE_LOST) >= FEWEST_LOST;
            remoteLossPercent = telling ? CounterWindow.percent(call.readings().remoteFractionLost(), 256) : 0;
        } else if (withoutReport > REPORT_SECONDS) {
            remoteLossPercent = 0;
        }
    }

    private static int run(int seconds, boolean goesOn) {
        return goesOn ? Math.min(NEVER, seconds + 1) : 0;
    }

    /**
     * Tells whether the MGW may just have nothing to say. Ringing and hold in the core change nothing that we are told of, and
     * G.711 may pause without a SID. What sets them apart from a broken path is that something else has come along it.
     */
    boolean farEndMayBeQuiet() {
        boolean reachesUs = mgwIsKnownToReachUs
                || withoutReport <= REPORT_SECONDS
                || (hadRtp && spec.media().format().isPcm());
        return reachesUs && withoutRtp <= RINGING_SECONDS;
    }

    /** Tells whether the call is meant to carry the mobile's speech now: it is set up, and not on hold. */
    boolean sends() {
        return spec.mgw() != null && spec.mode().sends() && idle == 0;
    }

    /** Likewise, the far end's speech. */
    boolean receives() {
        return spec.mgw() != null && spec.mode().receives() && idle == 0;
    }

    /** Tells whether all of the window lies after the last outage, whose losses have a finding of their own. */
    boolean isSteady() {
        return withoutOutage > CounterWindow.SECONDS && tunnelIsUp && state == State.ACTIVE;
    }

    /** Returns the codec that the MGW should send. */
    Codec codec() {
        return Objects.requireNonNullElse(spec.media().codec(), Objects.requireNonNullElse(btsCodec, Codec.AMR));
    }

    /** Returns the modes that the call allows and its radio channel has. */
    ModeSet modeSet() {
        ServiceOptions options = spec.media().options();
        return (channelMode == null ? options : channelMode.narrow(options)).modeSet(multirateCodec());
    }

    /** Returns the codec whose modes are in question. A G.711 call may name another than the BTS runs. */
    Codec multirateCodec() {
        return btsCodec == Codec.AMR_WB ? Codec.AMR_WB : Codec.AMR;
    }

    int percentOfReceived(Event event) {
        return CounterWindow.percent(events.sum(event), events.sum(Event.RTP_RECEIVED));
    }
}
