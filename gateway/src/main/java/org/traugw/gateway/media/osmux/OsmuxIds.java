package org.traugw.gateway.media.osmux;

import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.OsmuxChunk;

/**
 * What tells a call's chunks from the others'.
 *
 * @param port ours, or 0 until the gateway has chosen it and the circuit
 * @param circuit the id with which we receive
 * @param remoteCircuit the id with which we send, or null until the far end has named it
 */
public record OsmuxIds(int port, int circuit, @Nullable Integer remoteCircuit) {
    public OsmuxIds {
        if (!isCircuit(circuit) || (remoteCircuit != null && !isCircuit(remoteCircuit))) {
            throw new IllegalArgumentException("an Osmux circuit id is 0 to 255");
        }
    }

    private static boolean isCircuit(int id) {
        return id >= 0 && id < OsmuxChunk.CIRCUITS;
    }

    /** Returns those of a call that is yet to be set up. */
    public static OsmuxIds toward(@Nullable Integer remoteCircuit) {
        return new OsmuxIds(0, 0, remoteCircuit);
    }

    /** Tells whether both receive with the same id at the same port. */
    public boolean sharesCircuitWith(@Nullable OsmuxIds other) {
        return other != null && other.port == port && other.circuit == circuit;
    }

    public OsmuxIds withRemoteCircuit(int id) {
        return new OsmuxIds(port, circuit, id);
    }
}
