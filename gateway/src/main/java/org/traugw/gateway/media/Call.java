package org.traugw.gateway.media;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.channel.Connection;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.quality.SpeechMeter;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Joins a traffic channel, or for HSCSD several, to an RTP session. It lives on its line's loop. */
public final class Call implements AutoCloseable {
    /** What has waited this long for a channel to come up is no longer worth hearing. */
    private static final long STALE = TimeUnit.MILLISECONDS.toNanos(200);

    /** A change of the uplink's phase may step its numbers by so much. After a longer step, the channel has been idle. */
    private static final int PHASE_CHANGE = 2;

    private final RtpOptions options;
    private final RtpSession session;
    private final SpeechMeter meter;
    private final CallReadings readings = new CallReadings();
    private final CallCounts counts = new CallCounts();
    private final FrameNumbers numbers = new FrameNumbers();

    // Where it is
    private List<TrafficChannel> channels;
    private CallContext context;
    private Loop loop;
    private Tally tally;

    private CallSpec spec;
    private MediaSwitch media;
    private volatile @Nullable SupportMode supportMode;
    private @Nullable CallCapture capture;
    private boolean heardUplink;
    private volatile long lastActive;

    public Call(CallSpec spec, List<TrafficChannel> channels, InetSocketAddress local, CallContext context)
            throws IOException {
        this.spec = spec;
        this.channels = channels;
        this.context = context;
        options = context.options();
        loop = context.loop();
        tally = channels.get(0).tally();
        session = new RtpSession(loop, local, options.dscp(), tally, new Packets());
        session.setAnySourcePort(options.anySourcePort());
        meter = new SpeechMeter(session, tally, loop::now);
        media = openMedia();
        counts.follow(channels);
        lastActive = loop.now();
        direct();
        connect();
    }

    /** Opens the RTCP port, if RTCP is wanted. Osmux has none. */
    public void openRtcp() throws IOException {
        if (options.rtcp() && spec.osmux() == null) {
            session.openRtcp();
        }
    }

    /** Changes the far end, the mode or the media. The stream that we send goes on unbroken. */
    public void update(CallSpec next) {
        CallSpec before = spec;
        spec = next;
        if (supportMode != null && next.media().format().isSupportMode()) {
            supportMode.update(next);
        }
        boolean startsSending = before.mgw() == null && next.mgw() != null;
        if (!next.media().equals(before.media()) || next.mode() != before.mode() || startsSending) {
            reopenMedia();
            if (supportMode != null) {
                supportMode.notePcmRequest();
            }
        } else if (!Objects.equals(next.mgw(), before.mgw())) {
            media.endUplink();
        }

        direct();
        if (!next.media().options().equals(before.media().options())) {
            connect();
        }
    }

    /**
     * Does the same as {@link #update}, and lets a data call gain or lose channels (TS 48.020 clause 14). Those that keep their
     * subcircuits are not touched.
     */
    public void regroup(CallSpec next, List<TrafficChannel> nextChannels) {
        List<Integer> unchanged = Subcircuits.unchanged(spec, next);
        channel().tap(null);
        for (int i = 0; i < channels.size(); i++) {
            if (!unchanged.contains(spec.subcircuits().get(i))) {
                channels.get(i).connect(null);
            }
        }
        spec = spec.onThoseOf(next);
        follow(nextChannels);
        media.regroup(channels, spec.subcircuits(), unchanged);
        for (int i = 0; i < channels.size(); i++) {
            if (!unchanged.contains(spec.subcircuits().get(i))) {
                connect(i);
            }
        }
        tapChannel();
        update(next);
    }

    /** Leaves its channels. Nothing of it runs on this loop afterwards, but for its session's ports. */
    public void detach() {
        channels.forEach(channel -> channel.connect(null));
        channel().tap(null);
        media.detach();
        // A buffer's filling again is no loss in the core.
        meter.stopDownlink();
        counts.follow(List.of());
    }

