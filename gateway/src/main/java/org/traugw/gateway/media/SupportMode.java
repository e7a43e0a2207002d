package org.traugw.gateway.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Tally;

/** What a call in Iu or Nb framing decides: who its peer is, when it initialises, and whether it turns to PCM. */
final class SupportMode {
    private final RtpSession session;
    private final RtpOptions options;
    private final Runnable reopenMedia;
    private final IuUpLeg leg;

    private CallSpec spec;
    /** Whom Iu UP has last dealt with. Another peer knows nothing of what is agreed. */
    private @Nullable InetSocketAddress peer;

    private volatile @Nullable String agreement;
    private volatile PcmRequest pcmRequest = PcmRequest.NONE;

    /** Runs {@code reopenMedia} whenever the call turns to PCM or back at its peer's request. */
    SupportMode(CallSpec spec, RtpSession session, RtpOptions options, Tally tally, Runnable reopenMedia) {
        this.spec = spec;
        this.session = session;
        this.options = options;
        this.reopenMedia = reopenMedia;
        peer = spec.peer();
        leg = new IuUpLeg(session, spec.media().payloadType(Codec.AMR), tally);
    }

    /** Takes the call's new description, before its media is opened anew. */
    void update(CallSpec next) {
        spec = next;
        if (next.mgw() != null && !next.mgw().equals(peer)) {
            entity().changePeer();
        }
        peer = next.peer() == null ? peer : next.peer();
    }

    /** Returns the media to open: what the call names, or the PCM that its peer has been granted. */
    MediaSpec open() {
        MediaSpec named = spec.media();
        MediaSpec wanted = isPcm() && !named.format().isPcm() ? named.withFormat(PayloadFormat.NB_PCMA) : named;
        leg.setPayloadType(wanted.payloadType(Codec.AMR));
        return wanted;
    }

    IuUp entity() {
        return leg.entity();
    }

    void setTally(Tally tally) {
        leg.setTally(tally);
    }

    private boolean isPcm() {
        return spec.media().format().isPcm() || pcmRequest == PcmRequest.ADMITTED;
    }

    PcmRequest pcmRequest() {
        return pcmRequest;
    }

    void answerPcmRequest(boolean admitted) {
        if (pcmRequest == PcmRequest.PENDING) {
            setPcmRequest(admitted ? PcmRequest.ADMITTED : PcmRequest.REFUSED);
        }
    }

    /** Notes whether the peer has initialised for PCM a call that was not set up for it. */
    void notePcmRequest() {
        if (spec.media().format() != PayloadFormat.IUUP || !leg.isPcm()) {
            setPcmRequest(PcmRequest.NONE);
        } else if (pcmRequest == PcmRequest.NONE) {
            setPcmRequest(PcmRequest.PENDING);
        }
    }

    private void setPcmRequest(PcmRequest next) {
        boolean before = isPcm();
        pcmRequest = next;
        if (isPcm() != before) {
            reopenMedia.run();
        }
    }

    void tick(TrafficChannel channel, long now) {
        serve(channel, now);
        agreement = leg.agreement();
    }

    private void serve(TrafficChannel channel, long now) {
        entity().tick(TimeUnit.NANOSECONDS.toMillis(now));
        boolean initiates = options.iuupInitiator() && spec.mgw() != null && pcmRequest != PcmRequest.PENDING;
        if (initiates && isPcm()) {
            leg.initialisePcm(options.nbPcmMillis());
        } else if (initiates) {
            leg.initialise(spec.media().codec(), channel);
        }
    }

    /** A mode request is passed on once, so it waits until there is somebody to send it to. */
    void uplink(TrafficFrame frame, TrafficChannel channel, long now) {
        if (spec.mgw() != null && !leg.isPcm()) {
            entity().request(frame.request());
            if (options.iuupInitiator() && leg.outgrow(channel)) {
                serve(channel, now);
            }
        }
    }

    /** The peer's limit holds whether or not it is sending (TS 26.102 6.3.2.4). */
    void downlink(TrafficFrame frame) {
        if (!isPcm() && frame.codec().isMultirate()) {
            frame.setRequest(entity().peerRequest());
        }
    }

    /** Takes a packet if it holds a control PDU. */
    boolean receiveControl(RtpPacket packet) {
        if (!spec.media().isCodecType(packet.payloadType(), Codec.AMR) || !leg.receive(packet)) {
            return false;
        }
        notePcmRequest();
        return true;
    }

    /** A peer may hold its own description back until its initialisation is answered. */
    boolean receiveEarly(RtpPacket packet, InetSocketAddress from) {
        if (!mayBecomePeer(from.getAddress()) || !IuUpLeg.isSoundInitialisation(packet) || !receiveControl(packet)) {
            return false;
        }
        peer = from;
        return true;
    }

    /** That is the host that has been named, or until there is one, any that our port can serve. */
    private boolean mayBecomePeer(InetAddress host) {
        if (spec.source() != null) {
            return spec.source().getAddress().equals(host);
        }
        InetAddress ours = session.address().getAddress();
        return Addresses.reaches(ours, host) && (!ours.isLoopbackAddress() || host.isLoopbackAddress());
    }

    @Nullable
    String agreement() {
        return agreement;
    }

    void resume(String agreed) {
        entity().resume(HexFormat.of().parseHex(agreed));
        agreement = leg.agreement();
        notePcmRequest();
    }

    void save(ByteBuffer out) {
        leg.save(out);
    }

    void resume(ByteBuffer in) {
        leg.resume(in);
        notePcmRequest();
    }
}
