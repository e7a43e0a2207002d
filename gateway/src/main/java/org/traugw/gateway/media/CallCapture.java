package org.traugw.gateway.media;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Queue;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.PcapWriter;

/**
 * A recording of one call in memory: its RTP and RTCP, and its TRAU frames in the form of a {@code trau-rtp} tunnel. The
 * call's loop only queues copies; whoever reads the file writes it.
 */
public final class CallCapture {
    public static final int MAX_SECONDS = 120;

    private static final int MAX_PACKETS = 1 << 15;
    private static final int MAX_OCTETS = 4 << 20;

    // The tunnel carries other calls too, so its frames get made-up addresses, from the range for documentation.
    private static final InetSocketAddress BTS = new InetSocketAddress("192.0.2.1", 4000);
    private static final InetSocketAddress TRAU = new InetSocketAddress("192.0.2.2", 4000);
    private static final int PAYLOAD_TYPE = 96;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Packet(long micros, InetSocketAddress from, InetSocketAddress to, byte[] data) {}

    private final Queue<Packet> queue = new SpscAtomicArrayQueue<>(MAX_PACKETS);
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final PcapWriter writer;
    private final long end;
    private final long epochMicros;
    private final int[] frames = new int[Direction.values().length];
    private int octets;
    private volatile boolean running = true;

    public CallCapture(int seconds, long now) {
        end = now + seconds * 1_000_000_000L;
        epochMicros = System.currentTimeMillis() * 1000 - now / 1000;
        try {
            writer = new PcapWriter(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void datagram(InetSocketAddress from, InetSocketAddress to, byte[] data, int length, long now) {
        octets += running ? length : 0;
        if (running
                && (octets > MAX_OCTETS
                        || now - end > 0
                        || !queue.offer(new Packet(epochMicros + now / 1000, from, to, Arrays.copyOf(data, length))))) {
            stop();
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
        return !running || now - end >= 0;
    }

    void stop() {
        running = false;
    }

    public boolean isRunning() {
        return running;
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
