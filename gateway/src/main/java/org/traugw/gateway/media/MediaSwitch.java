package org.traugw.gateway.media;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.rtp.PlayoutLimits;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Gives a call the {@link Media} for the codec that is running, and keeps out what is of another. */
final class MediaSwitch {
    private static final Codec[] CODECS = Codec.values();

    private final MediaSpec spec;
    private final PlayoutLimits playout;
    private final RtpSession session;
    private final @Nullable IuUp iuUp;

    private List<TrafficChannel> channels;
    private List<Integer> subcircuits;
    private CallContext context;
    private Tally tally;
    private @Nullable Codec codec;
    private @Nullable Media media;

    MediaSwitch(
            CallSpec call,
            List<TrafficChannel> channels,
            CallContext context,
            RtpSession session,
            @Nullable IuUp iuUp) {
        this.iuUp = iuUp;
        spec = call.media();
        subcircuits = call.subcircuits();
        this.channels = channels;
        this.context = context;
        playout = context.options().playout().forBatchesOf(call.osmux() == null ? 1 : OsmuxChunk.MAX_FRAMES);
        this.session = session;
        tally = channels.get(0).tally();
    }

    /** Goes on with other channels. In the unchanged subcircuits they are the same as before. */
    void regroup(List<TrafficChannel> nextChannels, List<Integer> nextSubcircuits, List<Integer> unchanged) {
        channels = nextChannels;
        subcircuits = nextSubcircuits;
        tally = channels.get(0).tally();
        if (media instanceof DataMedia data) {
            data.regroup(subcircuits, unchanged, tally);
        } else if (media instanceof RlpMedia rlp) {
            rlp.regroup(subcircuits, unchanged, tally);
        } else if (media instanceof TransparentMedia) {
            // Its bit rate changes, so the stream starts over.
            flush();
            media = null;
        }
    }

    /** Leaves its channels. Mapped speech that is being played keeps its buffer, as filling it again would be a gap. */
    void detach() {
        if (!(media instanceof SpeechMedia) || channels.get(0).codec() == null) {
            flush();
            close();
            media = null;
        }
    }

    void attach(List<TrafficChannel> nextChannels, CallContext nextContext) {
        channels = nextChannels;
        context = nextContext;
        tally = channels.get(0).tally();
        if (media instanceof SpeechMedia speech) {
            speech.setTally(tally);
        }
    }

    void uplink(int index, TrafficFrame frame, long number) {
        if (accepts(frame.codec())) {
            media(frame.codec()).uplink(index, frame, number);
        } else if (frame.control().valid()) {
            tally.count(Event.UPLINK_OTHER_CODEC);
        }
    }

    void downlink(int index, TrafficFrame frame) {
        if (media == null || codec == null) {
            return;
        }
        Codec running = frame.codec();
        if (sharesMedia(running, codec)) {
            media.downlink(index, frame);
            return;
        }
        // The MGW's frames are still taken, so that they are not stale when the BTS comes round to their codec.
        frame.start(codec, FrameClass.NO_DATA);
        media.downlink(index, frame);
        if (frame.frameClass() != FrameClass.NO_DATA) {
            tally.count(Event.DOWNLINK_OTHER_CODEC);
        }
        frame.start(running, FrameClass.NO_DATA);
    }

    /** Returns whether the packet is of the call's own payload type. */
    boolean receive(RtpPacket packet) {
        if (spec.isEventType(packet.payloadType())) {
            if (media != null) {
                media.receiveEvent(packet);
                media.pass(packet);
            }
            return false;
        }
        Codec offered = spec.isRedundancyType(packet.payloadType()) ? spec.codec() : codecOf(packet.payloadType());
        if (offered == null) {
            session.refuse(packet, Event.RTP_PAYLOAD_TYPE);
            pass(packet);
        } else if (packet.length() == 0) {
            tally.count(Event.RTP_KEEPALIVE);
            pass(packet);
        } else if (accepts(offered)) {
            media(offered).receive(packet);
        } else {
            tally.count(Event.DOWNLINK_OTHER_CODEC);
        }
        return offered != null;
    }

    void pass(RtpPacket packet) {
        if (media != null) {
            media.pass(packet);
        }
    }

    /** Tells whether frames of this codec may pass. */
    boolean accepts(Codec running) {
        return spec.accepts(running, channels.get(0).mode());
    }

    /** A call that follows its channel takes any codec until the channel has one. */
    private @Nullable Codec codecOf(int payloadType) {
        Codec ofChannel = channels.get(0).expectedCodec();
        boolean follows = spec.codec() == null || (spec.format().isPcm() && ofChannel != null && accepts(ofChannel));
        Codec expected = follows ? ofChannel : spec.codec();
        if (expected != null) {
            return spec.isCodecType(payloadType, expected) ? expected : null;
        }
        for (Codec candidate : CODECS) {
            if (spec.isCodecType(payloadType, candidate) && accepts(candidate)) {
                return candidate;
            }
        }
        return null;
    }

    private Media media(Codec wanted) {
        if (media == null || codec == null || !sharesMedia(codec, wanted)) {
            flush();
            close();
            codec = wanted;
            media = open(wanted);
        }
        return media;
    }

    private Media open(Codec wanted) {
        if (spec.format().isPcm()) {
            return new TranscodedMedia(wanted, spec, iuUp, channels.get(0), session, context);
        }
        RtpOptions options = context.options();
        int payloadType = spec.payloadType(wanted);
        session.setClockRate(PayloadTypes.clockRate(wanted, spec.format()));
        if (spec.format() == PayloadFormat.IU_TRANSPARENT) {
            return new TransparentMedia(wanted, subcircuits, payloadType, options.dataDelay(), session, tally);
        } else if (iuUp != null && !wanted.isSpeech()) {
            return new RlpMedia(subcircuits, iuUp, payloadType, session, context, tally);
        } else if (!wanted.isSpeech()) {
            DataMedia stream = new DataMedia(subcircuits, spec, options.dataDelay(), session, tally);
            return spec.format() == PayloadFormat.TW_TS_007
                    ? new CompactDataMedia(stream, payloadType, session)
                    : stream;
        }
        PayloadMapping mapping = iuUp == null ? spec.mapping(wanted) : iuUp.mapping(wanted);
        return new SpeechMedia(mapping, payloadType, playout, session, tally);
    }

    /** All the data services are the same stream to the MGW. */
    private static boolean sharesMedia(Codec one, Codec other) {
        return one == other || (!one.isSpeech() && !other.isSpeech());
    }

    boolean isConcealing() {
        return media != null && media.isConcealing();
    }

    void shift(int steps) {
        if (media != null) {
            media.shift(steps);
        }
    }

    void endUplink() {
        if (media != null) {
            media.endUplink();
        }
    }

    void close() {
        if (media != null) {
            media.close();
        }
    }

    void flush() {
        if (media != null) {
            media.flush();
        }
    }

    int bufferedMillis() {
        return media == null ? 0 : media.bufferedMillis();
    }
}
