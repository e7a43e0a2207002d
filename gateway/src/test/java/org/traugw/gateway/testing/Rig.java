package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.mgcp.MgcpServer;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.journal.JournalKeeper;
import org.traugw.gateway.runtime.journal.Transactions;
import org.traugw.metrics.GatewayMetrics;

/** The real gateway on a simulated network. Its usual ports are those of the constants. */
public final class Rig implements AutoCloseable {
    public static final int TUNNEL = 4000;
    public static final int BTS = 4002;
    public static final int CALL = 5000;
    public static final int MGW = 5002;

    public static final String CLEARMODE = """
            tunnels:
              - {line: 1, type: clearmode, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
            """;

    private static final int AGENT = 2727;

    public final SimulatedNetwork network;
    public final GatewayMetrics metrics = new GatewayMetrics();
    public final Gateway gateway;
    private MgcpServer mgcp;
    private JournalKeeper journal;

    /** It transcodes at once, on the simulated loop. */
    public Rig(String yaml) {
        this(yaml, new SimulatedNetwork());
    }

    /** Makes the successor of another rig, on its network. */
    public Rig(String yaml, SimulatedNetwork network) {
        this(yaml, network, List.of(network));
    }

    /** Deals the lines to these loops, which must run on the network's clock. */
    public Rig(String yaml, SimulatedNetwork network, List<Loop> loops) {
        this(yaml, network, loops, () -> job -> {
            job.run();
            return true;
        });
    }

    public Rig(String yaml, Workers workers) {
        this(yaml, new SimulatedNetwork(), workers);
    }

    private Rig(String yaml, SimulatedNetwork network, Workers workers) {
        this(yaml, network, List.of(network), workers);
    }

    private Rig(String yaml, SimulatedNetwork network, List<Loop> loops, Workers workers) {
        this.network = network;
        try {
            Config config = ConfigFile.parse(yaml);
            gateway = new Gateway(config, loops, workers, metrics);
            gateway.apply(config);
            gateway.follower().start(network.executor());
            if (config.mgcp() != null) {
                mgcp = new MgcpServer(config.mgcp().listen(), gateway, network, Transactions.NONE, metrics);
            }
            if (config.signalling() != null) {
                gateway.serveSignalling(config.signalling().listen(), network);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the section for a call on {@code su16-0}, with further keys in flow style. */
    public static String call(String keys) {
        return "calls: [{endpoint: ds/e1-1/s-2/su16-0, listen: 127.0.0.1:5000, mgw: 127.0.0.1:5002, " + keys + "}]\n";
    }

    /** Resumes the calls of a state directory, and keeps its journal as the server does. */
    public void resume(Path directory) throws IOException {
        journal = JournalKeeper.start(gateway, directory, metrics);
        gateway.follower().start(network.executor());
    }

    /** Does what the server does every second. */
    public void keepHouse() {
        if (journal != null) {
            journal.tick();
        }
        gateway.expireCalls();
        gateway.calls().answerPcmRequests();
        gateway.diagnosis().sample();
    }

    /** Lets time pass, and keeps house after each second. */
    public void runSeconds(int seconds) {
        for (int i = 0; i < seconds; i++) {
            network.run(1000);
            keepHouse();
        }
    }

    /** Sends an MGCP command, with CRLF for each line end, and returns all that it is answered. */
    public String ask(String command) {
        List<byte[]> replies = network.listen(AGENT);
        network.inject(command.replace("\n", "\r\n").getBytes(StandardCharsets.ISO_8859_1), AGENT, 2427);
        network.run(0);
        return replies.stream()
                .map(reply -> new String(reply, StandardCharsets.ISO_8859_1))
                .collect(Collectors.joining());
    }

    public long metric(String name, String... values) {
        return Metrics.sum(metrics.scrape(), name, values);
    }

    public long events(String event) {
        return metric("channel_events_total", event);
    }

    @Override
    public void close() {
        if (metrics.scrape().contains("internal_error")) {
            assertThat(events("internal_error")).as("internal errors").isZero();
        }
        if (mgcp != null) {
            mgcp.close();
        }
        gateway.close();
        if (journal != null) {
            journal.close();
        }
        metrics.close();
    }
}
