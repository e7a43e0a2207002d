package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.runtime.journal.JournalCopy;
import org.traugw.gateway.runtime.standby.SealedChannel.Kind;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * The standby node's end of the stream. It writes the journal and the snapshots to the state directory, as an active process on
 * this node would. It has no thread, so nothing is written behind the back of a takeover.
 */
final class ReplicationReceiver implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicationReceiver.class);

    /** Had the active node failed, the address would have come by then. So it has gone on, and its calls are others by now. */
    private static final long SILENCE_MILLIS = 3000;

    private final Config.Replication config;
    private final PairAddresses addresses;
    private final JournalCopy journal;
    private final SnapshotFiles snapshots;
    private final RateLimitedLog log = new RateLimitedLog(ReplicationReceiver.class);
    private final RateLimitedLog refusals = new RateLimitedLog(ReplicationReceiver.class);
    private final Selector selector = Selector.open();
    private final ServerSocketChannel listener = ServerSocketChannel.open();

    /** A connection that has yet to prove itself, which until then does not displace the stream. */
    private @Nullable Connection candidate;

    private @Nullable Connection stream;
    private long clockLead;
    private long lastConfirmed;

    ReplicationReceiver(Config.Replication config, PairAddresses addresses, Path directory) throws IOException {
        this.config = config;
        this.addresses = addresses;
        journal = new JournalCopy(directory);
        snapshots = new SnapshotFiles(directory);
        try {
            listener.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(config.listen());
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        } catch (IOException e) {
            close();
            throw new IOException(
                    "state.replication.listen: "
                            + Addresses.bindFailure(config.listen(), e).getMessage(),
                    e);
        }
    }

    /** Stores what has come, after waiting up to so long for it. */
    void poll(long millis) throws IOException {
        if ((millis == 0 ? selector.selectNow(key -> {}) : selector.select(key -> {}, millis)) > 0) {
            readStream();
            accept();
            authenticate();
        }
    }

    /** Gives up on a silent peer, and on a copy that it has left behind. Call it several times a second, after {@link #poll}. */
    void expire() throws IOException {
        if (candidate != null && candidate.isSilent()) {
            refuse(candidate, "it has not proven that it has the secret");
        }
        if (stream != null && stream.isSilent()) {
            lose(stream, "it has fallen silent");
        }
        if (stream == null && journal.dropIfOlderThan(System.currentTimeMillis() - SILENCE_MILLIS)) {
            LOG.warn("the calls in the journal are dropped, as no active node has confirmed them for 3 s");
        }
    }

    private void accept() {
        try {
            SocketChannel socket = listener.accept();
            if (socket != null) {
                admit(socket);
            }
        } catch (IOException e) {
            refusals.warn(() -> "a connection to state.replication.listen has failed: " + e.getMessage());
        }
    }

    private void admit(SocketChannel socket) throws IOException {
        InetSocketAddress from = (InetSocketAddress) socket.socket().getRemoteSocketAddress();
        if (!from.getAddress().equals(addresses.other().getAddress())) {
            socket.close();
            refusals.warn(() -> "replication from " + Addresses.format(from)
                    + " is refused: state.replication.peers does not list it as the other node");
            return;
        }
        if (candidate != null) {
            refuse(candidate, "it has not proven that it has the secret");
        }
        try {
            candidate = new Connection(socket, from);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private void authenticate() {
        Connection connection = candidate;
        try {
            if (connection != null && connection.channel.authenticate()) {
                if (stream != null) {
                    stream.close();
                }
                stream = connection;
                candidate = null;
            }
        } catch (IOException e) {
            refuse(connection, e.getMessage());
        }
    }

    private void readStream() {
        Connection connection = stream;
        try {
            if (connection != null) {
                connection.read();
            }
        } catch (IOException e) {
            lose(connection, e.getMessage());
        }
    }

    private void refuse(Connection connection, @Nullable String why) {
        candidate = null;
        connection.close();
        refusals.warn(() -> "replication from " + Addresses.format(connection.from) + " is refused: " + why);
    }

    private void lose(Connection connection, @Nullable String why) {
        stream = null;
        connection.close();
        log.warn(() -> "replication from " + Addresses.format(connection.from) + " has ended: " + why);
    }

    /** Tells whether the directory has lately had all that the active process had. */
    boolean isCurrent() {
        return System.currentTimeMillis() - lastConfirmed < SILENCE_MILLIS;
    }

    /** Returns by how many milliseconds this node's clock is ahead of the active one's. */
    long clockLead() {
        return clockLead;
    }

    /** Tells whether a snapshot has come that {@link #acknowledge} has not answered. */
    boolean owesReceipt() {
        return stream != null && stream.receipt != null;
    }

    /** Tells the active process how far the stream has been read. Call it when the calls have been built from that. */
    void acknowledge() {
        if (stream != null) {
            stream.acknowledge();
        }
    }

    @Override
    public void close() {
        Connection one = candidate;
        Connection other = stream;
        try (selector;
                listener;
                one;
                other) {
            candidate = null;
            stream = null;
        } catch (IOException e) {
            InternalErrors.report("closing state.replication.listen", e);
        }
    }

    private final class Connection implements AutoCloseable {
        private final SocketChannel socket;
        private final InetSocketAddress from;
        private final SealedChannel channel;
        private final PeerClock clock = new PeerClock();
        private long lastHeard = System.nanoTime();
        private byte @Nullable [] receipt;

        Connection(SocketChannel socket, InetSocketAddress from) throws IOException {
            this.socket = socket;
            this.from = from;
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
            socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            channel = new SealedChannel(socket, SealedChannel.End.STANDBY, config);
        }

        void read() throws IOException {
            for (var message = channel.receive(); message != null; message = channel.receive()) {
                lastHeard = System.nanoTime();
                switch (message.kind()) {
                    case JOURNAL -> journal.replace(octets(message.body()));
                    case RECORDS -> journal.append(octets(message.body()));
                    case SNAPSHOT -> store(message.body());
                    case PROOF, RECEIPT -> throw new IOException("it has sent a message out of turn");
                }
            }
        }

        private static byte[] octets(ByteBuffer body) {
            byte[] octets = new byte[body.remaining()];
            body.get(octets);
            return octets;
        }

        /** The times of a snapshot are put on this node's clock. */
        private void store(ByteBuffer body) throws IOException {
            long sentNanos = body.getLong();
            long sentMillis = System.currentTimeMillis() - clock.delayMillis(sentNanos, lastHeard);
            clockLead = sentMillis - body.getLong();
            SnapshotFiles.Content content = SnapshotFiles.decode(body)
                    .orElseThrow(() -> new IOException("its snapshots are of another version"));
            journal.confirm(sentMillis);
            if (snapshots.write(content.later(clockLead))) {
                lastConfirmed = sentMillis;
                receipt = ByteBuffer.allocate(Long.BYTES).putLong(sentNanos).array();
            }
        }

        void acknowledge() {
            try {
                if (receipt != null && channel.flush()) {
                    channel.send(Kind.RECEIPT, receipt);
                }
            } catch (IOException e) {
                // What a dead process has sent last must still be read, and reading then finds the failure too.
            }
            receipt = null;
        }

        boolean isSilent() {
            return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastHeard) > SILENCE_MILLIS;
        }

        @Override
        public void close() {
            try {
                socket.close();
            } catch (IOException e) {
                InternalErrors.report("closing the replication from " + Addresses.format(from), e);
            }
        }
    }
}
