package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.osmux.ChunkReader;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * Finds the flows of Osmux, and passes each circuit on as the RTP that the gateway would make of it, with the circuit id for its
 * SSRC. A flow is known by two datagrams of nothing but chunks, in which one circuit has different sequence numbers.
 */
final class OsmuxSplitter {
    private static final int MAX_FLOWS = 256;
    private static final int MAX_SUSPECTS = 64;

    /** More than the datagrams of a batch of 256 circuits. */
    private static final int MAX_HELD = 64;

    private static final int PAYLOAD_TYPE = PayloadTypes.of(Codec.AMR, PayloadFormat.OCTET_ALIGNED);

    private record Path(InetSocketAddress from, InetSocketAddress to) {}

    /** The chunks in a row that a datagram has of one circuit, and the last number of those that are no dummies. */
    private record Run(
            int circuit, int start, int end, @Nullable Integer sequence) {}

    /** A flow whose datagrams have the form of Osmux, as some of any kind have by chance. */
    private static final class Suspect {
        final Queue<Datagram> held = new ArrayDeque<>();
        final Map<Integer, Integer> sequences = new HashMap<>();

        boolean isProvedBy(List<Run> runs) {
            boolean proved = false;
            for (Run run : runs) {
                if (run.sequence != null) {
                    Integer before = sequences.put(run.circuit, run.sequence);
                    proved |= before != null && !before.equals(run.sequence);
                }
            }
            return proved && held.size() > 1;
        }
    }

    private final Consumer<Datagram> next;
    private final Map<Path, Map<Integer, ChunkReader>> flows = new HashMap<>();
    private final Map<Path, Suspect> suspects = new LinkedHashMap<>(16, 0.75f, true);
    private long datagrams;
    private long badDatagrams;

    OsmuxSplitter(Consumer<Datagram> next) {
        this.next = next;
    }

    void accept(Datagram datagram) {
        Path path = new Path(datagram.from(), datagram.to());
        if (flows.containsKey(path)) {
            split(path, datagram);
            return;
        }
        List<Run> runs = runs(datagram.payload());
        if (!areAll(runs, datagram) || flows.size() == MAX_FLOWS) {
            acquit(path);
            next.accept(datagram);
            return;
        }
        Suspect suspect = suspects.computeIfAbsent(path, unused -> new Suspect());
        suspect.held.add(datagram);
        if (suspect.isProvedBy(runs)) {
            suspects.remove(path);
            suspect.held.forEach(held -> split(path, held));
        } else if (suspect.held.size() > MAX_HELD) {
            next.accept(suspect.held.remove());
        } else if (suspects.size() > MAX_SUSPECTS) {
            acquit(suspects.keySet().iterator().next());
        }
    }

    /** Returns what lies before the first chunk that is not sound. */
    private static List<Run> runs(byte[] data) {
        List<Run> runs = new ArrayList<>();
        OsmuxChunk chunk = new OsmuxChunk();
        for (int at = 0; chunk.wrap(data, at, data.length) == OsmuxChunk.Form.SOUND; at = chunk.end()) {
            boolean goesOn = !runs.isEmpty() && runs.get(runs.size() - 1).circuit == chunk.circuit();
            Run run = goesOn ? runs.remove(runs.size() - 1) : new Run(chunk.circuit(), at, at, null);
            Integer sequence = chunk.isDummy() ? run.sequence : Integer.valueOf(chunk.sequence());
            runs.add(new Run(run.circuit, run.start, chunk.end(), sequence));
        }
        return runs;
    }

    private static boolean areAll(List<Run> runs, Datagram datagram) {
        return !runs.isEmpty() && runs.get(runs.size() - 1).end == datagram.payload().length;
    }

    private void acquit(Path path) {
        Suspect suspect = suspects.remove(path);
        if (suspect != null) {
            suspect.held.forEach(next);
        }
    }

    private void split(Path path, Datagram datagram) {
        List<Run> runs = runs(datagram.payload());
        datagrams++;
        badDatagrams += areAll(runs, datagram) ? 0 : 1;
        ChunkReader.Sink sink = (packet, length, arrival) -> next.accept(
                new Datagram(Math.max(0, arrival / 1000), path.from, path.to, Arrays.copyOf(packet, length)));
        Map<Integer, ChunkReader> circuits = flows.computeIfAbsent(path, unused -> new HashMap<>());
        for (Run run : runs) {
            circuits.computeIfAbsent(run.circuit, circuit -> new ChunkReader(circuit, PAYLOAD_TYPE))
                    .read(datagram.payload(), run.start, run.end, 1000 * datagram.micros(), sink);
        }
    }

    /** Passes on all that it still holds. */
    void finish(InspectionContext context) {
        List.copyOf(suspects.keySet()).forEach(this::acquit);
        if (badDatagrams > 0) {
            context.warn("Osmux datagrams with a chunk that is cut short or of an unknown type: " + badDatagrams);
        }
    }

    /** Names the circuit of a stream that it has made. */
    void describe(InetSocketAddress from, InetSocketAddress to, @Nullable Integer ssrc, Findings findings) {
        if (ssrc != null && flows.containsKey(new Path(from, to))) {
            findings.transport.put("osmux_circuit", ssrc);
        }
    }

    /** Returns how many datagrams it has split. */
    long datagrams() {
        return datagrams;
    }
}
