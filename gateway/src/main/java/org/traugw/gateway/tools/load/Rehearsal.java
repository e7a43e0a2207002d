package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.tools.sim.Samples;

/** Runs the usual calls through a gateway of its own, flat out, so that the first real ones meet compiled code. */
public final class Rehearsal {
    private static final String CONFIGURATION = """
            rtp: {ports: 1000-1999}
            tunnels:
              - {line: 0, type: octoi, account: a, timeslots: [1-3], listen: '127.0.0.1:1'}
              - {line: 1, type: cesopsn, timeslots: [1], listen: '127.0.0.1:2', peer: '127.0.0.1:3'}
            """;
    private static final Codec[] CODECS = {Codec.AMR, Codec.EFR, Codec.AMR, Codec.FR};
    private static final int FRAMES = 3000;

    private Rehearsal() {}

    /** Plays a minute of calls, or until told to stop, and returns how many frames arrived intact. */
    public static long run(BooleanSupplier stop) throws IOException {
        Config config = ConfigFile.parse(CONFIGURATION);
        List<LoadCall> calls = new ArrayList<>();
        try (MemoryNetwork network = new MemoryNetwork(config)) {
            for (Endpoint endpoint : Load.endpoints(config, Rate.KBIT_16)) {
                calls.add(network.call(
                        endpoint, Samples.of(CODECS[calls.size() % CODECS.length]), PayloadFormat.STANDARD));
            }
            for (int frame = 0; frame < FRAMES && !stop.getAsBoolean(); frame++) {
                network.run(Pacer.PERIOD);
            }
        }
        return calls.stream()
                .mapToLong(call -> call.uplink.intact() + call.downlink.intact())
                .sum();
    }
}
