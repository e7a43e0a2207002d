package org.traugw.bench;

import java.io.IOException;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tools.load.Load;

/** Calls with a simulated BTS, for the benchmarks that need more than a {@link Playback}. */
final class SimulatedCalls {
    private static final int ARRIVAL_MILLIS = 20;

    private SimulatedCalls() {}

    /** Calls arrive one by one, and talk from their first second on. */
    static void setUp(Load load, List<Endpoint> endpoints, Codec codec) throws IOException, InterruptedException {
        load.connect(endpoints);
        for (Endpoint endpoint : endpoints) {
            load.call(endpoint, load.sample(endpoint, codec), PayloadFormat.STANDARD, Integer.MAX_VALUE);
            Thread.sleep(ARRIVAL_MILLIS);
        }
        Thread.sleep(1500);
    }

    /** Has the generator's own code compiled, at the expense of a gateway that is not measured. */
    static void warmGenerator() throws IOException, InterruptedException {
        try (GatewayProcess process = new GatewayProcess("octoi", 2);
                Load load = new Load(process.config)) {
            setUp(load, Load.endpoints(process.config, Rate.KBIT_16), Codec.AMR);
            Thread.sleep(4000);
            load.finish();
        }
    }
}
