package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.HeapBudget;
import org.traugw.gateway.control.ConfigWatcher;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.control.ServiceReporter;
import org.traugw.gateway.control.StatusFile;
import org.traugw.gateway.net.Descriptors;
import org.traugw.gateway.net.ProcessExit;
import org.traugw.gateway.runtime.journal.Journal;
import org.traugw.gateway.runtime.standby.Standby;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.load.FirstUse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description =
                "Runs the gateway. SIGHUP reloads the configuration, SIGTERM hands over to a standby or else drains, "
                        + "and SIGINT or a second SIGTERM stops at once.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

    @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
    private Path file;

    @Option(
            names = "--status-file",
            paramLabel = "FILE",
            description =
                    "For probes: holds 'standby', 'active' or 'draining' once it is ready, and is touched while it lives.")
    private @Nullable Path statusFile;

    @Option(
            names = "--standby",
            paramLabel = "DIR",
            description = "Sets state.standby, whatever CONFIG says. DIR is the state.directory, unless it names one.")
    private @Nullable Path standby;

    @Override
    public Integer call() throws IOException, InterruptedException {
        BlockingQueue<String> signals = new LinkedBlockingQueue<>(16);
        List<String> warnings = Stream.of(
                        listen("HUP", signals, "use 'traugw reload'"),
                        listen("TERM", signals, "the gateway cannot be drained"),
                        listen("INT", signals, "to stop at once, send SIGTERM twice"))
                .flatMap(Optional::stream)
                .toList();

        StatusFile status = statusFile == null ? null : new StatusFile(statusFile);
        ConfigWatcher watcher = new ConfigWatcher(file);
        Config config = load();
        HeapBudget.require(config);
        Logging.start(config.process().log());
        LOG.info("running on {}", Jvm.describe());
        warnings.forEach(LOG::warn);
        Descriptors.reserve();

        // Calls that wait to resume come before any warming up: their BTS does not wait long.
        Path state = config.process().state();
        BooleanSupplier anotherIsActive = () -> Standby.wouldWait(config);
        boolean waiting = anotherIsActive.getAsBoolean();
        boolean resuming = state != null && !waiting && Journal.hasCalls(state);
        WarmUp warmUp = new WarmUp(config);

        if (waiting) {
            warmUp.beforeStandingBy(() ->
                    signals.stream().anyMatch(signal -> !signal.equals("HUP")) || !anotherIsActive.getAsBoolean());
        } else if (!resuming) {
            FirstUse.run(config);
        }
        try (watcher;
                status;
                warmUp;
                ServiceReporter systemd = new ServiceReporter();
                Server server = Server.start(config, this::load, RunCommand::exit)) {
            if (resuming) {
                FirstUse.run(config);
            } else if (!waiting) {
                warmUp.beside(server);
            }
            boolean draining = false;
            while (!server.isDrained()) {
                if (status != null) {
                    status.update(server);
                }
                systemd.update(server, System.nanoTime());
                watcher.poll(server, System.nanoTime());
                String signal = signals.poll(100, TimeUnit.MILLISECONDS);
                if (draining || (signal != null && !"HUP".equals(signal))) {
                    server.handOver();
                }
                if ("HUP".equals(signal)) {
                    reload(server);
                } else if ("TERM".equals(signal) && !draining && !server.isStandingBy()) {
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

    private Config load() {
        Config config = ConfigFile.load(file);
        return standby == null ? config : config.withStandby(standby);
    }

    private static Optional<String> listen(String name, BlockingQueue<String> signals, String advice) {
        return Signals.on(name, () -> signals.offer(name)).map(warning -> warning + "; " + advice);
    }

    private static void exit(int status) {
        Logging.flush();
        ProcessExit.now(status);
    }

    private static void reload(Server server) {
        try {
            server.reload();
        } catch (IOException | InputException e) {
            // The server has logged why, and runs on as it was.
        }
    }
}
