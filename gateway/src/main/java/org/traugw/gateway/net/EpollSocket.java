package org.traugw.gateway.net;

import io.netty.channel.ChannelException;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DatagramSocketAddress;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A UDP socket registered straight with Netty's epoll loop. A datagram channel's pipeline, pooled buffers and outbound
 * queue are a dozen objects, all out of the cache again by the time that a call's next packet comes.
 *
 * <p>Once it knows whom to expect, it has a twin on the same port that is connected to that peer. The kernel gives the twin
 * the peer's datagrams, which then need no address objects and no route look-up, and leaves the strangers' here.
 */
final class EpollSocket implements Socket, EpollIoHandle {
    private final IoEventLoop loop;

    private final LinuxSocket socket;

    private final int descriptor;

    private final InetSocketAddress address;

    private final SocketProfile profile;

    private final int maxDatagram;
    private final int readsPerTurn;

    private final Receiver receiver;

    private final IoBatch batch;

    /** Only a twin has one. */
    private final @Nullable InetSocketAddress peer;

    private @Nullable IoRegistration registration;

    private @Nullable EpollSocket twin;
    private volatile boolean open = true;

    private EpollSocket(
            IoEventLoop loop,
            IoBatch batch,
            LinuxSocket socket,
            SocketProfile profile,
            Receiver receiver,
            @Nullable InetSocketAddress peer) {
        this.loop = loop;
        this.socket = socket;
        this.profile = profile;
        this.receiver = receiver;
        this.peer = peer;
        this.batch = batch;

        descriptor = socket.intValue();
        maxDatagram = profile.maxDatagram();
        readsPerTurn = profile.readsPerTurn();
        address = socket.localAddress();
    }

    static EpollSocket open(
            IoEventLoop loop,
            IoBatch batch,
            InetSocketAddress address,
            SocketProfile profile,
            Receiver receiver,
            @Nullable InetSocketAddress peer)
            throws IOException {
        LinuxSocket socket = null;
        try {
            socket = LinuxSocket.newSocketDgram(Addresses.family(address));
            socket.setTrafficClass(profile.dscp() << 2);
            if (profile.busy()) {
                socket.setReceiveBufferSize(SocketProfile.BUSY_RECEIVE_BUFFER);
            }
            socket.setReuseAddress(peer != null);
            socket.bind(address);
            if (peer != null) {
                socket.setReuseAddress(false);
                socket.connect(peer);
            }
            EpollSocket bound = new EpollSocket(loop, batch, socket, profile, receiver, peer);
            // Whatever came before the connection may be anybody's.
            while (peer != null && socket.recv(batch.incoming(), batch.free(), batch.free() + 1) != 0) {
                receiver.failed();
            }
            // On the loop itself, the registration is done when this returns.
            bound.registration = loop.register(bound).syncUninterruptibly().getNow();
            bound.registration.submit(EpollIoOps.EPOLLIN);
            return bound;
        } catch (IOException | ChannelException | UncheckedIOException e) {
            if (socket != null) {
                socket.close();
            }
            throw Addresses.bindFailure(address, Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    @Override
    public void expect(@Nullable InetSocketAddress expected) {
        if (twin != null && Objects.equals(twin.peer, expected)) {
            return;
        }
        closeTwin();
        if (expected == null) {
            return;
        }
        try {
            // For just this moment, so that the port stays ours alone.
            socket.setReuseAddress(true);
            try {
                twin = open(loop, batch, address, profile, receiver, expected);
            } finally {
                socket.setReuseAddress(false);
            }
        } catch (IOException e) {
            // It works without a twin, only more slowly.
        }
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public void send(byte[] data, int length, InetSocketAddress to) {
        IoBatch own = IoBatch.current();
        if (own != null) {
            own.send(twin != null && twin.isConnectedTo(to) ? twin : this, data, length, to);
        } else if (!transmit(ByteBuffer.allocateDirect(length).put(0, data, 0, length), 0, length, to)) {
            failed();
        }
    }

    @SuppressWarnings("ReferenceEquality") // the usual case, which spares reading four objects
    private boolean isConnectedTo(InetSocketAddress to) {
        return to == peer || to.equals(peer);
    }

    /** Tells whether it is a twin, and still open: the descriptor of a closed one may already be another's. */
    boolean isConnected() {
        return peer != null && open;
    }

    int descriptor() {
        return descriptor;
    }

    void failed() {
        receiver.failed();
    }

    /** Sends at once, and tells whether it could. */
    boolean transmit(ByteBuffer octets, int at, int length, InetSocketAddress to) {
        try {
            return open && write(octets, at, at + length, to) == length;
        } catch (IOException e) {
            return false;
        }
    }

    private int write(ByteBuffer octets, int from, int end, InetSocketAddress to) throws IOException {
        return peer != null
                ? socket.send(octets, from, end)
                : socket.sendTo(octets, from, end, to.getAddress(), to.getPort());
    }

    /** What is left unread brings the next event, after the other sockets have had their turn. */
    @Override
    public void handle(IoRegistration unused, IoEvent event) {
        if (peer != null && batch.hasRing()) {
            batch.read(this, peer, maxDatagram + 1);
            return;
        }
        try {
            int left = readsPerTurn;
            while (left > 0 && open && read()) {
                left--;
            }
        } catch (IOException e) {
            receiver.failed();
        }
    }

    /** The kernel cuts a long datagram silently, so it is given room for one octet too many. */
    private boolean read() throws IOException {
        int end = batch.free() + maxDatagram + 1;
        if (peer != null) {
            // Netty gives 0 for no datagram, and -1 for an empty one.
            int length = socket.recv(batch.incoming(), batch.free(), end);
            if (length != 0) {
                batch.received(this, peer, Math.max(0, length));
            }
            return length != 0;
        }
        DatagramSocketAddress from = socket.recvFrom(batch.incoming(), batch.free(), end);
        if (from != null) {
            batch.received(this, from, from.receivedAmount());
        }
        return from != null;
    }

    void deliver(byte[] data, int length, InetSocketAddress from, long now) {
        try {
            if (length > maxDatagram) {
                receiver.oversized();
            } else if (open) {
                receiver.receive(data, length, from, now);
            }
        } catch (RuntimeException e) {
            receiver.failed();
            InternalErrors.report("socket " + address, e);
        }
    }

    @Override
    public FileDescriptor fd() {
        return socket;
    }

    private void closeTwin() {
        if (twin != null) {
            twin.close();
            twin = null;
        }
    }

    @Override
    public void close() {
        if (IoBatch.current() == batch) {
            batch.flush();
        }
        open = false;
        closeTwin();
        if (registration != null) {
            registration.cancel();
        }
        try {
            socket.close();
        } catch (IOException e) {
            InternalErrors.report("socket " + address, e);
        }
    }
}
