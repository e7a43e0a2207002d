package org.traugw.gateway.abis.octoi;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.gateway.wire.OctoiTdmPacket;
import org.traugw.metrics.Event;

/** What server and client do alike between an acceptance and the time-out. There is no goodbye. */
final class OctoiSession {
    /** Only TDM data keeps a session alive. Counted in ticks, so that a stall of ours is not held against the peer. */
    private static final int SILENT_TICKS = 300;

    private static final long ECHO_INTERVAL = TimeUnit.SECONDS.toNanos(10);

    /** How far a packet from another port may be from where the stream should have got to: 50 ms, in frames. */
    private static final int MAX_DEVIATION = 400;

    /** One for each account, so that a site that comes and goes hides no other's login. */
    private final RateLimitedLog log = new RateLimitedLog(OctoiSession.class);

    private final OctoiTdmPacket packet = new OctoiTdmPacket();
    private final Tunnel tunnel;
    private final String account;
    private Tunnel.@Nullable Sender sender;
    private long started;
    private long nextEcho;
    private int echoes;
    private int silentTicks;
    // Of the last TDM data
    private int lastNumber;
    private long lastHeard;
    private int otherPort;

    OctoiSession(Tunnel tunnel, String account) {
        this.tunnel = tunnel;
        this.account = account;
    }

    void start(Tunnel.Sender to, String peer, long now) {
        open(to, now);
        tunnel.startSession(to);
        tunnel.tally().count(Event.TUNNEL_CONNECTED);
        log.info(() -> "OCTOI account " + account + " is connected with " + peer);
    }

    /** Goes on with another process's session. If the peer has given that up, it times out as any other does. */
    void adopt(Tunnel.Sender to) {
        open(to, tunnel.loop().now());
        tunnel.attach(to);
    }

    private void open(Tunnel.Sender to, long now) {
        sender = to;
        started = now;
        nextEcho = now + ECHO_INTERVAL;
        echoes = 0;
        lastNumber = 0;
        lastHeard = now;
        otherPort = 0;
        silentTicks = 0;
    }

    void end(String why) {
        sender = null;
        tunnel.endSession();
        log.warn(() -> "OCTOI account " + account + " " + why);
    }

    boolean isOpen() {
        return sender != null;
    }

    long started() {
        return started;
    }

    /**
     * Takes TDM data from the client's address but another port, if it goes on with the session's numbering. Several sites
     * may share an address, and only their numbering tells them apart.
     */
    boolean receiveFromOtherPort(byte[] data, int length, int port, long now) {
        if (port != otherPort) {
            long expected = lastNumber + E1.frames(now - lastHeard);
            if (now - lastHeard < PeerSocket.LONGEST_PAUSE
                    || !packet.wrap(data, length)
                    || Math.abs((short) (packet.frameNumber() - expected)) > MAX_DEVIATION) {
                return false;
            }
            otherPort = port;
        }
        take(data, length, now);
        return true;
    }

    /** Takes TDM data from the port that has logged in. */
    void receive(byte[] data, int length, long now) {
        otherPort = 0;
        take(data, length, now);
    }

    private void take(byte[] data, int length, long now) {
        if (isOpen()) {
            silentTicks = 0;
            lastHeard = now;
            lastNumber = packet.wrap(data, length) ? packet.frameNumber() : lastNumber;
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
            tunnel.tally().count(Event.TUNNEL_TIMED_OUT);
            end("has sent nothing for 3 s, and is dropped");
        } else if (now - nextEcho >= 0) {
            nextEcho = now + ECHO_INTERVAL;
            byte[] echo = OctoiMessage.echoRequest(++echoes);
            sender.send(echo, echo.length);
        }
    }
}