    /** Goes on after {@link #detach}, on channels of this loop. Its stream, its figures and Iu UP go on unbroken. */
    public void attach(CallSpec next, List<TrafficChannel> nextChannels, Loop nextLoop) {
        spec = next;
        loop = nextLoop;
        context = new CallContext(loop, options, context.workers());
        follow(nextChannels);
        numbers.changeChannel();
        media.attach(channels, context);
        connect();
        tapChannel();
    }

    /** Takes these channels for its own. What concerns the whole call is counted on the first. */
    private void follow(List<TrafficChannel> next) {
        channels = next;
        tally = channel().tally();
        session.setTally(tally);
        meter.setTally(tally);
        if (supportMode != null) {
            supportMode.setTally(tally);
        }
        counts.follow(channels);
    }

    private void reopenMedia() {
        media.flush();
        media.close();
        media = openMedia();
    }

    private MediaSwitch openMedia() {
        MediaSpec wanted = spec.media();
        if (!wanted.format().isSupportMode()) {
            supportMode = null;
            session.setClockRate(PayloadTypes.clockRate(wanted.codec(), wanted.format()));
            MediaSpec carried = spec.osmux() == null ? wanted : wanted.withFormat(PayloadFormat.OCTET_ALIGNED);
            return new MediaSwitch(spec.with(carried, spec.mode()), channels, context, session, null);
        }
        if (supportMode == null) {
            supportMode = new SupportMode(spec, session, options, tally, this::reopenMedia);
        }
        return new MediaSwitch(
                spec.with(supportMode.open(), spec.mode()), channels, context, session, supportMode.entity());
    }

    /** Safe from any thread. */
    public PcmRequest pcmRequest() {
        SupportMode now = supportMode;
        return now == null ? PcmRequest.NONE : now.pcmRequest();
    }

    /** Takes the answer to a request that is pending. */
    public void answerPcmRequest(boolean admitted) {
        if (supportMode != null) {
            supportMode.answerPcmRequest(admitted);
        }
    }

    private void direct() {
        session.describe(spec.carriage());
        session.setPeer(spec.peer());
        session.setOnHold(spec.mgw() == null);
        session.setSending(spec.mode().sends() && !spec.lacksRemoteCircuit());
    }

    private void connect() {
        for (int i = 0; i < channels.size(); i++) {
            connect(i);
        }
    }

    private void connect(int channel) {
        channels.get(channel).connect(new Leg(spec.subcircuits().get(channel)));
    }

    /** Starts recording, or with null stops. Of an HSCSD call's TRAU frames, the first sub-slot's are recorded. */
    void record(@Nullable CallCapture next) {
        if (capture != null) {
            capture.stop();
        }
        capture = next;
        session.setTap(next);
        tapChannel();
    }

    private void tapChannel() {
        CallCapture running = capture;
        channel().tap(running == null ? null : (direction, frame) -> running.frame(direction, frame, loop.now()));
    }

    /** Does what is due a few times a second, and tells whether a reporting interval has ended. */
    public boolean tick(long now) {
        if (heardUplink || session.lastHeard() - lastActive > 0) {
            lastActive = now;
            heardUplink = false;
        }
        if (capture != null && capture.isOver(now)) {
            record(null);
        }
        if (leadingChannel().state() == Supervision.State.IDLE) {
            media.endUplink();
        }
        if (supportMode != null) {
            supportMode.tick(channel(), now);
        }
        readings.publish(leadingChannel(), channels, session, meter);
        return session.tick(now);
    }

    /** Returns the first channel that the BTS is using, or else the first of all. */
    private TrafficChannel leadingChannel() {
        for (int i = 0; i < channels.size(); i++) {
            if (channels.get(i).state() != Supervision.State.IDLE) {
                return channels.get(i);
            }
        }
        return channel();
    }

    /** Returns what Iu UP has agreed with the peer, in hex, to within a tick. Safe from any thread. */
    public @Nullable String agreement() {
        SupportMode now = supportMode;
        return now == null ? null : now.agreement();
    }

    /** Goes on with the {@link #agreement} of a call before a restart, which the peer has no reason to repeat. */
    public void resume(@Nullable String agreed) {
        if (supportMode != null && agreed != null) {
            supportMode.resume(agreed);
        }
    }

