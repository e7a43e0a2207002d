package org.traugw.gateway.media;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.rtp.DatagramTap;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.PcapWriter;

/**
 * A recording of one call in memory: all that reaches or leaves its RTP and RTCP ports, and its TRAU frames in the form
 * of a {@code trau-rtp} tunnel. The call's loop only queues copies; whoever reads the file writes it.
 */
public final class CallCapture implements DatagramTap {
    public static final int MAX_SECONDS = 120;

    public enum State {
        /** It waits for a call. */
        ARMED,
        RUNNING,
        COMPLETE
    }

    private static final int MAX_PACKETS = 1 << 15;
    private static final int MAX_OCTETS = 4 << 20;

    // A quarter holds the longest stream from a wrong port, and leaves room for the call beside a flood.
    private static final int MAX_STRANGERS_PACKETS = MAX_PACKETS / 4;
    private static final int MAX_STRANGERS_OCTETS = MAX_OCTETS / 4;

    // The tunnel carries other calls too, so its frames get made-up addresses, from the range for documentation.
    private static final InetSocketAddress BTS = new InetSocketAddress("192.0.2.1", 4000);
    private static final InetSocketAddress TRAU = new InetSocketAddress("192.0.2.2", 4000);
    private static final int PAYLOAD_TYPE = 96;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Packet(long micros, InetSocketAddress from, InetSocketAddress to, byte[] data) {}

    private final Queue<Packet> queue = new SpscAtomicArrayQueue<>(MAX_PACKETS);
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final PcapWriter writer;
    private final Endpoint endpoint;
    private final int seconds;
    private final AtomicReference<State> state = new AtomicReference<>(State.ARMED);
    private volatile @Nullable String call;

    // Once it runs, only the call's loop uses these.
    private final int[] frames = new int[Direction.values().length];
    private long end;
    private long epochMicros;
    private int octets;
    private int strangersPackets;
    private int strangersOctets;

    /** Makes one that is armed for a sub-slot. */
    public CallCapture(Endpoint endpoint, int seconds) {
        this.endpoint = endpoint;
        this.seconds = seconds;
        try {
            writer = new PcapWriter(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts recording a call, in place of any recording of it, unless it has been stopped. Call it on the call's loop. */
    public void start(String id, Call recorded, long now) {
        if (state.compareAndSet(State.ARMED, State.RUNNING)) {
            call = id;
            end = now + seconds * 1_000_000_000L;
            epochMicros = System.currentTimeMillis() * 1000 - now / 1000;
            recorded.record(this);
        }
    }

    @Override
    public void datagram(InetSocketAddress from, InetSocketAddress to, byte[] data, int length, long now) {
        if (state() != State.RUNNING) {
            return;
        }
        octets += length;
        if (octets > MAX_OCTETS
                || now - end > 0
                || !queue.offer(new Packet(epochMicros + now / 1000, from, to, Arrays.copyOf(data, length)))) {
            stop();
        }
    }

    @Override
    public void stranger(InetSocketAddress from, InetSocketAddress to, byte[] data, int length, long now) {
        if (strangersPackets < MAX_STRANGERS_PACKETS && strangersOctets + length <= MAX_STRANGERS_OCTETS) {
            strangersPackets++;
            strangersOctets += length;
            datagram(from, to, data, length, now);
        }
    }

    void frame(Direction direction, TrauFrame frame, long now) {
        byte[] packet = new byte[RtpPacket.HEADER + frame.length()];
        int number = frames[direction.ordinal()]++;
        RtpPacket.writeHeader(packet, false, PAYLOAD_TYPE, number, number * RtpPacket.FRAME, direction.ordinal() + 1);
        frame.write(packet, RtpPacket.HEADER);
        boolean uplink = direction == Direction.UPLINK;
        datagram(uplink ? BTS : TRAU, uplink ? TRAU : BTS, packet, packet.length, now);
    }

    /** Returns the direction of the frames in a stream of such a recording, or null for any other stream. */
    public static @Nullable Direction direction(InetSocketAddress from, InetSocketAddress to, int ssrc) {
        if (from.equals(BTS) && to.equals(TRAU) && ssrc == Direction.UPLINK.ordinal() + 1) {
            return Direction.UPLINK;
        }
        return from.equals(TRAU) && to.equals(BTS) && ssrc == Direction.DOWNLINK.ordinal() + 1
                ? Direction.DOWNLINK
                : null;
    }

    boolean isOver(long now) {
        return state() == State.COMPLETE || now - end >= 0;
    }

    /** Stops or disarms it, from any thread. */
    public void stop() {
        state.set(State.COMPLETE);
    }

    public State state() {
        return Objects.requireNonNull(state.get());
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    public int seconds() {
        return seconds;
    }

    /** Returns the id of its call, once it has one. */
    public @Nullable String call() {
        return call;
    }

    /** Returns a pcap file of all that has been recorded so far. */
    public synchronized byte[] pcap() {
        try {
            for (Packet packet; (packet = queue.poll()) != null; ) {
                writer.write(packet.micros, packet.from, packet.to, packet.data, packet.data.length);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }
}
