package org.traugw.gateway.media.osmux;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.mux.SharedPort;
import org.traugw.gateway.media.mux.SharedPorts;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Loop;
import org.traugw.metrics.GatewayMetrics;

/** The Osmux port of each loop, with its 256 circuits, and the batches that the loop's calls are filling. */
public final class OsmuxPorts {
    private final SharedPorts ports;
    private final int batchFactor;
    private final Map<SharedPort, CircuitTable> tables = new ConcurrentHashMap<>();

    /** Only a loop itself touches its batches. */
    private final Map<Loop, Map<OsmuxBatch.Route, OsmuxBatch>> batches = new ConcurrentHashMap<>();

    /** Binds nothing until its {@link #ports} are opened. */
    public OsmuxPorts(InetSocketAddress first, int batchFactor, GatewayMetrics metrics) {
        this.batchFactor = batchFactor;
        ports = new SharedPorts(
                "osmux", first, (port, data, length, from, now) -> table(port).split(data, length, from, now), metrics);
    }

    public SharedPorts ports() {
        return ports;
    }

    private CircuitTable table(SharedPort port) {
        CircuitTable table = tables.get(port);
        return table != null ? table : tables.computeIfAbsent(port, CircuitTable::new);
    }

    /** Returns the ids for a new call on a loop, or null if its port has no circuit left. They stay free until opened. */
    public @Nullable OsmuxIds choose(Loop loop, @Nullable Integer remoteCircuit) {
        SharedPort port = ports.on(loop);
        int circuit = table(port).choose(remoteCircuit);
        return circuit == CircuitTable.NONE ? null : new OsmuxIds(port.number(), circuit, remoteCircuit);
    }

    /** Tells whether the port is one of these, and the circuit is free. */
    public boolean isFree(OsmuxIds ids) {
        SharedPort port = ports.withNumber(ids.port());
        return port != null && table(port).isFree(ids.circuit());
    }

    /** Puts a session on a free circuit. Call it on the session's loop. */
    public void carry(RtpSession session, OsmuxIds ids) {
        SharedPort port = Objects.requireNonNull(ports.withNumber(ids.port()));
        OsmuxCircuit circuit = new OsmuxCircuit(this, port, ids.circuit(), session);
        session.setCarrier(circuit);
        table(port).set(ids.circuit(), circuit);
    }

    void release(SharedPort port, int circuit) {
        table(port).set(circuit, null);
    }

    int batchFactor() {
        return batchFactor;
    }

    SharedPort on(Loop loop) {
        return ports.on(loop);
    }

    OsmuxBatch join(Loop loop, OsmuxBatch.Route route) {
        OsmuxBatch batch = batchesOf(loop).computeIfAbsent(route, key -> new OsmuxBatch(key, loop, batchFactor));
        batch.join();
        return batch;
    }

    void leave(Loop loop, OsmuxBatch batch, OsmuxCircuit circuit) {
        if (batch.leave(circuit)) {
            batchesOf(loop).remove(batch.route());
        }
    }

    private Map<OsmuxBatch.Route, OsmuxBatch> batchesOf(Loop loop) {
        return batches.computeIfAbsent(loop, key -> new HashMap<>());
    }
}
