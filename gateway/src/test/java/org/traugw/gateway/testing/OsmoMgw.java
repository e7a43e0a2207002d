package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.traugw.gateway.tools.sim.FreePorts;

/** A real osmo-mgw on loopback, whose endpoints bridge two connections each. */
public final class OsmoMgw implements AutoCloseable {
    private final Process process;
    private final Udp agent;
    private final int port;
    private int transaction;

    public OsmoMgw(Path folder) throws IOException {
        this(folder, 0);
    }

    /** Starts one that has Osmux with this batch factor, or with 0 has none. */
    public OsmoMgw(Path folder, int batchFactor) throws IOException {
        String program = Outside.program("osmo-mgw").toString();
        port = FreePorts.block(12);
        // Its console and control ports are fixed, so they get a loopback address that nothing else has.
        String own = "127.9.%d.%d".formatted(port >> 8, port & 0xff);
        String osmux = batchFactor == 0
                ? ""
                : " osmux on%n osmux bind-ip 127.0.0.1%n osmux port %d%n osmux batch-factor %d%n"
                        .formatted(port + 1, batchFactor);
        Path config = Files.writeString(
                folder.resolve("osmo-mgw.cfg"), """
                log stderr
                 logging filter all 1
                 logging level set-all notice
                line vty
                 bind %s
                ctrl
                 bind %s
                mgcp
                 bind ip 127.0.0.1
                 bind port %d
                 rtp port-range %d %d
                 rtp bind-ip 127.0.0.1
                 number endpoints 2
                """.formatted(own, own, port, port + 2, port + 11) + osmux);
        Path log = folder.resolve("osmo-mgw.log");
        agent = new Udp("127.0.0.1", 0);
        process = new ProcessBuilder(program, "-c", config.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await().atMost(Duration.ofSeconds(20))
                    .untilAsserted(() -> assertThat(log).content().contains("Configured for MGCP"));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Makes a connection to a port on loopback, and returns the address to send to. */
    public InetSocketAddress connect(int remotePort, int payloadType, String rtpmap, String fmtp) {
        return connect(1, remotePort, payloadType, rtpmap, fmtp);
    }

    /** Does so on one of its two endpoints. */
    public InetSocketAddress connect(int endpoint, int remotePort, int payloadType, String rtpmap, String fmtp) {
        String media = payloadType + "\na=rtpmap:" + payloadType + " " + rtpmap
                + (fmtp.isEmpty() ? "" : "\na=fmtp:" + payloadType + " " + fmtp);
        String reply = agent.ask(Mgcp.crcx(++transaction, "rtpbridge/" + endpoint, remotePort, media), port);
        return FreePorts.at(Mgcp.port(reply));
    }

    /** Sends a command for an endpoint with the lines that follow its call id, and returns the reply. */
    public String ask(String verb, int endpoint, String lines) {
        return agent.ask(
                verb + " " + ++transaction + " rtpbridge/" + endpoint + "@mgw MGCP 1.0\nC: 1a\n" + lines, port);
    }

    @Override
    public void close() {
        agent.close();
        process.destroyForcibly().onExit().join();
    }
}