    /** Writes its stream's numbering and its state of Iu UP, for the process that takes over. */
    public void save(ByteBuffer out) {
        session.source().save(out);
        if (supportMode != null) {
            supportMode.save(out);
        }
    }

    /** Goes on from a state that was saved so many frames ago. */
    public void resume(ByteBuffer in, int frames) {
        session.source().resume(in, frames);
        if (supportMode != null && in.hasRemaining()) {
            supportMode.resume(in);
        }
    }

    /** Takes the time that it has waited in a standby out of account. */
    public void wake() {
        lastActive = loop.now();
    }

    /** Returns when either side last sent anything, to within a tick. Safe from any thread. */
    public long lastActive() {
        return lastActive;
    }

    /** Returns what has been counted on its sub-slots since this call began. */
    public Map<String, Long> counts() {
        return counts.get();
    }

    public FrameNumbers numbers() {
        return numbers;
    }

    public CallSpec spec() {
        return spec;
    }

    /** Returns the first of its channels. */
    public TrafficChannel channel() {
        return channels.get(0);
    }

    public RtpSession session() {
        return session;
    }

    /** Safe from any thread. */
    public CallReadings readings() {
        return readings;
    }

    public SpeechMeter meter() {
        return meter;
    }

    /** Returns how much the jitter buffer holds. */
    public int bufferedMillis() {
        return media.bufferedMillis();
    }

    @Override
    public void close() {
        channels.forEach(channel -> channel.connect(null));
        meter.stopUplink();
        meter.stopDownlink();
        media.close();
        session.close();
        record(null);
    }

    /** The call as its RTP session sees it. */
    private final class Packets implements RtpSession.Listener {
        @Override
        public boolean receive(RtpPacket packet) {
            if (supportMode != null && supportMode.receiveControl(packet)) {
                media.pass(packet);
                return false;
            }
            if (spec.mode().receives()) {
                return media.receive(packet);
            }
            if (spec.mode() == ConnectionMode.LOOPBACK) {
                session.echo(packet);
                return true;
            }
            tally.count(Event.RTP_MODE);
            return false;
        }

        @Override
        public boolean receiveEarly(RtpPacket packet, InetSocketAddress from) {
            return supportMode != null && supportMode.receiveEarly(packet, from);
        }
    }

    /** The call as one of its channels sees it. */
    private final class Leg implements Connection {
        private final int subcircuit;
        private long lastNumber = numbers.last();

        Leg(int subcircuit) {
            this.subcircuit = subcircuit;
        }

        @Override
        public ServiceOptions options() {
            return spec.media().options();
        }

        @Override
        public @Nullable Codec codec() {
            return spec.media().codec();
        }

        @Override
        public void uplink(TrafficFrame frame, long channelsNumber, boolean damaged) {
            long now = loop.now();
            long number = numbers.of(channelsNumber, now);
            if (number > lastNumber + 1 && now - session.lastHeard() > STALE) {
                media.flush();
            }
            if (number > lastNumber + PHASE_CHANGE) {
                meter.stopUplink();
                meter.stopDownlink();
            }
            if (spec.mode().sends() && spec.mgw() != null && carriesSpeech(frame)) {
                meter.uplink(frame, damaged);
            } else {
                meter.stopUplink();
            }
            lastNumber = number;
            heardUplink |= frame.control().valid();
            if (supportMode != null) {
                supportMode.uplink(frame, channel(), now);
            }
            media.uplink(subcircuit, frame, number);
        }

        @Override
        public void downlink(TrafficFrame frame) {
            media.downlink(subcircuit, frame);
            if (spec.mode().receives() && carriesSpeech(frame)) {
                meter.downlink(frame, media.isConcealing());
            } else {
                meter.stopDownlink();
            }
            if (supportMode != null) {
                supportMode.downlink(frame);
            }
        }

        private boolean carriesSpeech(TrafficFrame frame) {
            return frame.codec().isSpeech() && media.accepts(frame.codec());
        }

        @Override
        public void shift(int steps) {
            media.shift(steps);
        }
    }
}
