package org.traugw.gateway.control.bsclink;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Direction;
import org.traugw.gateway.abis.signalling.FrameOutbox;
import org.traugw.gateway.abis.signalling.LinkClock;
import org.traugw.gateway.abis.signalling.LinkPeer;
import org.traugw.gateway.abis.signalling.SignallingServer;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.wire.LinkMessage;
import org.traugw.gateway.wire.LinkMessageWriter;

/**
 * {@code bsc-link}'s end of the link protocol. It greets the gateway 20 times a second, answered or not, so a gateway
 * that returns needs no state of the last one, and is found at once.
 */
final class GatewayLink implements Receiver, BscSocket.Downlink, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GatewayLink.class);
    private static final int TICKS_PER_HELLO = 5;
    /** Between two greetings, one timeslot carries at most 70 frames, and the gateway queues 64. */
    private static final int MAX_FRAMES_PER_HELLO = 128;

    private static final class ServedLine {
        final BscSocket bsc;
        /** What the gateway last said, or null while it is absent. */
        LinkMessage.@Nullable Verdict verdict;

        int frames;

        ServedLine(BscSocket bsc) {
            this.bsc = bsc;
        }
    }

    private final Loop loop;
    private final LinkCounters counters;
    private final Map<Integer, ServedLine> lines = new TreeMap<>();
    private final LinkClock clock = new LinkClock();
    private final LinkMessage message = new LinkMessage();
    private final LinkMessageWriter hello = new LinkMessageWriter(LinkMessage.Type.HELLO);
    private final FrameOutbox outbox = new FrameOutbox();
    /** Null until the gateway's name has been resolved. */
    private @Nullable LinkPeer gateway;

    private boolean repeatedHello;
    /** What the log last said of why the gateway is absent, or null while it is there. */
    private @Nullable String complaint;

    private long lastWelcome;
    private int ticks;
    private volatile int acceptedLines;

    GatewayLink(Loop loop, LinkCounters counters) {
        this.loop = loop;
        this.counters = counters;
        lastWelcome = loop.now();
    }

    void serve(int line, BscSocket bsc) {
        lines.put(line, new ServedLine(bsc));
    }

    /** Turns to a gateway's address, if that is a new one. */
    void connect(InetSocketAddress address) throws IOException {
        if (gateway == null || !gateway.address().equals(address)) {
            Socket socket = loop.bind(Addresses.localFor(address), SignallingServer.PROFILE, this);
            close();
            gateway = new LinkPeer(address, socket, clock, 0, loop.now() - 2 * LinkClock.MAX_AGE);
            greet(gateway, loop.now());
        }
    }

    /** Lets time pass. Call it every 10 ms. */
    void tick(long now) {
        if (gateway == null) {
            return;
        }
        if (now - lastWelcome > LinkClock.MAX_AGE) {
            lines.values().forEach(line -> line.verdict = null);
            acceptedLines = 0;
            if (complaint == null) {
                complain(gateway, "does not answer; is it running, and does its signalling.allow list us?");
            }
        }
        outbox.tick(now);
        if (++ticks % TICKS_PER_HELLO == 0) {
            lines.values().forEach(line -> line.frames = 0);
            repeatedHello = false;
            greet(gateway, now);
        }
    }

    private void greet(LinkPeer peer, long now) {
        lines.forEach((number, line) -> hello.addHello(number, line.bsc.hasBsc()));
        peer.send(hello, now);
    }

    @Override
    public void frame(int number, byte[] data, int offset, int length) {
        ServedLine line = Objects.requireNonNull(lines.get(number));
        long now = loop.now();
        if (gateway == null || !gateway.isPresent(now) || line.verdict != LinkMessage.Verdict.ACCEPTED) {
            counters.drop(LinkCounters.Drop.NO_GATEWAY);
        } else if (++line.frames > MAX_FRAMES_PER_HELLO) {
            counters.drop(LinkCounters.Drop.BSC_FLOOD);
        } else {
            outbox.add(number, data, offset, length, gateway, now);
            counters.passed(Direction.DOWNLINK);
        }
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        int version = LinkMessage.version(data, length);
        if (gateway == null || !gateway.address().equals(from)) {
            counters.drop(LinkCounters.Drop.UNKNOWN_SOURCE);
        } else if (version >= 0 && version != LinkMessage.VERSION) {
            complain(gateway, "speaks version " + version + " of the link, and this bsc-link " + LinkMessage.VERSION);
        } else if (!message.wrap(data, length) || message.type() == LinkMessage.Type.HELLO) {
            counters.drop(LinkCounters.Drop.GATEWAY_MALFORMED);
        } else if (!clock.isRecent(message.echo(), now)) {
            counters.drop(LinkCounters.Drop.STALE);
        } else if (message.type() == LinkMessage.Type.WELCOME) {
            welcome(gateway, now);
        } else {
            takeFrames(data);
        }
    }

    private void welcome(LinkPeer before, long now) {
        if (!before.isPresent(now)) {
            // What the BSC sent while this process stood still is read now, and so dropped.
            lines.values().forEach(line -> line.bsc.readWaiting());
        }
        gateway = new LinkPeer(before.address(), before.socket(), clock, message.clock(), now);
        lastWelcome = now;
        complaint = null;
        // A gateway that has just started wants its clock echoed before it gives out lines.
        if (!message.hasRecords() && !repeatedHello) {
            repeatedHello = true;
            greet(gateway, now);
        }
        while (message.advance()) {
            ServedLine line = lines.get(message.line());
            if (line != null && line.verdict != message.verdict()) {
                line.verdict = message.verdict();
                log(message.line(), message.verdict(), Addresses.format(before.address()));
            }
        }
        acceptedLines = (int) lines.values().stream()
                .filter(line -> line.verdict == LinkMessage.Verdict.ACCEPTED)
                .count();
    }

    private static void log(int line, LinkMessage.Verdict verdict, String gateway) {
        switch (verdict) {
            case ACCEPTED -> LOG.info("line {}: connected with the gateway at {}", line, gateway);
            case UNKNOWN_LINE -> LOG.warn("line {}: the gateway at {} has no such line with 'lapd'", line, gateway);
            case TAKEN -> LOG.warn("line {}: the gateway at {} has another bsc-link for it", line, gateway);
        }
    }

    private void complain(LinkPeer peer, String why) {
        if (!why.equals(complaint)) {
            complaint = why;
            LOG.warn("the gateway at {} {}", Addresses.format(peer.address()), why);
        }
    }

    private void takeFrames(byte[] data) {
        while (message.advance()) {
            ServedLine line = lines.get(message.line());
            if (line == null) {
                counters.drop(LinkCounters.Drop.GATEWAY_MALFORMED);
            } else {
                line.bsc.send(data, message.offset(), message.length());
            }
        }
    }

    /** Returns how many lines the gateway has accepted. Safe from any thread. */
    int acceptedLines() {
        return acceptedLines;
    }

    @Override
    public void oversized() {
        counters.drop(LinkCounters.Drop.GATEWAY_MALFORMED);
    }

    @Override
    public void failed() {
        counters.drop(LinkCounters.Drop.SOCKET_ERROR);
    }

    @Override
    public void close() {
        if (gateway != null) {
            gateway.socket().close();
        }
    }
}
