package org.traugw.gateway.media.mux;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.SharedSocket;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;

/** One loop's port for datagrams that carry many calls. An entry reaches its call whichever loop that is on. */
public final class SharedPort {
    /** The longest entry of any format, with its header. */
    public static final int MAX_ENTRY = 260;

    /** Far more than there are MGWs, and too few for a peer that announces many ports to use up the descriptors. */
    private static final int MAX_BRANCHES = 32;

    private final Loop loop;
    private final int number;
    private final PortCounters counters;
    private final Inbox inbox;
    private final SharedPorts.Reader reader;
    private final Socket socket;
    private final List<Socket> branches = new ArrayList<>();

    /** Call it on the loop. */
    SharedPort(Loop loop, InetSocketAddress address, int dscp, SharedPorts.Reader reader, PortCounters counters)
            throws IOException {
        this.loop = loop;
        this.reader = reader;
        this.counters = counters;
        number = address.getPort();
        inbox = new Inbox(this);
        socket = loop.bind(address, SocketProfile.tunnel(dscp), new Datagrams(() -> {}));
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

    /**
     * Returns a socket on this port that is connected to a peer, which makes the datagrams of both directions cheaper, and lets
     * it hear when the peer's port is closed. Use it on the port's loop.
     */
    Socket toward(InetSocketAddress peer, Runnable onFailure) {
        if (branches.size() == MAX_BRANCHES) {
            return new SharedSocket(socket, this::send, () -> {});
        }
        Socket branch = socket.branch(peer, new Datagrams(onFailure));
        branches.add(branch);
        Socket.Sender counting = (data, length, to) -> {
            counters.sent().run();
            branch.send(data, length, to);
        };
        return new SharedSocket(branch, counting, () -> {
            branches.remove(branch);
            branch.close();
        });
    }

    /** Gives an entry to its call, if there is one: at once on this loop, and else through the inbox of the call's. */
    public void deliver(
            @Nullable Recipient call, byte[] data, int offset, int length, InetSocketAddress from, long now) {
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
        branches.forEach(branch -> branch.setDscp(dscp));
    }

    void close() {
        socket.close();
    }

    private final class Datagrams implements Receiver {
        private final Runnable onFailure;

        Datagrams(Runnable onFailure) {
            this.onFailure = onFailure;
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
            onFailure.run();
        }
    }
}
