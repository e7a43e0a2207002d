package org.traugw.gateway.media;

import io.netty.channel.EventLoop;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.media.rtp.SampleBuffer;
import org.traugw.gateway.media.rtp.TelephoneEvents;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.media.transcode.Transcoder;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Speech as G.711 (TS 26.102 9.7, 8.2.2). The uplink is sent as soon as it is decoded. A downlink frame is encoded just before
 * it is due; if that proves too little time, the encoder is kept further ahead.
 */
final class TranscodedMedia implements Media {
    /** A longer break in the uplink's numbers is no mere change of its phase. */
    private static final int RELEASED_FRAMES = 2;

    /** The buffer's echo halves with each frame, so after this many nothing is left of it. */
    private static final int FADED_FRAMES = 16;

    private final TrafficChannel channel;
    private final RtpSession session;
    private final Tally tally;
    private final int payloadType;
    private final @Nullable NbPcm framing;
    private final boolean idleFrames;
    private final G711 law;
    private final short[] expansion = new short[256];
    private final Transcoder transcoder;
    private final SampleBuffer buffer;
    private final TelephoneEvents tones = new TelephoneEvents();
    private final EncoderClock clock;
    private final EncoderBacklog backlog = new EncoderBacklog();
    private final short[] window = new short[RtpPacket.FRAME];

    private long lastNumber = Long.MIN_VALUE;
    private long lastUplink;
    private boolean dtx;
    private boolean leaveOut;
    private boolean concealing;
    private int framesWithoutSound = FADED_FRAMES;

    /** With an entity of Iu UP, the samples travel in Nb framing. */
    TranscodedMedia(
            Codec codec,
            MediaSpec spec,
            @Nullable IuUp entity,
            TrafficChannel channel,
            RtpSession session,
            CallContext context) {
        this.channel = channel;
        this.session = session;
        tally = channel.tally();
        payloadType = spec.payloadType(codec);
        framing = entity == null ? null : new NbPcm(entity, payloadType, session, tally);
        idleFrames = spec.options().idleSpeechFrames() && codec != Codec.AMR;
        law = G711.of(spec.format());
        for (int octet = 0; octet < expansion.length; octet++) {
            expansion[octet] = law.expand((byte) octet);
        }
        buffer = new SampleBuffer(context.options().playout(), tally);
        clock = new EncoderClock(context.loop(), this::encodeNext);
        EventLoop loop = context.loop().executor();
        Runnable send = this::sendDecoded;
        transcoder = new Transcoder(codec, context.workers().next(), () -> {
            if (loop.inEventLoop()) {
                send.run();
            } else {
                loop.execute(send);
            }
        });
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        // What was encoded for a channel that the BTS has since released is stale, and may be in another set's mode.
        while (number > lastUplink + RELEASED_FRAMES && transcoder.takeEncoded() != null) {
            clock.stop();
        }
        lastUplink = number;
        dtx = frame.control().valid() ? frame.control().dtxd() : dtx;
        if (!transcoder.decode(frame, number)) {
            tally.count(Event.UPLINK_TRANSCODER);
        }
    }

    private void sendDecoded() {
        for (Transcoder.Job job; (job = transcoder.takeDecoded()) != null; ) {
            byte[] out = session.buffer();
            for (int i = 0; i < RtpPacket.FRAME; i++) {
                out[RtpPacket.HEADER + i] = law.compress(job.pcm[i]);
            }
            long number = job.number();
            if (framing == null) {
                session.send(payloadType, number != lastNumber + 1, number * RtpPacket.FRAME, RtpPacket.FRAME);
            } else {
                framing.send(number);
            }
            lastNumber = number;
        }
    }

    @Override
    public void receive(RtpPacket packet) {
        RtpPacket samples = framing == null ? packet : framing.receive(packet);
        if (samples != null) {
            buffer.put(samples, expansion);
        }
    }

    @Override
    public void receiveEvent(RtpPacket packet) {
        if (!tones.put(packet)) {
            tally.count(Event.RTP_BAD_PAYLOAD);
        }
    }

    @Override
    public void downlink(int index, TrafficFrame frame) {
        clock.frameWanted();
        Transcoder.Job done = transcoder.takeEncoded();
        if (done != null) {
            frame.copyFrom(done.frame);
            frame.setMode(frame.codec() == Codec.AMR ? done.mode() : Amr.UNKNOWN);
        } else if (transcoder.encodesUnderWay() > 0) {
            tally.count(Event.DOWNLINK_TRANSCODER);
            backlog.missed();
        }
        // The encoder runs on, so that it comes back from silence as the phone's decoder does (GSM 08.60 4.5.2).
        if (idleFrames && framesWithoutSound == FADED_FRAMES) {
            frame.setFrameClass(FrameClass.IDLE);
        }
        leaveOut = backlog.isTooLong(transcoder.encodesDone());
    }

    @Override
    public boolean isConcealing() {
        return concealing;
    }

    private void encodeNext() {
        concealing = !buffer.take(window);
        framesWithoutSound = concealing && !tones.isPlaying() ? Math.min(framesWithoutSound + 1, FADED_FRAMES) : 0;
        tones.play(window);
        if (leaveOut || !transcoder.encode(window, channel.encoderMode(transcoder.encodesUnderWay()), dtx)) {
            tally.count(Event.DOWNLINK_SLIP);
        }
    }

    /** A frame that goes later holds later samples, so the wait at the BTS is saved and not just moved here. */
    @Override
    public void shift(int steps) {
        buffer.shift(steps);
        clock.shift(steps);
    }

    @Override
    public void pass(RtpPacket packet) {
        buffer.pass(packet);
    }

    @Override
    public void flush() {
        buffer.clear();
    }

    @Override
    public void close() {
        clock.stop();
        transcoder.close();
    }

    @Override
    public int bufferedMillis() {
        return buffer.depthMillis() + 20 * transcoder.encodesDone();
    }
}
