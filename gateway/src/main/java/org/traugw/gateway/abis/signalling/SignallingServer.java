package org.traugw.gateway.abis.signalling;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.gateway.wire.LinkMessage;
import org.traugw.gateway.wire.LinkMessageWriter;
import org.traugw.metrics.GatewayMetrics;

/**
 * The port at which each {@code bsc-link} greets the gateway and hands in osmo-bsc's frames. It has a loop of its own, so
 * that no flood reaches the media. Uplink frames leave straight from their lines' loops.
 */
public final class SignallingServer implements Receiver, AutoCloseable {
    public static final SocketProfile PROFILE =
            new SocketProfile(LinkMessage.MAX_LENGTH, true, SocketProfile.DSCP_SIGNALLING);

    private static final Logger LOG = LoggerFactory.getLogger(SignallingServer.class);

    /** By then no line's loop can still be sending to a link that has fallen silent. */
    private static final long ABANDONED = TimeUnit.SECONDS.toNanos(10);

    private enum Drop {
        NOT_ALLOWED,
        MALFORMED,
        OTHER_VERSION,
        /** It waited too long on its way, or was meant for the process before this one. */
        STALE,
        UNKNOWN_LINE,
        LINE_IN_USE,
        /** It had frames for a line that its sender has not been given. */
        NO_SESSION,
        SOCKET_ERROR
    }

    private final Supplier<List<Subnet>> allowed;
    private final IntFunction<@Nullable LapdLine> lines;
    private final Consumer<Drop> drops;
    private final RateLimitedLog log = new RateLimitedLog(SignallingServer.class);
    private final LinkClock clock = new LinkClock();
    private final LinkMessage message = new LinkMessage();
    private final LinkMessageWriter welcome = new LinkMessageWriter(LinkMessage.Type.WELCOME);
    /** Those that serve a line. Each has a socket of its own, so that none can fill the buffers of another. */
    private final Map<InetSocketAddress, LinkPeer> links = new HashMap<>();

    private final Socket socket;

    /** Call it on the loop. {@code lines} finds a line by its number. */
    public SignallingServer(
            InetSocketAddress listen,
            Supplier<List<Subnet>> allowed,
            IntFunction<@Nullable LapdLine> lines,
            Loop loop,
            GatewayMetrics metrics)
            throws IOException {
        this.allowed = allowed;
        this.lines = lines;
        drops = metrics.counters(
                "signalling.dropped.packets", "Packets at the signalling port that were refused", "reason", Drop.class);
        socket = loop.bind(listen, PROFILE, this);
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        int version = LinkMessage.version(data, length);
        if (!Subnet.anyContains(allowed.get(), from.getAddress())) {
            refuse(Drop.NOT_ALLOWED, from, "signalling.allow does not list it");
        } else if (version >= 0 && version != LinkMessage.VERSION) {
            refuse(
                    Drop.OTHER_VERSION,
                    from,
                    "it speaks version " + version + ", and the gateway " + LinkMessage.VERSION);
            if (!LinkMessage.isVersionRefusal(data)) {
                byte[] refusal = LinkMessage.versionRefusal();
                socket.send(refusal, refusal.length, from);
            }
        } else if (!message.wrap(data, length) || message.type() == LinkMessage.Type.WELCOME) {
            refuse(Drop.MALFORMED, from, "it is not a message of bsc-link");
        } else if (message.type() == LinkMessage.Type.HELLO) {
            greet(from, now);
        } else if (clock.isRecent(message.echo(), now)) {
            takeFrames(data, from, now);
        } else {
            drops.accept(Drop.STALE);
        }
    }

    /** A greeting with an old echo wins no line, but its answer gives the clock that the next one can echo. */
    private void greet(InetSocketAddress from, long now) {
        closeAbandoned(now);
        while (clock.isRecent(message.echo(), now) && message.advance()) {
            welcome.addVerdict(message.line(), attach(message.line(), from, now));
        }
        LinkPeer known = links.get(from);
        new LinkPeer(from, known == null ? socket : known.socket(), clock, message.clock(), now).send(welcome, now);
    }

    private void closeAbandoned(long now) {
        for (Iterator<LinkPeer> all = links.values().iterator(); all.hasNext(); ) {
            LinkPeer link = all.next();
            if (now - link.heard() > ABANDONED) {
                link.socket().close();
                all.remove();
            }
        }
    }

    /** Neither a refusal nor a repeated greeting is logged here: they come 20 times a second, and bsc-link says why. */
    private LinkMessage.Verdict attach(int number, InetSocketAddress from, long now) {
        LapdLine line = lines.apply(number);
        if (line == null) {
            drops.accept(Drop.UNKNOWN_LINE);
            return LinkMessage.Verdict.UNKNOWN_LINE;
        }
        LinkPeer before = line.peer(now);
        if (before == null) {
            LOG.info("line {} has its bsc-link at {}", number, Addresses.format(from));
        } else if (!before.address().equals(from)) {
            drops.accept(Drop.LINE_IN_USE);
            return LinkMessage.Verdict.TAKEN;
        }
        LinkPeer known = links.get(from);
        LinkPeer peer = new LinkPeer(
                from, known == null ? socket.branch(from, this) : known.socket(), clock, message.clock(), now);
        links.put(from, peer);
        line.attach(peer, message.hasBsc());
        return LinkMessage.Verdict.ACCEPTED;
    }

    private void takeFrames(byte[] data, InetSocketAddress from, long now) {
        while (message.advance()) {
            LapdLine line = lines.apply(message.line());
            LinkPeer peer = line == null ? null : line.peer(now);
            if (line != null && peer != null && peer.address().equals(from)) {
                int start = message.offset();
                line.offer(new LapdFrame(Arrays.copyOfRange(data, start, start + message.length()), now));
            } else {
                drops.accept(Drop.NO_SESSION);
            }
        }
    }

    private void refuse(Drop reason, InetSocketAddress from, String why) {
        drops.accept(reason);
        log.warn(() -> "signalling from " + Addresses.format(from) + " is ignored, as " + why);
    }

    @Override
    public void oversized() {
        drops.accept(Drop.MALFORMED);
    }

    @Override
    public void failed() {
        drops.accept(Drop.SOCKET_ERROR);
    }

    @Override
    public void close() {
        links.values().forEach(link -> link.socket().close());
        socket.close();
    }
}
