package org.traugw.gateway.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.HeapBudget;
import org.traugw.gateway.control.ConfigWatcher;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.runtime.journal.Journal;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.load.FirstUse;
import org.traugw.gateway.tools.load.Rehearsal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Runs the gateway. SIGHUP reloads the configuration, SIGTERM drains, "
                + "and SIGINT or a second SIGTERM stops at once.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

    /** With fewer, even the interpreter keeps up. */
    private static final int BUSY_TIMESLOTS = 16;

    private static final int REHEARSE_UNTIL_MILLIS = 1800;

    @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
    private Path file;

    @Override
    public Integer call() throws IOException, InterruptedException {
        BlockingQueue<String> signals = new LinkedBlockingQueue<>(16);
        List<String> warnings = Stream.of(
                        listen("HUP", signals, "use 'traugw reload'"),
                        listen("TERM", signals, "the gateway cannot be drained"),
                        listen("INT", signals, "to stop at once, send SIGTERM twice"))
                .flatMap(Optional::stream)
                .toList();

        ConfigWatcher watcher = new ConfigWatcher(file);
        Config config = ConfigFile.load(file);
        HeapBudget.require(config);
        // Calls that wait to resume come before any warming up: their BTS does not wait long.
        Path state = config.process().state();
        boolean resuming = state != null && Journal.hasCalls(state);
        if (!resuming) {
            warmUp(config);
        }
        Logging.start(config.process().log());
        LOG.info("running on {}", Jvm.describe());
        warnings.forEach(LOG::warn);
        try (watcher;
                Server server = Server.start(config, () -> ConfigFile.load(file))) {
            if (resuming) {
                FirstUse.run(config);
            }
            boolean draining = false;
            while (!server.isDrained()) {
                watcher.poll(server, System.nanoTime());
                String signal = signals.poll(100, TimeUnit.MILLISECONDS);
                if ("HUP".equals(signal)) {
                    reload(server);
                } else if ("TERM".equals(signal) && !draining) {
                    draining = true;
                    server.drain();
                } else if (signal != null) {
                    LOG.info("stopping at once, on SIG{}", signal);
                    break;
                }
            }
        } finally {
            Logging.flush();
        }
        return 0;
    }

    private static Optional<String> listen(String name, BlockingQueue<String> signals, String advice) {
        return Signals.on(name, () -> signals.offer(name)).map(warning -> warning + "; " + advice);
    }

    private static void warmUp(Config config) throws IOException {
        FirstUse.run(config);
        int timeslots = config.tunnels().stream()
                .mapToInt(tunnel -> tunnel.bts().timeslots().size())
                .sum();
        if (timeslots >= BUSY_TIMESLOTS) {
            RuntimeMXBean jvm = ManagementFactory.getRuntimeMXBean();
            Rehearsal.run(() -> jvm.getUptime() > REHEARSE_UNTIL_MILLIS);
        }
    }

    private static void reload(Server server) {
        try {
            server.reload();
        } catch (IOException | InputException e) {
            // The server has logged why, and runs on as it was.
        }
    }
}
