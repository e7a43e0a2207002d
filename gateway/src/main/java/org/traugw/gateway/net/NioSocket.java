package org.traugw.gateway.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;

/** A UDP socket for systems without epoll. */
final class NioSocket extends ChannelInboundHandlerAdapter implements Socket {

    private final DatagramChannel channel;
    private final SocketProfile profile;
    private final Receiver receiver;
    private final byte[] incoming;

    private NioSocket(DatagramChannel channel, SocketProfile profile, Receiver receiver, byte[] incoming) {
        this.channel = channel;
        this.profile = profile;
        this.receiver = receiver;
        this.incoming = incoming;
    }

    static Socket bind(
            EventLoop loop, InetSocketAddress address, SocketProfile profile, Receiver receiver, byte[] incoming)
            throws IOException {
        DatagramChannel channel;
        try {
            channel = new NioDatagramChannel(Addresses.family(address));
        } catch (ChannelException | UnsupportedOperationException e) {
            throw Addresses.bindFailure(address, Objects.requireNonNullElse(e.getCause(), e));
        }
        // The kernel cuts a long datagram silently, so one that fills a slot with an octet to spare was too long.
        channel.config()
                .setAllocator(PooledByteBufAllocator.DEFAULT)
                .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(profile.maxDatagram() + 1)
                        .maxMessagesPerRead(profile.readsPerTurn()))
                .setTrafficClass(profile.dscp() << 2);
        if (profile.busy()) {
            channel.config().setReceiveBufferSize(SocketProfile.BUSY_RECEIVE_BUFFER);
        }
        NioSocket socket = new NioSocket(channel, profile, receiver, incoming);
        channel.pipeline().addLast(socket);

        // On the channel's own loop, both steps are done when they return.
        ChannelFuture done = loop.register(channel);
        if (done.isSuccess()) {
            done = channel.bind(address);
        }
        if (!done.isSuccess()) {
            channel.close();
            throw Addresses.bindFailure(address, done.cause());
        }
        return socket;
    }

    @Override
    public InetSocketAddress address() {
        return channel.localAddress();
    }

    @Override
    public void send(byte[] data, int length, InetSocketAddress to) {
        if (!channel.isWritable()) {
            receiver.failed();
            return;
        }
        ByteBuf buffer = channel.alloc().directBuffer(length).writeBytes(data, 0, length);
        channel.writeAndFlush(new DatagramPacket(buffer, to), channel.voidPromise());
    }

    @Override
    public void setDscp(int dscp) {
        channel.config().setTrafficClass(dscp << 2);
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        DatagramPacket packet = (DatagramPacket) message;
        try {
            int length = packet.content().readableBytes();
            if (length > profile.maxDatagram()) {
                receiver.oversized();
            } else {
                packet.content().readBytes(incoming, 0, length);
                receiver.receive(incoming, length, packet.sender(), System.nanoTime());
            }
        } finally {
            packet.release();
        }
    }

    /** One failed datagram is no reason to close a socket. */
    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        receiver.failed();
        if (!(cause instanceof IOException)) {
            InternalErrors.report("socket " + channel.localAddress(), cause);
        }
    }

    @Override
    public void close() {
        channel.close();
    }
}
