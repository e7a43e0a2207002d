package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/**
 * Reads the UDP datagrams of a pcap or pcapng file, which may be compressed with gzip. It takes them out of their
 * wrappings and puts fragments together. A file that breaks off ends there, with a warning.
 */
public final class CaptureReader {
    private final PacketFile file;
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
        ByteBuffer head = ByteBuffer.wrap(gzip == null ? Inputs.peek(in, ForeignFormat.HEAD) : gzip.peek(ForeignFormat.HEAD));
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
        try {
            for (PacketFile.Packet packet; damage == null && (packet = file.next()) != null; ) {
                if (packets++ == 0) {
                    start = packet.micros();
                }
                duration = Math.max(duration, packet.micros() - start);
                Datagram datagram = dissector.dissect(packet.linkType(), packet.micros() - start, packet.data());
                if (datagram != null) {
                    return datagram;
                }
            }
        } catch (PacketFile.Damaged e) {
            damage = e.getMessage() + (packets == 0 ? " before its first packet" : " after packet " + packets);
        }
        return null;
    }

    /** Returns {@code pcap} or {@code pcapng}. */
    public String format() {
        return file instanceof Pcap ? "pcap" : "pcapng";
    }

    /** Returns the number of packets read so far, of any protocol. */
    public long packets() {
        return packets;
    }

    /** Returns the microseconds from the first packet to the latest. */
    public long duration() {
        return duration;
    }

    /** Returns the first packet's time, in microseconds since 1970. */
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
