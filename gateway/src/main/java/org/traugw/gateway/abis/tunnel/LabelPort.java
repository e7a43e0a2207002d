package org.traugw.gateway.abis.tunnel;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.traugw.gateway.abis.tunnel.LabelPorts.Drop;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.text.RateLimitedLog;

/** One of the {@link LabelPorts}. It hands each datagram to the line that its source names, on whichever loop that lives. */
final class LabelPort implements Receiver {
    /** A stranger may send a thousand packets a second, of which a few are enough to name it. */
    private static final long BETWEEN_STRANGERS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Map<InetSocketAddress, LabelledLink> links = new ConcurrentHashMap<>();
    private final RateLimitedLog log = new RateLimitedLog(LabelPort.class);
    private final Loop loop;
    private final BooleanSupplier complete;
    private final Consumer<Drop> drops;
    private final Socket socket;
    private long nextStranger;

    /** Call it on the loop. */
    LabelPort(InetSocketAddress address, int dscp, Loop loop, BooleanSupplier complete, Consumer<Drop> drops)
            throws IOException {
        this.loop = loop;
        this.complete = complete;
        this.drops = drops;
        nextStranger = loop.now();
        socket = loop.bind(address, SocketProfile.tunnel(dscp), this);
    }

    Socket socket() {
        return socket;
    }

    void add(LabelledLink link) {
        links.put(link.source(), link);
    }

    void remove(LabelledLink link) {
        links.remove(link.source(), link);
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        LabelledLink link = links.get(from);
        if (link == null) {
            refuse(from, now);
        } else if (!link.offer(data, length, from, now)) {
            drops.accept(Drop.OVERLOAD);
        }
    }

    private void refuse(InetSocketAddress stranger, long now) {
        drops.accept(Drop.UNKNOWN_SOURCE);
        if (now - nextStranger >= 0 && complete.getAsBoolean()) {
            nextStranger = now + BETWEEN_STRANGERS;
            links.values().forEach(link -> link.suspect(stranger));
            log.warn(() -> "packets from " + Addresses.format(stranger) + " to " + Addresses.format(socket.address())
                    + " are dropped: no tunnel that listens there has this peer and peer-label");
        }
    }

    @Override
    public void oversized() {
        drops.accept(Drop.OVERSIZED);
    }

    @Override
    public void failed() {
        drops.accept(Drop.SOCKET_ERROR);
    }

    void close() {
        Loops.run(loop, socket::close);
    }
}
