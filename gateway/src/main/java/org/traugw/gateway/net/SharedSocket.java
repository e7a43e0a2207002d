package org.traugw.gateway.net;

import java.net.InetSocketAddress;

/** Another socket's port, with a way of sending and of closing of its own. */
public record SharedSocket(Socket port, Socket.Sender sender, Runnable closer) implements Socket {
    @Override
    public InetSocketAddress address() {
        return port.address();
    }

    @Override
    public void send(byte[] data, int length, InetSocketAddress to) {
        sender.send(data, length, to);
    }

    @Override
    public void close() {
        closer.run();
    }
}
