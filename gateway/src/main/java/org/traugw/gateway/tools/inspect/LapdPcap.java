package org.traugw.gateway.tools.inspect;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.LongSupplier;
import org.traugw.codec.Direction;
import org.traugw.gateway.wire.pcap.PcapWriter;

/**
 * Writes LAPD frames as a pcap, in the order of their times. Each is in a GSMTAP datagram, which unlike the link type
 * for LAPD has room for its direction, stream, timeslot and sub-slot.
 *
 * <pre>
 * | version | words | type | timeslot | 0 uplink ARFCN:14 | 0:16 | 0:32 | subtype | 0 | sub-slot | 0 | frame |
 * </pre>
 */
public final class LapdPcap implements Closeable {
    private static final InetSocketAddress GSMTAP = new InetSocketAddress("127.0.0.1", 4729);
    private static final int HEADER = 16;
    private static final byte VERSION = 2;
    private static final byte TYPE_E1 = 0x13;
    private static final byte SUBTYPE_LAPD = 1;
    private static final int UPLINK = 0x4000;

    /** Streams hold packets back to recognise and reorder them, so their frames are sorted over this many. */
    private static final int SORTED_FRAMES = 8192;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Queued(long micros, long serial, LapdChannel channel, byte[] frame) {}

    private final PcapWriter writer;
    private final PriorityQueue<Queued> queue =
            new PriorityQueue<>(Comparator.comparingLong(Queued::micros).thenComparingLong(Queued::serial));
    private LongSupplier origin = () -> 0;
    private long frames;

    public LapdPcap(OutputStream out) throws IOException {
        writer = new PcapWriter(out);
    }

    /** Sets where the frames' times count from, in microseconds since 1970. */
    void countFrom(LongSupplier origin) {
        this.origin = origin;
    }

    void add(long micros, LapdChannel channel, byte[] frame) {
        queue.add(new Queued(micros, frames++, channel, frame));
        if (queue.size() > SORTED_FRAMES) {
            try {
                write(queue.remove());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Returns how many frames it has been given. */
    public long frames() {
        return frames;
    }

    private void write(Queued queued) throws IOException {
        LapdChannel channel = queued.channel();
        int stream = Objects.requireNonNullElse(channel.place().stream(), 0);
        int timeslot = Objects.requireNonNullElse(channel.place().timeslot(), 0);
        byte[] datagram = ByteBuffer.allocate(HEADER + queued.frame().length)
                .put(VERSION)
                .put((byte) (HEADER / 4))
                .put(TYPE_E1)
                .put((byte) timeslot)
                .putShort((short) (stream | (channel.direction() == Direction.UPLINK ? UPLINK : 0)))
                .put(12, SUBTYPE_LAPD)
                .put(14, (byte) channel.bits().offset())
                .put(HEADER, queued.frame())
                .array();
        writer.write(Math.max(0, origin.getAsLong() + queued.micros()), GSMTAP, GSMTAP, datagram, datagram.length);
    }

    @Override
    public void close() throws IOException {
        try (writer) {
            while (!queue.isEmpty()) {
                write(queue.remove());
            }
        }
    }
}
