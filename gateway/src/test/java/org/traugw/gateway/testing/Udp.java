package org.traugw.gateway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A blocking UDP socket. A receive that gets nothing fails the test. */
public final class Udp implements AutoCloseable {
    private final DatagramSocket socket;

    public Udp(String host, int port) throws IOException {
        socket = new DatagramSocket(new InetSocketAddress(host, port));
        socket.setSoTimeout(10_000);
    }

    public void send(byte[] data, int port) {
        send(data, new InetSocketAddress(socket.getLocalAddress(), port));
    }

    private void send(byte[] data, InetSocketAddress to) {
        try {
            socket.send(new DatagramPacket(data, data.length, to));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public byte[] receive() {
        try {
            DatagramPacket packet = new DatagramPacket(new byte[9000], 9000);
            socket.receive(packet);
            return Arrays.copyOf(packet.getData(), packet.getLength());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends a text, with CRLF for each line end, and returns the answer. */
    public String ask(String text, int port) {
        return ask(text, new InetSocketAddress(socket.getLocalAddress(), port));
    }

    public String ask(String text, InetSocketAddress to) {
        send(text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_8), to);
        return new String(receive(), StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        socket.close();
    }
}
