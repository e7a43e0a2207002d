package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.osmux.ChunkReader;
import org.traugw.gateway.tools.inspect.Suspects.Path;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * Finds the flows of Osmux, and passes each circuit on as the RTP that the gateway would make of it, with the circuit id for its
 * SSRC. A flow is known by two datagrams of nothing but chunks, in which one circuit has different sequence numbers.
 */
final class OsmuxSplitter {
    private static final int MAX_FLOWS = 256;
    private static final int PAYLOAD_TYPE = PayloadTypes.of(Codec.AMR, PayloadFormat.OCTET_ALIGNED);

    /** The chunks in a row that a datagram has of one circuit, and the last number of those that are no dummies. */
    private record Run(
            int circuit, int start, int end, @Nullable Integer sequence) {}

    private static final class ChunkNumbers implements Suspects.Numbering<Run> {
        /** By circuit. */
        private final Map<Integer, Integer> sequences = new HashMap<>();

        @Override
        public boolean goesOn(byte[] data, List<Run> runs) {
            boolean any = false;
            for (Run run : runs) {
                if (run.sequence != null) {
                    Integer before = sequences.put(run.circuit, run.sequence);
                    any |= before != null && !before.equals(run.sequence);
                }
            }
            return any;
        }
    }

    private final Consumer<Datagram> next;
    private final Map<Path, Map<Integer, ChunkReader>> flows = new HashMap<>();
    private final Suspects<Run> suspects;
    private long datagrams;
    private long badDatagrams;

    OsmuxSplitter(Consumer<Datagram> next) {
        this.next = next;
        suspects = new Suspects<>(ChunkNumbers::new, next);
    }

    void accept(Datagram datagram) {
        Path path = Path.of(datagram);
        if (flows.containsKey(path)) {
            split(path, datagram);
            return;
        }
        List<Run> runs = runs(datagram.payload());
        if (!areAll(runs, datagram) || flows.size() == MAX_FLOWS) {
            suspects.pass(datagram);
        } else {
            suspects.hold(datagram, runs).forEach(proved -> split(path, proved));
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

    private void split(Path path, Datagram datagram) {
        List<Run> runs = runs(datagram.payload());
        datagrams++;
        badDatagrams += areAll(runs, datagram) ? 0 : 1;
        ChunkReader.Sink sink = (packet, length, arrival) -> next.accept(
                new Datagram(Math.max(0, arrival / 1000), path.from(), path.to(), Arrays.copyOf(packet, length)));
        Map<Integer, ChunkReader> circuits = flows.computeIfAbsent(path, unused -> new HashMap<>());
        for (Run run : runs) {
            circuits.computeIfAbsent(run.circuit, circuit -> new ChunkReader(circuit, PAYLOAD_TYPE))
                    .read(datagram.payload(), run.start, run.end, 1000 * datagram.micros(), sink);
        }
    }

    /** Passes on all that it still holds. */
    void finish(InspectionContext context) {
        suspects.acquitAll();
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
