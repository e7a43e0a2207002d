package org.traugw.gateway.runtime.standby;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;

/**
 * Authenticated messages between the nodes, over a channel that does not block. Any thread may send, and one receives.
 *
 * <pre>
 * greeting: "traugw" | version | nonce
 * message:  length of the body | kind | body | HMAC-SHA256 of its number, kind and body
 * </pre>
 *
 * Each direction has a key of its own, made from the secret, the floating address and both nonces. So no message can be
 * altered, left out, repeated, reflected, or taken from another connection. The first is an empty proof of the secret.
 */
final class SealedChannel {
    /** The order goes over the wire. */
    enum Kind {
        PROOF,
        JOURNAL,
        RECORDS,
        SNAPSHOT,
        RECEIPT
    }

    /** Which end of the stream a node is. */
    enum End {
        ACTIVE,
        STANDBY
    }

    record Message(Kind kind, ByteBuffer body) {}

    private static final String ALGORITHM = "HmacSHA256";
    private static final byte[] PROTOCOL = "traugw\0\1".getBytes(StandardCharsets.US_ASCII);
    private static final int GREETING = PROTOCOL.length + 32;
    private static final int SEAL = 32;
    private static final int MAX_BODY = 64 << 20;
    private static final int MAX_BACKLOG = 8 << 20;

    /** The JDK copies all that it is offered to a direct buffer, which it then keeps. */
    private static final int SLICE = 64 << 10;

    private static final SecureRandom RANDOM = new SecureRandom();

    private final ByteChannel channel;
    private final End end;
    private final Config.Replication config;
    private final byte[] greeting = new byte[GREETING];
    private final Queue<ByteBuffer> unsent = new ArrayDeque<>();
    private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
    private @Nullable ByteBuffer incoming = ByteBuffer.allocate(GREETING);
    private @Nullable Direction in;
    private @Nullable Direction out;
    private long backlog;
    private boolean trusted;

    SealedChannel(ByteChannel channel, End end, Config.Replication config) throws IOException {
        this.channel = channel;
        this.end = end;
        this.config = config;
        RANDOM.nextBytes(greeting);
        System.arraycopy(PROTOCOL, 0, greeting, 0, PROTOCOL.length);
        enqueue(ByteBuffer.wrap(greeting));
    }

    /** Loads the cryptography, which takes too long to leave to the first connection. */
    static void prepare() {
        mac(PROTOCOL).doFinal();
    }

    /** Goes on with the handshake, and tells whether the other end has proven that it has the secret. */
    boolean authenticate() throws IOException {
        if (in == null && fill(Objects.requireNonNull(incoming))) {
            byte[] theirs = incoming.array();
            incoming = null;
            if (!Arrays.equals(theirs, 0, PROTOCOL.length, PROTOCOL, 0, PROTOCOL.length)) {
                throw new IOException("it does not speak this version of the replication protocol");
            }
            in = direction(end == End.ACTIVE ? End.STANDBY : End.ACTIVE, theirs, greeting);
            synchronized (this) {
                out = direction(end, greeting, theirs);
                send(Kind.PROOF, new byte[0]);
            }
        }
        trusted = trusted || (in != null && receive() != null);
        return trusted;
    }

    private Direction direction(End sender, byte[] sendersGreeting, byte[] receiversGreeting) {
        Mac mac = mac(config.secret().getBytes(StandardCharsets.UTF_8));
        mac.update((byte) sender.ordinal());
        mac.update(sendersGreeting);
        mac.update(receiversGreeting);
        return new Direction(mac(mac.doFinal(config.address().getAddress())));
    }

    private static Mac mac(byte[] key) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has " + ALGORITHM, e);
        }
    }

    /** Sends what the kernel takes now, and keeps the rest for {@link #flush}. */
    synchronized void send(Kind kind, byte[] body) throws IOException {
        if (backlog > MAX_BACKLOG) {
            throw new IOException("it is too slow, and has fallen " + (MAX_BACKLOG >> 20) + " MiB behind");
        }
        ByteBuffer message = ByteBuffer.allocate(Integer.BYTES + 1 + body.length + SEAL);
        message.putInt(body.length).put((byte) kind.ordinal()).put(body);
        message.put(Objects.requireNonNull(out).seal(message.slice(Integer.BYTES, 1 + body.length)));
        enqueue(message.flip());
    }

    private synchronized void enqueue(ByteBuffer octets) throws IOException {
        unsent.add(octets);
        backlog += octets.remaining();
        flush();
    }

    /** Tells whether everything has gone to the kernel. */
    synchronized boolean flush() throws IOException {
        for (ByteBuffer next = unsent.peek(); next != null; next = unsent.peek()) {
            int written = channel.write(slice(next));
            if (written == 0) {
                return false;
            }
            backlog -= written;
            if (!next.position(next.position() + written).hasRemaining()) {
                unsent.remove();
            }
        }
        return true;
    }

    /** Returns the next message, or null if it has not all come yet. Call it once {@link #authenticate} has succeeded. */
    @Nullable
    Message receive() throws IOException {
        if (incoming == null && fill(length)) {
            int octets = length.getInt(0);
            length.clear();
            // Only a proven active node can make this one set memory aside.
            int most = !trusted ? 0 : end == End.ACTIVE ? Long.BYTES : MAX_BODY;
            if (octets < 0 || octets > most) {
                throw new IOException("it has sent a message of an impossible length");
            }
            incoming = ByteBuffer.allocate(1 + octets + SEAL);
        }
        ByteBuffer message = incoming;
        if (message == null || !fill(message)) {
            return null;
        }
        incoming = null;
        int sealed = message.capacity() - SEAL;
        byte[] seal = new byte[SEAL];
        message.get(sealed, seal);
        if (!MessageDigest.isEqual(seal, Objects.requireNonNull(in).seal(message.slice(0, sealed)))) {
            throw new IOException(
                    trusted
                            ? "a message has been altered on its way"
                            : "it has another state.replication.secret, or another address");
        }
        int kind = Byte.toUnsignedInt(message.get(0));
        if (kind >= Kind.values().length) {
            throw new IOException("it has sent a message of the unknown kind " + kind);
        }
        return new Message(Kind.values()[kind], message.slice(1, sealed - 1));
    }

    private boolean fill(ByteBuffer buffer) throws IOException {
        while (buffer.hasRemaining()) {
            int read = channel.read(slice(buffer));
            if (read < 0) {
                throw new EOFException("it has closed the connection");
            } else if (read == 0) {
                return false;
            }
            buffer.position(buffer.position() + read);
        }
        return true;
    }

    private static ByteBuffer slice(ByteBuffer buffer) {
        return buffer.slice(buffer.position(), Math.min(buffer.remaining(), SLICE));
    }

    private static final class Direction {
        private final Mac mac;
        private long number;

        Direction(Mac mac) {
            this.mac = mac;
        }

        byte[] seal(ByteBuffer kindAndBody) {
            mac.update(ByteBuffer.allocate(Long.BYTES).putLong(0, number++));
            mac.update(kindAndBody);
            return mac.doFinal();
        }
    }
}
