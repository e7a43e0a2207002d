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
 */
final class EpollSocket implements Socket, EpollIoHandle {

    private final LinuxSocket socket;
    private final InetSocketAddress address;
    private final SocketProfile profile;
    private final Receiver receiver;
    private final Batch batch;
    private @Nullable IoRegistration registration;

    private EpollSocket(LinuxSocket socket, SocketProfile profile, Receiver receiver, Batch batch) {
        this.socket = socket;
        this.profile = profile;
        this.receiver = receiver;
        this.batch = batch;
        address = socket.localAddress();
    }

    static Socket bind(IoEventLoop loop, InetSocketAddress address, SocketProfile profile, Receiver receiver)
            throws IOException {
        LinuxSocket socket = null;
        try {
            socket = LinuxSocket.newSocketDgram(Addresses.family(address));
            socket.setTrafficClass(profile.dscp() << 2);
            if (profile.busy()) {
                socket.setReceiveBufferSize(SocketProfile.BUSY_RECEIVE_BUFFER);
            }
            socket.bind(address);
            EpollSocket bound = new EpollSocket(socket, profile, receiver, Batch.of(loop));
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
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public void send(byte[] data, int length, InetSocketAddress to) {
        Batch own = Batch.current();
        if (own != null) {
            own.send(this, data, length, to);
        } else {
            transmit(ByteBuffer.allocateDirect(length).put(0, data, 0, length), 0, length, to);
        }
    }

    void transmit(ByteBuffer octets, int at, int length, InetSocketAddress to) {
        try {
            if (!socket.isOpen() || socket.sendTo(octets, at, at + length, to.getAddress(), to.getPort()) < length) {
                receiver.failed();
            }
        } catch (IOException e) {
            receiver.failed();
        }
    }

    /** What is left unread brings the next event, after the other sockets have had their turn. */
    @Override
    public void handle(IoRegistration unused, IoEvent event) {
        int left = profile.readsPerTurn();
        while (left > 0 && batch.read(this)) {
            left--;
        }
    }

    /** The kernel cuts a long datagram silently, so it is given room for one octet too many. */
    @Nullable
    DatagramSocketAddress read(ByteBuffer octets, int at) {
        try {
            return socket.isOpen() ? socket.recvFrom(octets, at, at + profile.maxDatagram() + 1) : null;
        } catch (IOException e) {
            receiver.failed();
            return null;
        }
    }

    void deliver(byte[] data, int length, InetSocketAddress from, long now) {
        try {
            if (length > profile.maxDatagram()) {
                receiver.oversized();
            } else if (socket.isOpen()) {
                receiver.receive(data, length, from, now);
            }
        } catch (RuntimeException e) {
            receiver.failed();
            Faults.report("socket " + address, e);
        }
    }

    @Override
    public FileDescriptor fd() {
        return socket;
    }

    @Override
    public void close() {
        if (Batch.current() == batch) {
            batch.flush();
        }
        if (registration != null) {
            registration.cancel();
        }
        try {
            socket.close();
        } catch (IOException e) {
            Faults.report("socket " + address, e);
        }
    }
}
