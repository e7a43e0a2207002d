package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/**
 * Reads the UDP datagrams of a pcap or pcapng file, which may be compressed with gzip. It takes them out of their
 * wrappings and puts fragments together. A file that breaks off ends there, with a warning.
 */
public final class CaptureReader {
    /** Times count from the earliest of so many first packets. */
    private static final int READ_AHEAD = 64;

    private static final int READ_AHEAD_OCTETS = 1 << 20;

    private final PacketFile file;
    private final Queue<PacketFile.Packet> ahead = new ArrayDeque<>();
    private final @Nullable Gzip gzip;
    private final Dissector dissector = new Dissector();
    private @Nullable String damage;
    private long packets;
    private long start;
    private long duration;

    private CaptureReader(PacketFile file, @Nullable Gzip gzip) {
        this.file = file;
        this.gzip = gzip;
    }

    /**
     * Returns a reader if the stream starts as a capture does, and otherwise leaves it as it is.
     *
     * @throws InputException for an archive, or a capture in another format
     */
    public static Optional<CaptureReader> open(InputStream in, String name) throws IOException {
        Gzip gzip = Gzip.open(in).orElse(null);
        ByteBuffer head =
                ByteBuffer.wrap(gzip == null ? Inputs.peek(in, ForeignFormat.HEAD) : gzip.peek(ForeignFormat.HEAD));
        InputStream content = gzip == null ? in : gzip.content();
        if (Pcapng.startsWith(head)) {
            return Optional.of(new CaptureReader(new Pcapng(content), gzip));
        }
        if (head.limit() < 4 || !Pcap.startsWith(head.getInt(0))) {
            ForeignFormat.of(head.array()).ifPresent(format -> {
                throw new InputException(name + ": " + format.advice);
            });
            return Optional.empty();
        }
        try {
            return Optional.of(new CaptureReader(new Pcap(content), gzip));
        } catch (PacketFile.Damaged e) {
            throw new InputException(name + ": the file ends within its pcap header", e);
        }
    }

    /** Returns the next datagram, or null at the end. */
    public @Nullable Datagram next() throws IOException {
        if (packets == 0) {
            readAhead();
        }
        for (PacketFile.Packet packet; (packet = ahead.isEmpty() ? read() : ahead.remove()) != null; ) {
            duration = Math.max(duration, packet.micros() - start);
            Datagram datagram = dissector.dissect(packet.linkType(), packet.micros() - start, packet.data());
            if (datagram != null) {
                return datagram;
            }
        }
        return null;
    }

    /** Packets from several interfaces or sockets are not written in the order of their times. */
    private void readAhead() throws IOException {
        int octets = 0;
        for (PacketFile.Packet packet;
                ahead.size() < READ_AHEAD && octets < READ_AHEAD_OCTETS && (packet = read()) != null; ) {
            octets += packet.data().limit();
            start = ahead.isEmpty() ? packet.micros() : Math.min(start, packet.micros());
            ahead.add(packet);
        }
    }

    private PacketFile.@Nullable Packet read() throws IOException {
        try {
            PacketFile.Packet packet = damage == null ? file.next() : null;
            packets += packet == null ? 0 : 1;
            return packet;
        } catch (PacketFile.Damaged e) {
            damage = e.getMessage() + (packets == 0 ? " before its first packet" : " after packet " + packets);
            return null;
        }
    }

    /** Returns {@code pcap} or {@code pcapng}. */
    public String format() {
        return file instanceof Pcap ? "pcap" : "pcapng";
    }

    /** Returns the number of packets read so far, of any protocol. */
    public long packets() {
        return packets;
    }

    /** Returns the microseconds from the earliest packet to the latest. */
    public long duration() {
        return duration;
    }

    /** Returns the earliest packet's time, in microseconds since 1970. */
    public long start() {
        return start;
    }

    /** Returns how many datagrams have come out of each wrapping. */
    public Map<String, Long> unwrapped() {
        return dissector.unwrapped();
    }

    /** Returns how many packets have given no datagram, by what they held. */
    public Map<String, Long> skipped() {
        return dissector.skipped().counts();
    }

    /** Returns what could not be read so far. */
    public List<String> warnings() {
        List<String> warnings = dissector.skipped().warnings();
        if (gzip != null) {
            gzip.damage().ifPresent(warnings::add);
        }
        if (damage != null) {
            warnings.add(damage);
        }
        return warnings;
    }
}
