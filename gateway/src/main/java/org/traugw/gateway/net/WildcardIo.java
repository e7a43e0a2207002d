package org.traugw.gateway.net;

import com.sun.jna.Native;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.Buffer;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads and sends datagrams together with their local address, which a socket that is bound to a wildcard does not
 * otherwise learn or choose: IP_PKTINFO of ip(7), and IPV6_PKTINFO of RFC 3542. Each loop has its own.
 */
final class WildcardIo {
    /** What {@link #receive} returns when nothing is waiting. */
    static final int NONE = -1;

    private static final int EAGAIN = 11;
    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;
    private static final int IPPROTO_IP = 0;
    private static final int IP_PKTINFO = 8;
    private static final int IPPROTO_IPV6 = 41;
    private static final int IPV6_RECVPKTINFO = 49;
    private static final int IPV6_PKTINFO = 50;
    // struct msghdr, at the start of our memory
    private static final int MSG_NAME = 0;
    private static final int MSG_NAMELEN = 8;
    private static final int MSG_IOV = 16;
    private static final int MSG_IOVLEN = 24;
    private static final int MSG_CONTROL = 32;
    private static final int MSG_CONTROLLEN = 40;
    // struct iovec
    private static final int IOV_BASE = 64;
    private static final int IOV_LEN = 72;
    // struct sockaddr_in or sockaddr_in6
    private static final int NAME = 80;
    private static final int PORT = NAME + 2;
    private static final int ADDRESS_4 = NAME + 4;
    private static final int ADDRESS_6 = NAME + 8;
    private static final int SCOPE = NAME + 24;
    private static final int NAME_LENGTH = 28;
    // struct cmsghdr, with an in_pktinfo of 12 octets or an in6_pktinfo of 20
    private static final int CONTROL = 112;
    private static final int CMSG_LEVEL = CONTROL + 8;
    private static final int CMSG_TYPE = CONTROL + 12;
    private static final int CMSG_DATA = CONTROL + 16;
    private static final int SPEC_DST = CMSG_DATA + 4;
    private static final int CONTROL_LENGTH = 40;

    private final ByteBuffer message =
            ByteBuffer.allocateDirect(CONTROL + CONTROL_LENGTH).order(ByteOrder.nativeOrder());
    private final long address = Buffer.memoryAddress(message);

    WildcardIo() {
        message.putLong(MSG_NAME, address + NAME).putLong(MSG_CONTROL, address + CONTROL);
        message.putLong(MSG_IOV, address + IOV_BASE).putLong(MSG_IOVLEN, 1);
    }

    static void enable(LinuxSocket socket, boolean ipv6) throws IOException {
        socket.setIntOpt(ipv6 ? IPPROTO_IPV6 : IPPROTO_IP, ipv6 ? IPV6_RECVPKTINFO : IP_PKTINFO, 1);
    }

    /** Reads a datagram to an address in memory, and returns its length. {@link #sender} then tells whose it is. */
    int receive(int descriptor, long to, int room) throws IOException {
        prepare(to, room);
        long length = Libc.recvmsg(descriptor, address, 0);
        if (length < 0 && Native.getLastError() != EAGAIN) {
            throw new IOException("recvmsg failed with errno " + Native.getLastError());
        }
        return (int) length;
    }

    InetSocketAddress sender() throws UnknownHostException {
        boolean ipv6 = message.getShort(NAME) == AF_INET6;
        int port = ((message.get(PORT) & 0xff) << 8) | (message.get(PORT + 1) & 0xff);
        int scope = ipv6 ? message.getInt(SCOPE) : 0;
        InetAddress peer = read(ipv6 ? ADDRESS_6 : ADDRESS_4, ipv6, scope);
        InetAddress reached =
                message.getLong(MSG_CONTROLLEN) == 0 ? null : read(ipv6 ? CMSG_DATA : SPEC_DST, ipv6, scope);
        return reached == null || reached.isMulticastAddress()
                ? new InetSocketAddress(peer, port)
                : new ReturnAddress(peer, port, reached);
    }

    /** The JDK turns an IPv4 address in IPv6's form back into IPv4. Only a link-local one has a scope. */
    private InetAddress read(int at, boolean ipv6, int scope) throws UnknownHostException {
        byte[] octets = new byte[ipv6 ? 16 : 4];
        message.get(at, octets);
        return scope == 0 ? InetAddress.getByAddress(octets) : Inet6Address.getByAddress(null, octets, scope);
    }

    /** Sends a datagram from an address in memory, on a socket of either family, and tells whether it could. */
    boolean send(int descriptor, boolean ipv6, long from, int length, InetSocketAddress to, InetAddress source) {
        for (int at = NAME; at < message.capacity(); at += Long.BYTES) {
            message.putLong(at, 0);
        }
        prepare(from, length);
        message.putShort(NAME, ipv6 ? AF_INET6 : AF_INET);
        message.put(PORT, (byte) (to.getPort() >> 8)).put(PORT + 1, (byte) to.getPort());
        write(ipv6 ? ADDRESS_6 : ADDRESS_4, to.getAddress(), ipv6);
        message.putInt(SCOPE, to.getAddress() instanceof Inet6Address scoped ? scoped.getScopeId() : 0);
        int controlLength = CMSG_DATA - CONTROL + (ipv6 ? 20 : 12);
        message.putLong(MSG_CONTROLLEN, controlLength).putLong(CONTROL, controlLength);
        message.putInt(CMSG_LEVEL, ipv6 ? IPPROTO_IPV6 : IPPROTO_IP)
                .putInt(CMSG_TYPE, ipv6 ? IPV6_PKTINFO : IP_PKTINFO);
        write(ipv6 ? CMSG_DATA : SPEC_DST, source, ipv6);
        return Libc.sendmsg(descriptor, address, 0) == length;
    }

    private void write(int at, InetAddress host, boolean ipv6) {
        byte[] octets = host.getAddress();
        if (ipv6 && octets.length == 4) {
            message.putShort(at + 10, (short) -1).put(at + 12, octets);
        } else {
            message.put(at, octets);
        }
    }

    private void prepare(long data, int length) {
        message.putInt(MSG_NAMELEN, NAME_LENGTH).putLong(MSG_CONTROLLEN, CONTROL_LENGTH);
        message.putLong(IOV_BASE, data).putLong(IOV_LEN, length);
    }
}
