package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.runtime.journal.JournalMirror;
import org.traugw.gateway.runtime.standby.SealedChannel.Kind;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * The active process's end of the stream. It is the one that connects, so it has no port for a stranger to knock at. Whoever has
 * news hands it to the kernel itself, without waiting: a command's changes have left before its reply does.
 */
final class ReplicationSender implements AutoCloseable {
    private static final int CONNECT_MILLIS = 1000;
    private static final long RETRY_MILLIS = 200;

    /** The whole journal is dear to write out, so a peer that takes it in vain, as on a full disk, is not given it often. */
    private static final long RETRY_IN_VAIN_MILLIS = 3000;

    private static final long POLL_MILLIS = 100;

    /** A standby counts while it is no further behind. */
    private static final long CURRENT = TimeUnit.SECONDS.toNanos(1);

    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);

    /** Before its first receipt a standby builds every call. */
    private static final long FIRST_PATIENCE = TimeUnit.SECONDS.toNanos(30);

    private static final long REMINDER = TimeUnit.MINUTES.toNanos(1);

    private final Config.Replication config;
    private final InetSocketAddress own;
    private final InetSocketAddress peer;
    private final Consumer<@Nullable JournalMirror> journal;
    private final RateLimitedLog log = new RateLimitedLog(ReplicationSender.class);
    private final Thread thread = Standby.daemon("replication", this::run);
    private volatile @Nullable Session current;
    private volatile boolean closed;
    private String lastFailure = "";
    private long lastLogged;
    private boolean sentInVain;

    /** The journal is given a mirror for each connection, and null after it. */
    ReplicationSender(Config.Replication config, PairAddresses addresses, Consumer<@Nullable JournalMirror> journal) {
        this.config = config;
        this.journal = journal;
        own = new InetSocketAddress(addresses.own(), 0);
        peer = addresses.other();
    }

    void start() {
        thread.start();
    }

    private void run() {
        try {
            while (!closed) {
                try (SocketChannel socket = SocketChannel.open();
                        Selector selector = Selector.open()) {
                    socket.setOption(StandardSocketOptions.TCP_NODELAY, true).bind(own);
                    socket.socket().connect(peer, CONNECT_MILLIS);
                    new Session(socket, selector).serve();
                } catch (IOException e) {
                    report(String.valueOf(e.getMessage()));
                }
                Thread.sleep(sentInVain ? RETRY_IN_VAIN_MILLIS : RETRY_MILLIS);
                sentInVain = false;
            }
        } catch (InterruptedException e) {
            // It has been closed.
        }
    }

    private void report(String failure) {
        if (!closed && (!failure.equals(lastFailure) || System.nanoTime() - lastLogged > REMINDER)) {
            lastFailure = failure;
            lastLogged = System.nanoTime();
            log.warn(() -> "no standby at " + Addresses.format(peer) + ": " + failure);
        }
    }

    /** Sends a snapshot, unless the peer has yet to take earlier news. */
    void send(SnapshotFiles.Content snapshot) {
        Session session = current;
        if (session != null && session.flush()) {
            ByteBuffer octets = SnapshotFiles.encode(snapshot);
            session.send(
                    Kind.SNAPSHOT,
                    ByteBuffer.allocate(2 * Long.BYTES + octets.remaining())
                            .putLong(System.nanoTime())
                            .putLong(System.currentTimeMillis())
                            .put(octets)
                            .array());
        }
    }

    /** Tells whether the other node has a standby that has caught up. */
    boolean hasStandby() {
        return hasAllUntil(System.nanoTime() - CURRENT);
    }

    /** Tells whether the standby has a snapshot that was sent at this time or later, and the journal up to it. */
    boolean hasAllUntil(long nanos) {
        Session session = current;
        Long confirmed = session == null ? null : session.confirmed;
        return confirmed != null && confirmed - nanos >= 0;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }

    private final class Session implements JournalMirror {
        private final long start = System.nanoTime();
        private final Selector selector;
        private final SelectionKey key;
        private final SealedChannel channel;
        private volatile @Nullable IOException failure;

        /** When the last snapshot for which there is a receipt was sent. */
        private volatile @Nullable Long confirmed;

        Session(SocketChannel socket, Selector selector) throws IOException {
            this.selector = selector;
            key = socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            channel = new SealedChannel(socket, SealedChannel.End.ACTIVE, config);
        }

        void serve() throws IOException {
            while (!channel.authenticate()) {
                await(PATIENCE);
            }
            try {
                journal.accept(this);
                current = this;
                while (!closed) {
                    await(confirmed == null ? FIRST_PATIENCE : PATIENCE);
                    for (var message = channel.receive(); message != null; message = channel.receive()) {
                        if (message.kind() == Kind.RECEIPT && message.body().remaining() == Long.BYTES) {
                            confirmed = message.body().getLong();
                            lastFailure = "";
                        }
                    }
                }
            } finally {
                current = null;
                sentInVain = confirmed == null;
                journal.accept(null);
            }
        }

        private void await(long patience) throws IOException {
            key.interestOps(flush() ? SelectionKey.OP_READ : SelectionKey.OP_READ | SelectionKey.OP_WRITE);
            selector.select(ready -> {}, POLL_MILLIS);
            IOException failed = failure;
            if (failed != null) {
                throw failed;
            } else if (System.nanoTime() - Objects.requireNonNullElse(confirmed, start) > patience) {
                throw new IOException(
                        "it has confirmed nothing for " + TimeUnit.NANOSECONDS.toSeconds(patience) + " s");
            }
        }

        @Override
        public void replace(byte[] lines) {
            send(Kind.JOURNAL, lines);
        }

        @Override
        public void append(byte[] lines) {
            send(Kind.RECORDS, lines);
        }

        /** Nothing may follow a message that was left out. */
        synchronized void send(Kind kind, byte[] body) {
            try {
                if (failure == null) {
                    channel.send(kind, body);
                }
            } catch (IOException e) {
                failure = e;
            }
            if (!flush()) {
                selector.wakeup();
            }
        }

        synchronized boolean flush() {
            try {
                return failure == null && channel.flush();
            } catch (IOException e) {
                failure = e;
                return false;
            }
        }
    }
}
