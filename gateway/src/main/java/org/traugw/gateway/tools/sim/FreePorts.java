package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ThreadLocalRandom;

/** Finds loopback ports for a configuration that has yet to be written. */
public final class FreePorts {
    public static final InetAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0).getAddress();

    // Below the range from which the kernel hands out ports, and above the default RTP range.
    private static final int FIRST = 20000;
    private static final int LAST = 32000;

    private static final int ATTEMPTS = 50;
    private static final int REMEMBERED = 8;

    private record Block(int first, int count) {
        boolean overlaps(Block other) {
            return first < other.first + other.count && other.first < first + count;
        }
    }

    /** The last blocks given out. Their ports look free until somebody binds them. */
    private static final Deque<Block> RECENT = new ArrayDeque<>();

    private FreePorts() {}

    /** Returns the first, which is even, of so many consecutive ports that are free for UDP and TCP. */
    public static int block(int count) throws IOException {
        return block(LOOPBACK, count);
    }

    /** Returns such a block on another loopback address. */
    public static synchronized int block(InetAddress host, int count) throws IOException {
        IOException failure = new IOException("no free ports on loopback");
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            int first = ThreadLocalRandom.current().nextInt(FIRST, LAST - count) & ~1;
            Block block = new Block(first, count);
            // Very large blocks may leave no room between them, and then being free has to do.
            if (attempt < ATTEMPTS / 2 && RECENT.stream().anyMatch(block::overlaps)) {
                continue;
            }
            try {
                for (int port = first; port < first + count; port++) {
                    new DatagramSocket(port, host).close();
                    new ServerSocket(port, 1, host).close();
                }
                if (RECENT.size() == REMEMBERED) {
                    RECENT.remove();
                }
                RECENT.add(block);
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
