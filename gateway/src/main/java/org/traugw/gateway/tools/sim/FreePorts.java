package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** Finds loopback ports for a configuration that has yet to be written. */
public final class FreePorts {
    public static final InetAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0).getAddress();

    // Below the range from which the kernel hands out ports, and above the default RTP range.
    private static final int FIRST = 20000;
    private static final int LAST = 32000;

    private FreePorts() {}

    /** Returns the first, which is even, of so many consecutive ports that are free for UDP and TCP. */
    public static int block(int count) throws IOException {
        return block(LOOPBACK, count);
    }

    /** Returns such a block on another loopback address. */
    public static int block(InetAddress host, int count) throws IOException {
        IOException failure = new IOException("no free ports on loopback");
        for (int attempt = 0; attempt < 50; attempt++) {
            int first = ThreadLocalRandom.current().nextInt(FIRST, LAST - count) & ~1;
            try {
                for (int port = first; port < first + count; port++) {
                    new DatagramSocket(port, host).close();
                    new ServerSocket(port, 1, host).close();
                }
                return first;
            } catch (IOException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    public static InetSocketAddress at(int port) {
        return new InetSocketAddress(LOOPBACK, port);
    }
}
