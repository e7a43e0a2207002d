package org.traugw.gateway.net;

import io.netty.channel.ChannelException;
import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.DatagramSocketAddress;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A UDP socket registered straight with Netty's epoll loop. A datagram channel's pipeline, pooled buffers and outbound
 * queue are a dozen objects, all out of the cache again by the time that a call's next packet comes.
 *
 * <p>Once it knows whom to expect, it has a twin on the same port that is connected to that peer. The kernel gives the twin
 * the peer's datagrams, which then need no address objects and no route look-up, and leaves the strangers' here. A branch
 * is a twin with an owner of its own, which may live on another loop.
 */
final class EpollSocket implements Socket, EpollIoHandle {
    private final IoBatch batch;
    private final LinuxSocket socket;
    private final int descriptor;
    private final InetSocketAddress address;
    private final int maxDatagram;
    private final int readsPerTurn;
    private final Receiver receiver;
    /** Only a twin or a branch has one. */
    private final @Nullable InetSocketAddress peer;
    /** Whether it is bound to a wildcard, and reads and chooses the local address of each datagram. */
    private final boolean wildcard;

    private volatile SocketProfile profile;
    private @Nullable IoRegistration registration;
    private @Nullable EpollSocket twin;
    private volatile boolean open = true;

    private EpollSocket(
            IoBatch batch,
            LinuxSocket socket,
            SocketProfile profile,
            Receiver receiver,
            @Nullable InetSocketAddress peer,
            boolean wildcard) {
        this.batch = batch;
        this.socket = socket;
        this.profile = profile;
        this.receiver = receiver;
        this.peer = peer;
        this.wildcard = wildcard;
        descriptor = socket.intValue();
        maxDatagram = profile.maxDatagram();
        readsPerTurn = profile.readsPerTurn();
        address = socket.localAddress();
    }

    /** Call it on the batch's loop. */
    static EpollSocket open(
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
            boolean wildcard = peer == null
                    && address.getAddress().isAnyLocalAddress()
                    && NativeAccess.obstacle().isEmpty();
            if (wildcard) {
                WildcardIo.enable(socket, address.getAddress() instanceof Inet6Address);
            }
            socket.setReuseAddress(peer != null);
            socket.bind(address);
            if (peer != null) {
                socket.connect(peer);
            }
            EpollSocket bound = new EpollSocket(batch, socket, profile, receiver, peer, wildcard);
            // Whatever came before the connection may be anybody's.
            while (peer != null && socket.recv(batch.incoming(), batch.free(), batch.free() + 1) != 0) {
                receiver.failed();
            }
            // On the loop itself, the registration is done when this returns.
            bound.registration =
                    batch.loop().register(bound).syncUninterruptibly().getNow();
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
        if (twin != null
                && Objects.equals(twin.peer, expected)
                && Objects.equals(ReturnAddress.reachedBy(twin.peer), ReturnAddress.reachedBy(expected))) {
            return;
        }
        closeTwin();
        twin = expected == null ? null : connect(expected, batch, receiver);
    }

    @Override
    public Socket branch(InetSocketAddress to, Receiver owner) {
        IoBatch own = IoBatch.current();
        Socket branch = own == null ? null : connect(to, own, owner);
        return branch == null ? Socket.super.branch(to, owner) : branch;
    }

    /**
     * Returns a socket on this port that is connected to a peer, or null if the system gives none. A port is shared only if
     * all its sockets allow that, and this one does for just this moment, so the port stays ours alone. The lock keeps one
     * loop from ending another's moment.
     */
    private synchronized @Nullable EpollSocket connect(InetSocketAddress to, IoBatch reader, Receiver owner) {
        InetAddress reached = ReturnAddress.reachedBy(to);
        InetSocketAddress local = reached == null ? address : new InetSocketAddress(reached, address.getPort());
        if (!open) {
            return null;
        }
        try {
            socket.setReuseAddress(true);
            try {
                return open(reader, local, profile, owner, to);
            } finally {
                socket.setReuseAddress(false);
            }
        } catch (IOException e) {
            return null;
        }
    }

    @Override
    public void setDscp(int dscp) {
        profile = profile.withDscp(dscp);
        try {
            socket.setTrafficClass(dscp << 2);
        } catch (IOException e) {
            receiver.failed();
        }
        if (twin != null) {
            twin.setDscp(dscp);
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
        } else {
            byte[] copy = Arrays.copyOf(data, length);
            batch.loop().execute(() -> send(copy, length, to));
        }
    }

    @SuppressWarnings("ReferenceEquality") // the usual case, which spares reading four objects
    private boolean isConnectedTo(InetSocketAddress to) {
        return to == peer || to.equals(peer);
    }

    /** Tells whether it has a peer, and is still open: the descriptor of a closed socket may already be another's. */
    boolean isConnected() {
        return peer != null && open;
    }

    int descriptor() {
        return descriptor;
    }

    /** Hears that a datagram could not be sent or read. That may be on another loop than its own. */
    void failed() {
        receiver.failed();
    }

    /** Sends a datagram of a batch's buffer at once, and tells whether it could. */
    boolean transmit(DatagramBuffer buffer, int index, WildcardIo io) {
        InetSocketAddress to = buffer.peers[index];
        InetAddress source = wildcard ? ReturnAddress.reachedBy(to) : null;
        int start = buffer.starts[index];
        int length = buffer.lengths[index];
        try {
            if (!open) {
                return false;
            } else if (peer != null) {
                return socket.send(buffer.octets, start, start + length) == length;
            } else if (source != null) {
                return io.send(
                        descriptor,
                        address.getAddress() instanceof Inet6Address,
                        buffer.address + start,
                        length,
                        to,
                        source);
            }
            return socket.sendTo(buffer.octets, start, start + length, to.getAddress(), to.getPort()) == length;
        } catch (IOException e) {
            return false;
        }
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
        if (wildcard) {
            return batch.readWithLocalAddress(this, maxDatagram + 1);
        }
        DatagramSocketAddress from = socket.recvFrom(batch.incoming(), batch.free(), end);
        if (from != null) {
            batch.received(this, from, from.receivedAmount());
        }
        return from != null;
    }

    /** Whatever goes wrong with one datagram, the next is served. That includes an {@link Error}, such as a missing class. */
    void deliver(byte[] data, int length, InetSocketAddress from, long now) {
        try {
            if (length > maxDatagram) {
                receiver.oversized();
            } else if (open) {
                receiver.receive(data, length, from, now);
            }
        } catch (Throwable e) {
            InternalErrors.report("socket " + address, e);
            receiver.failed();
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
        synchronized (this) {
            open = false;
        }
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
