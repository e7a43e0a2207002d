package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.traugw.gateway.tools.inspect.Suspects.Path;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * Finds the flows that are multiplexed by TS 48.103 5.5, and passes their entries on as the plain RTP that they stand for. A
 * flow is known by two entries with the same ports and the next sequence number, so a capture need not hold the negotiation.
 */
final class Demultiplexer {
    private static final int MAX_STREAMS = 4096;

    /** An entry is known by where it starts. */
    private static final class EntryNumbers implements Suspects.Numbering<Integer> {
        /** By an entry's two ports. */
        private final Map<Integer, Integer> sequences = new HashMap<>();

        @Override
        public boolean goesOn(byte[] data, List<Integer> entries) {
            if (sequences.size() > MAX_STREAMS) {
                sequences.clear();
            }
            boolean any = entries.stream().anyMatch(at -> follows(data, at));
            entries.forEach(at -> sequences.put(ports(data, at), MultiplexEntry.sequence(data, at)));
            return any;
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
    private final Suspects<Integer> suspects = new Suspects<>(EntryNumbers::new, this::passOn);

    /** Plain streams too, since short headers may follow their packets. The longest silent is first. */
    private final Map<Path, MultiplexedStream> streams = new LinkedHashMap<>(16, 0.75f, true);

    private long datagrams;
    private long badEntries;

    Demultiplexer(Consumer<Datagram> next) {
        this.next = next;
    }

    void accept(Datagram datagram) {
        Path path = Path.of(datagram);
        if (multiplexed.contains(path)) {
            split(datagram);
            return;
        }
        List<Integer> entries = soundEntries(datagram.payload());
        if (entries.isEmpty() || multiplexed.size() == MAX_STREAMS) {
            suspects.pass(datagram);
            return;
        }
        for (Datagram proved : suspects.hold(datagram, entries)) {
            multiplexed.add(path);
            split(proved);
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

    private void passOn(Datagram datagram) {
        RtpPacket packet = new RtpPacket();
        if (packet.wrap(datagram.payload(), datagram.payload().length)) {
            stream(Path.of(datagram)).notePlain(packet, datagram.micros());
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
                stream(path).accept(new Datagram(datagram.micros(), path.from(), path.to(), entry));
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
        suspects.acquitAll();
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
