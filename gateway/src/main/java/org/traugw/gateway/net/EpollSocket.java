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
import io.netty.util.concurrent.FastThreadLocal;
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
    private static final FastThreadLocal<ByteBuffer> BUFFER = new FastThreadLocal<>() {
        @Override
        protected ByteBuffer initialValue() {
            return ByteBuffer.allocateDirect(SocketProfile.MAX_DATAGRAM + 1);
        }
    };

    private final LinuxSocket socket;
    private final InetSocketAddress address;
    private final SocketProfile profile;
    private final Receiver receiver;
    private final byte[] incoming;
    private @Nullable IoRegistration registration;

    private EpollSocket(LinuxSocket socket, SocketProfile profile, Receiver receiver, byte[] incoming) {
        this.socket = socket;
        this.profile = profile;
        this.receiver = receiver;
        this.incoming = incoming;
        address = socket.localAddress();
    }

    static Socket bind(
            IoEventLoop loop, InetSocketAddress address, SocketProfile profile, Receiver receiver, byte[] incoming)
            throws IOException {
        LinuxSocket socket = null;
        try {
            socket = LinuxSocket.newSocketDgram(Addresses.family(address));
            socket.setTrafficClass(profile.dscp() << 2);
            if (profile.busy()) {
                socket.setReceiveBufferSize(SocketProfile.BUSY_RECEIVE_BUFFER);
            }
            socket.bind(address);
            EpollSocket bound = new EpollSocket(socket, profile, receiver, incoming);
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
        try {
            ByteBuffer buffer = BUFFER.get().put(0, data, 0, length);
            if (!socket.isOpen() || socket.sendTo(buffer, 0, length, to.getAddress(), to.getPort()) < length) {
                receiver.failed();
            }
        } catch (IOException e) {
            receiver.failed();
        }
    }

    /** What is left unread brings the next event, after the other sockets have had their turn. */
    @Override
    public void handle(IoRegistration unused, IoEvent event) {
        try {
            for (int left = profile.readsPerTurn(); left > 0 && socket.isOpen() && read(); left--) {}
        } catch (IOException e) {
            receiver.failed();
        } catch (RuntimeException e) {
            receiver.failed();
            Faults.report("socket " + address, e);
        }
    }

    private boolean read() throws IOException {
        // The kernel cuts a long datagram silently, so one that fills a slot with an octet to spare was too long.
        ByteBuffer buffer = BUFFER.get();
        DatagramSocketAddress from = socket.recvFrom(buffer, 0, profile.maxDatagram() + 1);
        if (from == null) {
            return false;
        }
        if (from.receivedAmount() > profile.maxDatagram()) {
            receiver.oversized();
        } else {
            buffer.get(0, incoming, 0, from.receivedAmount());
            receiver.receive(incoming, from.receivedAmount(), from, System.nanoTime());
        }
        return true;
    }

    @Override
    public FileDescriptor fd() {
        return socket;
    }

    @Override
    public void close() {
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
