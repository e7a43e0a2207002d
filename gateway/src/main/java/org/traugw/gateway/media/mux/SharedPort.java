package org.traugw.gateway.media.mux;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;

/** One loop's port for datagrams that carry many calls. An entry reaches its call whichever loop that is on. */
public final class SharedPort {
    /** The longest entry of any format, with its header. */
    public static final int MAX_ENTRY = 260;

    private final Loop loop;
    private final int number;
    private final PortCounters counters;
    private final Inbox inbox;
    private final Socket socket;

    /** Call it on the loop. */
    SharedPort(Loop loop, InetSocketAddress address, int dscp, SharedPorts.Reader reader, PortCounters counters)
            throws IOException {
        this.loop = loop;
        this.counters = counters;
        number = address.getPort();
        inbox = new Inbox(this);
        socket = loop.bind(address, SocketProfile.tunnel(dscp), new Datagrams(reader));
    }

    public Loop loop() {
        return loop;
    }

    public int number() {
        return number;
    }

    public InetSocketAddress address() {
        return socket.address();
    }

    /** Sends a datagram from this port. Any loop may. */
    public void send(byte[] data, int length, InetSocketAddress to) {
        counters.sent().run();
        socket.send(data, length, to);
    }

    /** Gives an entry to its call, if there is one: at once on this loop, and else through the inbox of the call's. */
    public void deliver(@Nullable Recipient call, byte[] data, int offset, int length, InetSocketAddress from, long now) {
        SharedPort residence = call == null ? null : call.residence();
        if (call == null || residence == null) {
            drop(Drop.UNKNOWN_CALL);
        } else if (residence == this) {
            deliverHere(call, data, offset, length, from, now);
        } else if (residence.inbox.offer(call, data, offset, length, from, now)) {
            counters.forwarded().run();
        } else {
            drop(Drop.OVERLOAD);
        }
    }

    /** Whatever goes wrong in one call, the datagram's other entries are served. */
    private void deliverHere(Recipient call, byte[] data, int offset, int length, InetSocketAddress from, long now) {
        try {
            call.receive(data, offset, length, from, now);
        } catch (RuntimeException e) {
            InternalErrors.report("an entry at port " + number, e);
        }
    }

    /** Counts an entry that is lost. Any loop may. */
    public void drop(Drop reason) {
        counters.dropped().accept(reason);
    }

    void setDscp(int dscp) {
        socket.setDscp(dscp);
    }

    void close() {
        socket.close();
    }

    private final class Datagrams implements Receiver {
        private final SharedPorts.Reader reader;

        Datagrams(SharedPorts.Reader reader) {
            this.reader = reader;
        }

        @Override
        public void receive(byte[] data, int length, InetSocketAddress from, long now) {
            counters.received().run();
            reader.read(SharedPort.this, data, length, from, now);
        }

        @Override
        public void oversized() {
            drop(Drop.OVERSIZED);
        }

        @Override
        public void failed() {
            drop(Drop.SOCKET_ERROR);
        }
    }
}
