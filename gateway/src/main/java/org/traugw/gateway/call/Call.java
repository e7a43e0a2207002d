package org.traugw.gateway.call;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Connection;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.rtp.RtpPacket;
import org.traugw.gateway.rtp.RtpSession;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Joins a traffic channel to an RTP session. It lives on its line's loop. */
public final class Call implements Connection, AutoCloseable {
    private static final Codec[] CODECS = Codec.values();

    /** What has waited this long for a channel to come up is no longer worth hearing. */
    private static final long STALE = TimeUnit.MILLISECONDS.toNanos(200);

    private final TrafficChannel channel;
    private final RtpOptions options;
    private final Loop loop;
    private final Tally tally;
    private final RtpSession session;

    private final Map<String, Long> countsBefore;

    private CallSpec spec;
    private @Nullable Capture capture;
    private boolean heardUplink;
    private volatile long lastActive;
    private @Nullable Codec codec;
    private @Nullable Media media;
    private long lastNumber = Long.MIN_VALUE;

    public Call(CallSpec spec, TrafficChannel channel, InetSocketAddress local, RtpOptions options, Loop loop)
            throws IOException {
        this.spec = spec;
        this.channel = channel;
        this.options = options;
        this.loop = loop;
        tally = channel.tally();
        session = new RtpSession(loop, local, options.dscp(), tally, this::receive);
        countsBefore = tally.snapshot();
        lastActive = loop.now();
        session.setPeer(spec.mgw());
        channel.connect(this);
    }

    /** Opens the RTCP port, if RTCP is wanted. */
    public void openRtcp() throws IOException {
        if (options.rtcp()) {
            session.openRtcp();
        }
    }

    /** Changes the far end, the mode or the media. The stream that we send goes on unbroken. */
    public void update(CallSpec next) {
        CallSpec before = spec;
        spec = next;
        session.setPeer(next.mgw());
        if (!next.media().equals(before.media())
                || next.mode().receives() != before.mode().receives()) {
            dropMedia();
        }
        if (!next.media().options().equals(before.media().options())) {
            channel.connect(this);
        }
    }

    /** Starts recording, or with null stops. */
    public void record(@Nullable Capture next) {
        if (capture != null) {
            capture.stop();
        }
        capture = next;
        session.setTap(next == null ? null : next::datagram);
        channel.tap(next == null ? null : (direction, frame) -> next.frame(direction, frame, loop.now()));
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
        return session.tick(now);
    }

    /** Returns when either side last sent anything, to within a tick. Safe from any thread. */
    public long lastActive() {
        return lastActive;
    }

    /** Returns what has been counted on the sub-slot since this call began. */
    public Map<String, Long> counts() {
        Map<String, Long> counts = tally.snapshot();
        counts.replaceAll((event, count) -> count - countsBefore.getOrDefault(event, 0L));
        counts.values().removeIf(count -> count == 0);
        return counts;
    }

    @Override
    public ServiceOptions options() {
        return spec.media().options();
    }

    @Override
    public void uplink(TrafficFrame frame, long number) {
        boolean resumed = number > lastNumber + 1;
        lastNumber = number;
        heardUplink |= frame.control().valid();
        if (!spec.media().accepts(frame.codec())) {
            if (frame.control().valid()) {
                tally.count(Event.UPLINK_OTHER_CODEC);
            }
            return;
        }
        Media current = media(frame.codec());
        if (resumed && loop.now() - session.lastHeard() > STALE) {
            current.flush();
        }
        if (spec.mode().sends() && spec.mgw() != null) {
            current.uplink(frame, number);
        }
    }

    @Override
    public void downlink(TrafficFrame frame) {
        Codec running = frame.codec();
        if (media == null) {
            return;
        }
        media.downlink(frame);
        if (frame.codec() != running) {
            tally.count(Event.DOWNLINK_OTHER_CODEC);
            frame.start(running, FrameClass.NO_DATA);
        }
    }

    private boolean receive(RtpPacket packet) {
        if (spec.mode() == Mode.LOOPBACK) {
            session.echo(packet);
            return true;
        }
        if (!spec.mode().receives()) {
            tally.count(Event.RTP_MODE);
            return false;
        }
        Codec offered = codecOf(packet.payloadType());
        if (offered == null) {
            tally.count(Event.RTP_PAYLOAD_TYPE);
            return false;
        }
        if (packet.length() == 0) {
            tally.count(Event.RTP_KEEPALIVE);
        } else {
            media(offered).receive(packet);
        }
        return true;
    }

    /** A call that follows its channel takes any codec until the channel has one. */
    private @Nullable Codec codecOf(int payloadType) {
        MediaSpec wanted = spec.media();
        Codec expected = wanted.codec() != null ? wanted.codec() : channel.codec();
        if (expected != null) {
            return wanted.accepts(expected) && wanted.payloadType(expected) == payloadType ? expected : null;
        }
        for (Codec candidate : CODECS) {
            if (wanted.accepts(candidate) && wanted.payloadType(candidate) == payloadType) {
                return candidate;
            }
        }
        return null;
    }

    private Media media(Codec wanted) {
        if (media == null || codec != wanted) {
            dropMedia();
            PayloadMapping mapping = spec.media()
                    .format()
                    .mapping(wanted)
                    .or(() -> PayloadFormat.STANDARD.mapping(wanted))
                    .orElseThrow();
            media = new SpeechMedia(mapping, spec.media().payloadType(wanted), options.playout(), session, tally);
            codec = wanted;
        }
        return media;
    }

    private void dropMedia() {
        if (media != null) {
            media.flush();
            media = null;
        }
    }

    public CallSpec spec() {
        return spec;
    }

    public TrafficChannel channel() {
        return channel;
    }

    public RtpSession session() {
        return session;
    }

    /** Returns how much the jitter buffer holds. */
    public int bufferedMillis() {
        return media == null ? 0 : media.bufferedMillis();
    }

    @Override
    public void close() {
        channel.connect(null);
        session.close();
        record(null);
    }
}
