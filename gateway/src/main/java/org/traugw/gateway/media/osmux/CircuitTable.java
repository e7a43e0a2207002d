package org.traugw.gateway.media.osmux;

import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.mux.Drop;
import org.traugw.gateway.media.mux.SharedPort;
import org.traugw.gateway.wire.OsmuxChunk;

/** The circuits of one port. The port's loop splits datagrams among them, and one other thread at a time may choose ids. */
final class CircuitTable {
    static final int NONE = -1;

    private final SharedPort port;
    private final AtomicReferenceArray<@Nullable OsmuxCircuit> circuits =
            new AtomicReferenceArray<>(OsmuxChunk.CIRCUITS);
    private final OsmuxChunk chunk = new OsmuxChunk();
    private int turn;

    CircuitTable(SharedPort port) {
        this.port = port;
    }

    /**
     * Returns a free id, or {@link #NONE}. It is the far end's own if possible, as osmo-mgw 1.10 has one id for both
     * directions. Otherwise they take turns, so that an old call's stragglers miss the next.
     */
    int choose(@Nullable Integer wanted) {
        if (wanted != null && isFree(wanted)) {
            return wanted;
        }
        for (int i = 0; i < OsmuxChunk.CIRCUITS; i++) {
            int id = turn;
            turn = (turn + 1) % OsmuxChunk.CIRCUITS;
            if (isFree(id)) {
                return id;
            }
        }
        return NONE;
    }

    boolean isFree(int id) {
        return circuits.get(id) == null;
    }

    void set(int id, @Nullable OsmuxCircuit circuit) {
        circuits.set(id, circuit);
    }

    /** Gives each call its chunks. Those in a row go together, since the last tells how long the first has waited. */
    void split(byte[] data, int length, InetSocketAddress from, long now) {
        int start = 0;
        int at = 0;
        int circuit = 0;
        OsmuxChunk.Form form;
        while ((form = chunk.wrap(data, at, length)) == OsmuxChunk.Form.SOUND) {
            if (at > start && (chunk.circuit() != circuit || chunk.end() - start > SharedPort.MAX_ENTRY)) {
                port.deliver(circuits.get(circuit), data, start, at - start, from, now);
                start = at;
            }
            circuit = chunk.circuit();
            at = chunk.end();
        }
        if (at > start) {
            port.deliver(circuits.get(circuit), data, start, at - start, from, now);
        }
        if (at < length || length == 0) {
            port.drop(form == OsmuxChunk.Form.CUT ? Drop.TRUNCATED : Drop.MALFORMED);
        }
    }
}
