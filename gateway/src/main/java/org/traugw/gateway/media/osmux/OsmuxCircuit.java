package org.traugw.gateway.media.osmux;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.mux.Drop;
import org.traugw.gateway.media.mux.Recipient;
import org.traugw.gateway.media.mux.SharedPort;
import org.traugw.gateway.media.rtp.Carriage;
import org.traugw.gateway.media.rtp.Carrier;
import org.traugw.gateway.media.rtp.DatagramTap;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Carries an RTP session of octet-aligned AMR over Osmux. It lives on the session's loop, but always sends from the port that
 * it has announced, since peers know it by that.
 */
final class OsmuxCircuit implements Carrier, Recipient {
    /** A dummy chunk opens address translation, and osmo-mgw 1.10 may send nothing until it has had a chunk. */
    private static final long BETWEEN_DUMMIES = TimeUnit.SECONDS.toNanos(1);

    private final OsmuxPorts ports;
    private final SharedPort announced;
    private final RtpSession session;
    private final int id;
    private final RtpPacket packet = new RtpPacket();
    private final ChunkWriter writer = new ChunkWriter();
    private final ChunkReader reader =
            new ChunkReader(ThreadLocalRandom.current().nextInt(), 0);
    private final ChunkReader.Sink sink = this::pass;

    private volatile @Nullable SharedPort residence;
    private Loop loop;
    private @Nullable Integer remoteCircuit;
    private @Nullable InetSocketAddress destination;

    /** Null while it has nowhere to send to. */
    private @Nullable OsmuxBatch batch;

    private @Nullable DatagramTap tap;
    private long lastSent;

    OsmuxCircuit(OsmuxPorts ports, SharedPort announced, int id, RtpSession session) {
        this.ports = ports;
        this.announced = announced;
        this.id = id;
        this.session = session;
        loop = announced.loop();
    }

    @Override
    public void describe(Carriage carriage) {
        reader.setPayloadType(carriage.payloadType());
        InetSocketAddress to = carriage.destination();
        if (batch == null
                || !batch.route().peer().equals(to)
                || !Objects.equals(carriage.remoteCircuit(), remoteCircuit)) {
            leaveBatch();
            destination = to;
            remoteCircuit = carriage.remoteCircuit();
            joinBatch();
            sendDummy();
        }
    }

    /** Shows a tap the call's own chunks of each datagram from now on, as a datagram of their own. */
    @Override
    public boolean takeTap(@Nullable DatagramTap next) {
        tap = next;
        return true;
    }

    @Override
    public void tick(long now) {
        if (now - lastSent >= BETWEEN_DUMMIES) {
            sendDummy();
        }
    }

    private void sendDummy() {
        if (destination != null && remoteCircuit != null) {
            int length = OsmuxChunk.writeDummy(loop.scratch(), remoteCircuit);
            announced.send(loop.scratch(), length, destination);
            noteSent(loop.scratch(), length);
        }
    }

    @Override
    public boolean send(byte[] data, int length, InetSocketAddress to) {
        Integer circuit = remoteCircuit;
        if (batch != null && circuit != null && packet.wrap(data, length) && ChunkWriter.carries(packet)) {
            batch.sendIfDue();
            if (writer.frames() == ports.batchFactor()) {
                batch.sendAll();
            }
            if (writer.frames() == 0) {
                batch.add(this);
            }
            writer.add(packet, circuit);
        }
        return true;
    }

    int waitingOctets() {
        return writer.length();
    }

    /** Moves its waiting chunks into a datagram, and returns their length. */
    int takeChunks(byte[] out, int at) {
        int length = writer.length();
        System.arraycopy(writer.chunks(), 0, out, at, length);
        noteSent(writer.chunks(), length);
        writer.clear();
        return length;
    }

    private void noteSent(byte[] data, int length) {
        lastSent = loop.now();
        if (tap != null && destination != null) {
            tap.datagram(announced.address(), destination, data, length, lastSent);
        }
    }

    @Override
    public void receive(byte[] data, int offset, int length, InetSocketAddress from, long now) {
        InetSocketAddress peer = session.peer();
        boolean known = peer != null
                && peer.getAddress().equals(from.getAddress())
                && (session.takesAnySourcePort() || peer.getPort() == from.getPort());
        if (tap != null) {
            byte[] own = Arrays.copyOfRange(data, offset, offset + length);
            if (known) {
                tap.datagram(from, announced.address(), own, length, now);
            } else {
                tap.stranger(from, announced.address(), own, length, now);
            }
        }
        if (!known) {
            announced.drop(Drop.UNKNOWN_SOURCE);
            // The session counts an empty packet from there, and remembers the stranger for the diagnosis.
            session.receiveCarried(data, 0, from, now);
            return;
        }
        int frames = reader.read(data, offset, offset + length, now, sink);
        if (frames < 0) {
            announced.drop(Drop.LATE_OR_DUPLICATE);
        } else if (frames == 0) {
            // To the session, a dummy is a keepalive.
            pass(data, 0, now);
        }
    }

    private void pass(byte[] data, int length, long arrival) {
        InetSocketAddress peer = session.peer();
        if (peer != null) {
            session.receiveCarried(data, length, peer, arrival);
        }
    }

    @Override
    public @Nullable SharedPort residence() {
        return residence;
    }

    @Override
    public void join(Loop next) {
        loop = next;
        joinBatch();
        residence = ports.on(next);
    }

    @Override
    public void leave() {
        residence = null;
        leaveBatch();
    }

    private void joinBatch() {
        if (destination != null && remoteCircuit != null) {
            batch = ports.join(loop, new OsmuxBatch.Route(announced, destination));
        }
    }

    private void leaveBatch() {
        if (batch != null) {
            ports.leave(loop, batch, this);
            batch = null;
        }
    }

    /** Frees its id. */
    @Override
    public void close() {
        ports.release(announced, id);
    }
}
