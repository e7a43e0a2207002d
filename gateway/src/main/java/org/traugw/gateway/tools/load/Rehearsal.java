package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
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
 * Warms the process on the very paths that it will take: a whole gateway of its own carries calls over real sockets, and is taken
 * over several times. That gateway has a loopback address, metrics and a state directory of its own, and runs at a priority
 * that leaves the processors to real calls.
 */
public final class Rehearsal implements AutoCloseable {
    private static final String CONFIGURATION = """
            http: {listen: '%1$s:%2$d'}
            mgcp: {listen: '%1$s:%3$d'}
            signalling: {listen: '%1$s:%4$d'}
            rtp: {address: %1$s, ports: %8$d-%9$d%14$s}
            threads: 1
            io-uring: %10$b
            state: {directory: '%11$s', standby: true}
            tunnels:
              - {line: 0, type: octoi, account: a, timeslots: [2-16], lapd: [1], listen: '%1$s:%5$d'}
              - {line: 1, type: cesopsn, timeslots: [1-10], listen: '%1$s:%6$d', peer: '%1$s:%7$d'}
              - {line: 2, type: satop, timeslots: [1-5], listen: '%1$s:%12$d', peer: '%1$s:%13$d'}
            """;
    private static final Codec[] CODECS = {Codec.AMR, Codec.EFR, Codec.AMR, Codec.FR};
    private static final int OWN_PORTS = 8;
    private static final int RTP_PORTS = 242;
    private static final int ROUND_MILLIS = 300;

    /** Enough to get the takeover compiled. More would keep the optimising compiler from the media path. */
    private static final int TAKEOVERS = 5;

    private static final int STOPS_WITHIN_MILLIS = 20;

    private final boolean multiplex;
    private final BooleanSupplier stop;
    private final CompletableFuture<Long> frames = new CompletableFuture<>();
    private volatile boolean closed;

    /**
     * Starts to play so many rounds, or until told to stop. Each of the first few rounds ends in a takeover. With
     * {@code multiplex}, half of the calls are multiplexed.
     */
    public Rehearsal(boolean ioUring, boolean multiplex, int rounds, BooleanSupplier stop) {
        this.multiplex = multiplex;
        this.stop = () -> closed || stop.getAsBoolean();
        new Thread(() -> run(ioUring, rounds), "rehearsal").start();
    }

    /** Gives the number of frames that arrived intact, once all sockets and files are gone. */
    public CompletionStage<Long> outcome() {
        return frames;
    }

    private void run(boolean ioUring, int rounds) {

        // The threads that this one starts inherit its priority, and end with it.
        Priority.idleThisThread();
        try {
            frames.complete(playInNewDirectory(ioUring, rounds));
        } catch (Throwable e) {
            frames.completeExceptionally(e);
        }
    }

    private long playInNewDirectory(boolean ioUring, int rounds) throws IOException, InterruptedException {
        Path directory = Files.createTempDirectory("traugw-rehearsal");
        MakeBelieve.begin();
        try {
            return play(configure(ioUring, directory), rounds);
        } finally {
            MakeBelieve.end();
            remove(directory);
        }
    }

    /** Linux has all of 127.0.0.0/8, so there is an address that neither the real gateway nor any of its peers uses. */
    private Config configure(boolean ioUring, Path directory) throws IOException {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        String host = "127.%d.%d.%d".formatted(random.nextInt(128, 255), random.nextInt(256), random.nextInt(1, 255));
        int port = FreePorts.block(InetAddress.getByName(host), OWN_PORTS + RTP_PORTS);
        int rtp = port + OWN_PORTS;
        return ConfigFile.parse(CONFIGURATION.formatted(
                host,
                port,
                port + 1,
                port + 2,
                port + 3,
                port + 4,
                port + 5,
                rtp,
                rtp + RTP_PORTS - 1,
                ioUring,
                directory.toString().replace("'", "''"),
                port + 6,
                port + 7,
                multiplex ? ", multiplex: {port: " + rtp + "}" : ""));
    }

    private long play(Config config, int rounds) throws IOException, InterruptedException {
        Server server = start(config);
        try (Load load = new Load(config)) {
            List<Endpoint> endpoints = Load.endpoints(config, Rate.KBIT_16);
            load.connect(endpoints);
            for (int i = 0; i < endpoints.size() && !stop.getAsBoolean(); i++) {
                if (multiplex && i == endpoints.size() / 2) {
                    load.multiplex();
                }
                load.call(endpoints.get(i), CODECS[i % CODECS.length]);
            }
            load.speak(Integer.MAX_VALUE);
            for (int i = 0; i < rounds && talkForAWhile(); i++) {
                if (i < TAKEOVERS) {
                    server.close();
                    server = start(config);
                }
            }
            Load.Result result = load.result();
            return result.uplinkIntact() + result.downlinkIntact();
        } finally {
            server.close();
        }
    }

    /** Returns false if it was told to stop. */
    private boolean talkForAWhile() throws InterruptedException {
        for (int left = ROUND_MILLIS; left > 0 && !stop.getAsBoolean(); left -= STOPS_WITHIN_MILLIS) {
            Thread.sleep(STOPS_WITHIN_MILLIS);
        }
        return !stop.getAsBoolean();
    }

    /** Stops it, and waits until it has cleared up. */
    @Override
    public void close() {
        closed = true;
        frames.exceptionally(failure -> 0L).join();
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
