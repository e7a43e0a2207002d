package org.traugw.gateway.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** A peer's address in the state that one process leaves for the next, with the address of ours that it has reached. */
public final class SavedAddress {
    private SavedAddress() {}

    public static void write(InetSocketAddress peer, ByteBuffer out) {
        InetAddress reached = ReturnAddress.reachedBy(peer);
        byte[] host = peer.getAddress().getAddress();
        byte[] own = reached == null ? new byte[0] : reached.getAddress();
        out.putChar((char) peer.getPort());
        out.put((byte) host.length).put(host).put((byte) own.length).put(own);
    }

    public static InetSocketAddress read(ByteBuffer in) {
        int port = in.getChar();
        byte[] host = octets(in);
        byte[] own = octets(in);
        try {
            return own.length == 0
                    ? new InetSocketAddress(InetAddress.getByAddress(host), port)
                    : new ReturnAddress(InetAddress.getByAddress(host), port, InetAddress.getByAddress(own));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("not an IP address", e);
        }
    }

    private static byte[] octets(ByteBuffer in) {
        byte[] octets = new byte[in.get() & 0xff];
        in.get(octets);
        return octets;
    }
}
