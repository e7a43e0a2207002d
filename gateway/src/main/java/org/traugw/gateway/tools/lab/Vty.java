package org.traugw.gateway.tools.lab;

import java.io.EOFException;
import java.io.IOException;
import java.net.Proxy;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.traugw.gateway.tools.sim.FreePorts;

/** The telnet console of an Osmocom program. */
final class Vty implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 20_000;

    private final Socket socket = new Socket(Proxy.NO_PROXY);

    Vty(int port) throws IOException {
        try {
            socket.connect(FreePorts.at(port), TIMEOUT_MILLIS);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            readToPrompt();
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    /** A program listens early, but prompts only when it has finished starting. */
    static boolean prompts(int port) {
        try {
            new Vty(port).close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Runs a command, and returns its echo and its answer. */
    String run(String command) throws IOException {
        socket.getOutputStream().write((command + "\n").getBytes(StandardCharsets.US_ASCII));
        return readToPrompt();
    }

    private String readToPrompt() throws IOException {
        StringBuilder text = new StringBuilder();
        while (!text.substring(text.lastIndexOf("\n") + 1).matches("(?s).*Osmo\\w+[>#] ")) {
            int octet = socket.getInputStream().read();
            if (octet < 0) {
                throw new EOFException("the VTY on port " + socket.getPort() + " has closed");
            }
            text.append((char) octet);
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
