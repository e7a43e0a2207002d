package org.traugw.gateway.control.mgcp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.wire.OsmuxChunk;

/** Osmocom's {@code X-Osmux}. A command has the circuit id that we are to send with, and the answer the one that we receive. */
final class OsmuxParameter {
    /** The code with which osmo-mgw refuses a change of Osmux. */
    private static final int CANNOT_CHANGE = 500;

    private OsmuxParameter() {}

    /** Returns the ids that a command leaves a connection with, or null for RTP. A CRCX has no connection before it. */
    static @Nullable OsmuxIds read(MgcpCommand command, boolean enabled, @Nullable CallSpec before) {
        String value = command.get("X-OSMUX");
        OsmuxIds ids = before == null ? null : before.osmux();
        if (value == null) {
            if (ids != null) {
                throw new MgcpFailure(CANNOT_CHANGE, "a connection with Osmux needs X-Osmux in every MDCX");
            }
            return null;
        } else if (!enabled) {
            throw new MgcpFailure(MgcpFailure.UNKNOWN_EXTENSION, "Osmux needs rtp.osmux in the configuration");
        }
        Integer circuit = circuit(value);
        if (before == null) {
            return OsmuxIds.toward(circuit);
        } else if (ids == null) {
            throw new MgcpFailure(CANNOT_CHANGE, "the connection was created without Osmux");
        } else if (circuit == null || (ids.remoteCircuit() != null && !circuit.equals(ids.remoteCircuit()))) {
            throw new MgcpFailure(CANNOT_CHANGE, "X-Osmux must name the far end's circuit, which cannot change");
        }
        return ids.withRemoteCircuit(circuit);
    }

    private static @Nullable Integer circuit(String value) {
        if (value.equals("*")) {
            return null;
        } else if (!value.matches("\\d{1,3}") || Integer.parseInt(value) >= OsmuxChunk.CIRCUITS) {
            throw new MgcpFailure(MgcpFailure.PROTOCOL_ERROR, "X-Osmux must be 0 to 255, or *");
        }
        return Integer.parseInt(value);
    }

    /** Returns the line for an answer, if the call has Osmux. */
    static List<String> answer(CallSpec call) {
        return call.osmux() == null
                ? List.of()
                : List.of("X-Osmux: " + call.osmux().circuit());
    }
}
