package org.traugw.gateway.abis.octoi;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.metrics.Event;

/** What server and client do alike between an acceptance and the time-out. There is no goodbye. */
final class OctoiSession {
    private static final Logger LOG = LoggerFactory.getLogger(OctoiSession.class);

    /** Only TDM data keeps a session alive. Counted in ticks, so that a stall of ours is not held against the peer. */
    private static final int SILENT_TICKS = 300;

    private static final long ECHO_INTERVAL = TimeUnit.SECONDS.toNanos(10);

    private final Tunnel tunnel;
    private final String account;
    private Tunnel.@Nullable Sender sender;
    private long started;
    private long nextEcho;
    private int echoes;
    private int silentTicks;

    OctoiSession(Tunnel tunnel, String account) {
        this.tunnel = tunnel;
        this.account = account;
    }

    void start(Tunnel.Sender to, String peer, long now) {
        sender = to;
        started = now;
        nextEcho = now + ECHO_INTERVAL;
        echoes = 0;
        silentTicks = 0;
        tunnel.startSession(to);
        tunnel.tally().count(Event.TUNNEL_CONNECTED);
        LOG.info("OCTOI account {} is connected with {}", account, peer);
    }

    boolean isOpen() {
        return sender != null;
    }

    long started() {
        return started;
    }

    /** Takes TDM data. */
    void receive(byte[] data, int length, long now) {
        if (isOpen()) {
            silentTicks = 0;
            tunnel.receive(data, length, now);
        } else {
            tunnel.tally().count(Event.TUNNEL_NO_SESSION);
        }
    }

    void tick(long now) {
        tunnel.tick(now);
        if (sender == null) {
            return;
        }
        if (++silentTicks > SILENT_TICKS) {
            sender = null;
            tunnel.endSession();
            tunnel.tally().count(Event.TUNNEL_TIMED_OUT);
            LOG.warn("OCTOI account {} has sent nothing for 3 s, and is dropped", account);
        } else if (now - nextEcho >= 0) {
            nextEcho = now + ECHO_INTERVAL;
            byte[] echo = OctoiMessage.echoRequest(++echoes);
            sender.send(echo, echo.length);
        }
    }
}
