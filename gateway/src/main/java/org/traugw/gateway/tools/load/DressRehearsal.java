package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.net.Priority;
import org.traugw.gateway.tools.sim.FreePorts;

/**
 * Warms a standby on the very paths that it will take: a whole gateway of its own carries calls over real sockets, and is taken
 * over again and again. All of it is on free ports of loopback, with its own metrics and state directory.
 */
public final class DressRehearsal {
    private static final String CONFIGURATION = """
            http: {listen: '127.0.0.1:%d'}
            mgcp: {listen: '127.0.0.1:%d'}
            signalling: {listen: '127.0.0.1:%d'}
            rtp: {ports: %d-%d}
            threads: 1
            io-uring: %b
            state: {directory: '%s', standby: true}
            tunnels:
              - {line: 0, type: octoi, account: a, timeslots: [2-16], lapd: [1], listen: '127.0.0.1:%d'}
              - {line: 1, type: cesopsn, timeslots: [1-15], listen: '127.0.0.1:%d', peer: '127.0.0.1:%d'}
            """;
    private static final Codec[] CODECS = {Codec.AMR, Codec.EFR, Codec.AMR, Codec.FR};
    private static final int OWN_PORTS = 6;
    private static final int RTP_PORTS = 240;
    private static final int MILLIS_BETWEEN_TAKEOVERS = 300;

    private DressRehearsal() {}

    /** Plays so many takeovers, or until told to stop, at a priority that leaves the processors to the active process. */
    public static void run(boolean ioUring, int takeovers, BooleanSupplier stop)
            throws IOException, InterruptedException {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            // The threads that this one starts inherit its priority, and end with it.
            Priority.lowerThisThread();
            Path directory = Files.createTempDirectory("traugw-rehearsal");
            try {
                play(configure(ioUring, directory), takeovers, stop);
            } finally {
                remove(directory);
            }
            return true;
        });
        new Thread(task, "rehearsal").start();
        try {
            task.get();
        } catch (ExecutionException e) {
            throw new IOException(String.valueOf(e.getCause()), e);
        }
    }

    private static Config configure(boolean ioUring, Path directory) throws IOException {
        int port = FreePorts.block(OWN_PORTS + RTP_PORTS);
        int rtp = port + OWN_PORTS;
        return ConfigFile.parse(CONFIGURATION.formatted(
                port,
                port + 1,
                port + 2,
                rtp,
                rtp + RTP_PORTS - 1,
                ioUring,
                directory.toString().replace("'", "''"),
                port + 3,
                port + 4,
                port + 5));
    }

    private static void play(Config config, int takeovers, BooleanSupplier stop)
            throws IOException, InterruptedException {
        Server server = start(config);
        try (Load load = new Load(config)) {
            List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16);
            load.connect(endpoints);
            for (int i = 0; i < endpoints.size(); i++) {
                load.call(endpoints.get(i), CODECS[i % CODECS.length]);
            }
            load.speak(Integer.MAX_VALUE);
            for (int i = 0; i < takeovers && !stop.getAsBoolean(); i++) {
                Thread.sleep(MILLIS_BETWEEN_TAKEOVERS);
                server.close();
                server = start(config);
            }
        } finally {
            server.close();
        }
    }

    /** Whatever befalls this gateway must not end the process. */
    private static Server start(Config config) throws IOException {
        return Server.start(config, () -> config, status -> {});
    }

    private static void remove(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }
}
