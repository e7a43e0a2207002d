package org.traugw.gateway.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.tools.sim.FreePorts;

/** A gateway's configuration on free loopback ports: one line with timeslots 2 and 3, and MGCP. */
record Loopback(Path config, Http http, int mgcp) {
    private static final int RTP_PORTS = 32;

    /** Writes the file, with further top-level keys. */
    static Loopback write(Path folder, String more) throws IOException {
        int port = FreePorts.block(4 + RTP_PORTS);
        String text = """
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                tunnels: [{line: 1, type: octoi, account: site, timeslots: [2, 3], listen: "127.0.0.1:%d"}]
                rtp: {ports: %d-%d}
                """.formatted(port, port + 1, port + 2, port + 4, port + 3 + RTP_PORTS);
        return new Loopback(Files.writeString(folder.resolve("traugw.yaml"), text + more), new Http(port), port + 1);
    }

    Program start() throws IOException {
        return Program.gateway(config, http);
    }
}
