package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * Finds the flows that are multiplexed by TS 48.103 5.5, and passes their entries on as the plain RTP that they stand for. A
 * flow is known by two entries with the same ports and the next sequence number, so a capture need not hold the negotiation.
 */
final class Demultiplexer {
    private static final int MAX_STREAMS = 4096;
    private static final int MAX_SUSPECTS = 64;

    /** More than a flow has in the 20 ms after which a call's next entry comes. */
    private static final int MAX_HELD = 64;

    private record Path(InetSocketAddress from, InetSocketAddress to) {}

    /** A flow whose datagrams have the form of multiplexed ones, as some of any kind have by chance. */
    private static final class Suspect {
        final Queue<Datagram> held = new ArrayDeque<>();

        /** By an entry's two ports. */
        final Map<Integer, Integer> sequences = new HashMap<>();

        private @Nullable RtpPacket lastAsPlain;

        /** Holds a datagram, and tells whether one of its entries follows one of an earlier datagram. */
        boolean isProvedBy(Datagram datagram, List<Integer> entries) {
            held.add(datagram);
            if (sequences.size() > MAX_STREAMS) {
                sequences.clear();
            }
            byte[] data = datagram.payload();
            boolean proved = !continuesPlainRtp(data) && entries.stream().anyMatch(at -> follows(data, at));
            entries.forEach(at -> sequences.put(ports(data, at), MultiplexEntry.sequence(data, at)));
            return proved;
        }

        /** A plain header also reads as an entry's, and in a long stream a payload will read as the next entry. */
        private boolean continuesPlainRtp(byte[] data) {
            RtpPacket before = lastAsPlain;
            RtpPacket packet = new RtpPacket();
            lastAsPlain = packet.wrap(data, data.length) ? packet : null;
            return before != null
                    && lastAsPlain != null
                    && packet.ssrc() == before.ssrc()
                    && (short) (packet.sequence() - before.sequence()) > 0;
        }

        private boolean follows(byte[] data, int at) {
            Integer before = sequences.get(ports(data, at));
            return before != null && (byte) (MultiplexEntry.sequence(data, at) - before) == 1;
        }

        private static int ports(byte[] data, int at) {
            return (MultiplexEntry.sourcePort(data, at) << 16) | MultiplexEntry.destinationPort(data, at);
        }
    }

    private final Consumer<Datagram> next;
    private final Set<Path> multiplexed = new HashSet<>();
    private final Map<Path, Suspect> suspects = new LinkedHashMap<>(16, 0.75f, true);

    /** Plain streams too, since short headers may follow their packets. The longest silent is first. */
    private final Map<Path, MultiplexedStream> streams = new LinkedHashMap<>(16, 0.75f, true);

    private long datagrams;
    private long badEntries;

    Demultiplexer(Consumer<Datagram> next) {
        this.next = next;
    }

    void accept(Datagram datagram) {
        Path path = new Path(datagram.from(), datagram.to());
        if (multiplexed.contains(path)) {
            split(datagram);
            return;
        }
        List<Integer> entries = soundEntries(datagram.payload());
        if (entries.isEmpty() || multiplexed.size() == MAX_STREAMS) {
            acquit(path);
            passOn(datagram);
            return;
        }
        Suspect suspect = suspects.computeIfAbsent(path, unused -> new Suspect());
        if (suspect.isProvedBy(datagram, entries)) {
            suspects.remove(path);
            multiplexed.add(path);
            suspect.held.forEach(this::split);
        } else if (suspect.held.size() > MAX_HELD) {
            passOn(suspect.held.remove());
        } else if (suspects.size() > MAX_SUSPECTS) {
            acquit(suspects.keySet().iterator().next());
        }
    }

    /** Returns where the entries start, or nothing unless the whole datagram is sound ones. */
    private static List<Integer> soundEntries(byte[] data) {
        List<Integer> entries = new ArrayList<>();
        for (int at = 0; at < data.length; ) {
            int size = MultiplexEntry.size(data, at, data.length);
            if (size == 0 || !MultiplexEntry.isSound(data, at, MultiplexEntry.NB_SHORT_HEADER)) {
                return List.of();
            }
            entries.add(at);
            at += size;
        }
        return entries;
    }

    private void acquit(Path path) {
        Suspect suspect = suspects.remove(path);
        if (suspect != null) {
            suspect.held.forEach(this::passOn);
        }
    }

    private void passOn(Datagram datagram) {
        RtpPacket packet = new RtpPacket();
        if (packet.wrap(datagram.payload(), datagram.payload().length)) {
            stream(new Path(datagram.from(), datagram.to())).notePlain(packet, datagram.micros());
        }
        next.accept(datagram);
    }

    private void split(Datagram datagram) {
        datagrams++;
        byte[] data = datagram.payload();
        for (int at = 0; at < data.length; ) {
            int size = MultiplexEntry.size(data, at, data.length);
            if (size == 0) {
                badEntries++;
                return;
            }
            if (MultiplexEntry.isSound(data, at, MultiplexEntry.NB_SHORT_HEADER)) {
                Path path = new Path(
                        new InetSocketAddress(datagram.from().getAddress(), MultiplexEntry.sourcePort(data, at)),
                        new InetSocketAddress(datagram.to().getAddress(), MultiplexEntry.destinationPort(data, at)));
                byte[] entry = Arrays.copyOfRange(data, at, at + size);
                stream(path).accept(new Datagram(datagram.micros(), path.from, path.to, entry));
            } else {
                badEntries++;
            }
            at += size;
        }
    }

    private MultiplexedStream stream(Path path) {
        if (streams.size() == MAX_STREAMS && !streams.containsKey(path)) {
            Iterator<MultiplexedStream> eldest = streams.values().iterator();
            eldest.next().finish();
            eldest.remove();
        }
        return streams.computeIfAbsent(path, unused -> new MultiplexedStream(next, () -> badEntries++));
    }

    /** Passes on all that it still holds. */
    void finish(InspectionContext context) {
        List.copyOf(suspects.keySet()).forEach(this::acquit);
        streams.values().forEach(MultiplexedStream::finish);
        if (badEntries > 0) {
            context.warn("multiplexed entries that are cut short or hold no RTP: " + badEntries);
        }
    }

    /** Adds how many of the packets between two ports were multiplexed. */
    void describe(InetSocketAddress from, InetSocketAddress to, Findings findings) {
        MultiplexedStream stream = streams.get(new Path(from, to));
        if (stream != null) {
            stream.describe(findings);
        }
    }

    /** Returns how many datagrams it has split. */
    long datagrams() {
        return datagrams;
    }
}
