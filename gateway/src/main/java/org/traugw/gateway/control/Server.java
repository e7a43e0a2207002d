package org.traugw.gateway.control;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigWarnings;
import org.traugw.gateway.control.api.AllowedHosts;
import org.traugw.gateway.control.api.Api;
import org.traugw.gateway.control.api.ReloadReport;
import org.traugw.gateway.control.http.HttpServer;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.control.mgcp.MgcpServer;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.DeferredLoops;
import org.traugw.gateway.net.InternalErrors;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Priority;
import org.traugw.gateway.net.ProcessExit;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.journal.JournalKeeper;
import org.traugw.gateway.runtime.journal.Transactions;
import org.traugw.gateway.runtime.standby.Standby;
import org.traugw.gateway.runtime.statelog.StateLog;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Version;
import org.traugw.metrics.GatewayMetrics;

/** A running traugw. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private static final long CONTROL_STUCK = TimeUnit.SECONDS.toNanos(30);

    private final Supplier<Config> source;
    private final Deque<Runnable> closers = new ConcurrentLinkedDeque<>();
    private final GatewayMetrics metrics = new GatewayMetrics();
    private final Transport media;
    private final @Nullable DeferredLoops deferred;
    private final IntConsumer exit;
    private final Gateway gateway;
    private final ConfigReloader reloader;
    private volatile @Nullable Standby standby;
    private volatile boolean ready;
    private volatile long lastHousekeeping;
    private long drainStart;

    private Server(Supplier<Config> source, Config config, IntConsumer exit) {
        this.source = source;
        this.exit = exit;
        closers.push(metrics::close);
        media = new Transport(
                "media", config.process().threads(), config.process().ioUring());
        closers.push(media::close);
        deferred = config.process().standby() ? new DeferredLoops(media.loops()) : null;
        gateway = new Gateway(config, deferred == null ? media.loops() : deferred, metrics);
        closers.push(gateway::close);
        reloader = new ConfigReloader(gateway, metrics);
    }

    public static Server start(Config config) throws IOException {
        return start(config, () -> config);
    }

    public static Server start(Config config, Supplier<Config> source) throws IOException {
        return start(config, source, ProcessExit::now);
    }

    /**
     * Returns once every socket is bound, or it is standing by.
     *
     * @param source is asked at each reload
     * @param exit ends the process at once, which is how it gives way to a standby
     */
    public static Server start(Config config, Supplier<Config> source, IntConsumer exit) throws IOException {
        Server server = new Server(source, config, exit);
        try {
            server.open(config);
            return server;
        } catch (IOException | RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private void open(Config config) throws IOException {
        metrics.addSystem();
        metrics.gauge("draining", "1 from SIGTERM on", () -> gateway.calls().isDraining() ? 1 : 0);
        metrics.gauge("info", "Always 1", () -> 1, "version", Version.NUMBER, "transport", Transport.name());
        metrics.counter("internal.errors", "Bugs and errors of the JVM that were caught", InternalErrors::count);
        metrics.gauge(
                "io.uring",
                "1 if the media loops use io_uring",
                () -> media.ringObstacle().isEmpty() ? 1 : 0);
        media.ringObstacle().ifPresent(why -> LOG.info("running without io_uring: {}", why));
        ConfigWarnings.of(config).forEach(LOG::warn);
        HostChecks.warnings(config).forEach(LOG::warn);
        if (deferred != null) {
            HostChecks.requireServerAddresses(config);
        }
        String role = "1 for the role that the process has";
        metrics.gauge("role", role, () -> deferred == null ? 1 : 0, "role", "single");
        metrics.gauge("role", role, () -> deferred == null ? 0 : 1, "role", "active");
        metrics.gauge("standbys", "Warm processes that wait to take over", this::standbys);
        gateway.calls().keepRecords(deferred == null);
        gateway.apply(config);

        // The state directory's lock is given up last, when the ports are free for the next process.
        Path state = config.process().state();
        if (state == null) {
            serve(null);
        } else if (deferred == null) {
            JournalKeeper journal = JournalKeeper.start(gateway, state, metrics);
            closers.addLast(journal::close);
            serve(journal);
        } else {
            Standby waiting = new Standby(gateway, deferred, state, new StandbyHost(), metrics);
            closers.addLast(waiting::close);
            standby = waiting;
            waiting.start();
        }
    }

    private void serve(@Nullable JournalKeeper journal) throws IOException {
        Config config = gateway.config();

        Transport control = new Transport("control", 1);
        closers.push(control::close);
        Loop loop = control.loops().get(0);
        gateway.follower().start(loop.executor());
        Loops.repeat(loop, 1000, "the expiry of calls", this::keepHouse);

        Loops.repeat(
                loop,
                StateLog.PERIOD_MILLIS,
                "the log of changes",
                () -> gateway.stateLog().write(loop.now()));
        if (journal != null) {
            Loops.repeat(loop, 1000, "the journal", journal::tick);
        }
        Loops.repeat(startBackgroundLoop("diagnosis"), 1000, "the diagnosis", gateway.diagnosis()::sample);
        Config.Mgcp mgcp = config.mgcp();
        if (mgcp != null) {
            Transactions transactions = journal != null && deferred != null ? journal : Transactions.NONE;
            Loops.call(loop, () -> new MgcpServer(mgcp.listen(), gateway, loop, transactions, metrics));
            LOG.info("MGCP is at {}", Addresses.format(mgcp.listen()));
        }
        if (config.signalling() != null) {
            serveSignalling(config.signalling().listen());
        }
        lastHousekeeping = System.nanoTime();
        serveHttp(config.http(), startBackgroundLoop("reads").executor());
        ready = true;
        LOG.info("traugw {} is ready on {}: {}", Version.NUMBER, Transport.name(), config.summary());
    }

    /** Returns a loop for what only looks at the calls, which gives way to those that carry them. */
    private Loop startBackgroundLoop(String name) {
        Transport transport = new Transport(name, 1);
        closers.push(transport::close);
        Loop loop = transport.loops().get(0);
        loop.executor().execute(Priority::backgroundThisThread);
        return loop;
    }

    private void keepHouse() {
        gateway.expireCalls();
        gateway.calls().answerPcmRequests();
        lastHousekeeping = System.nanoTime();
    }

    /** The loop that answers MGCP may wait for a reload, so it is given longer than a media loop. */
    boolean isAlive() {
        return gateway.isAlive() && (!ready || System.nanoTime() - lastHousekeeping < CONTROL_STUCK);
    }

    private int standbys() {
        Standby role = standby;
        return role == null ? 0 : role.standbys();
    }

    boolean isDraining() {
        return gateway.calls().isDraining();
    }

    /** Returns the word that probes and systemd are given. */
    String state() {
        return isStandingBy() ? "standby" : isDraining() ? "draining" : "active";
    }

    private void serveSignalling(InetSocketAddress listen) throws IOException {
        Transport transport = new Transport("signalling", 1);
        closers.push(transport::close);
        Loop loop = transport.loops().get(0);
        Loops.call(loop, () -> gateway.serveSignalling(listen, loop));
        LOG.info("signalling is at {}", Addresses.format(listen));
    }

    private void serveHttp(Config.Http http, Executor reads) throws IOException {
        Router router = new Router(
                        new AllowedHosts(() -> gateway.config().http().hosts()))
                .add("GET", "/metrics", request -> Response.of(200, GatewayMetrics.CONTENT_TYPE, metrics.scrape()))
                .add("GET", "/healthz", request -> probe(isAlive(), "ok", "an event loop is stuck"))
                .add(
                        "GET",
                        "/readyz",
                        request -> probe(ready && !gateway.calls().isDraining(), "ready", "starting or draining"));
        StatusPage.install(router);
        Api.install(router, gateway, new ApiHost());
        try {
            HttpServer server = new HttpServer(http.listen(), router, reads);
            closers.push(server::close);
            LOG.info("HTTP is at http://{}/", Addresses.format(http.listen()));
        } catch (IOException e) {
            if (http.explicit()) {
                throw e;
            }
            LOG.warn("running without HTTP: {}; set http.listen", e.getMessage());
        }
    }

    private static Response probe(boolean good, String yes, String no) {
        return good ? Response.text(200, yes) : Response.text(503, no);
    }

    /** Loads the configuration again and applies it. If that fails, the running one stays in force. */
    public ReloadReport reload() throws IOException {
        return reloader.reload(source);
    }

    ConfigReloader reloader() {
        return reloader;
    }

    public boolean hasCalls() {
        return !gateway.config().calls().isEmpty() || gateway.calls().transientCalls() > 0;
    }

    /** Tells whether it is only waiting to take over. */
    public boolean isStandingBy() {
        Standby role = standby;
        return role != null && !role.isActive();
    }

    /** Tells whether it has yet to get either the pair's address or the other node's calls. */
    boolean isCatchingUp() {
        Standby role = standby;
        return role != null && !role.isReady();
    }

    /** Ends the process if a standby waits, which then has the calls. Otherwise it returns. */
    public void handOver() throws InterruptedException {
        Standby role = standby;
        if (role != null) {
            role.handOver();
        }
    }

    /** Turns unready and refuses new calls, while it goes on carrying and releasing those that it has. */
    public synchronized void drain() {
        if (!gateway.calls().isDraining()) {
            drainStart = System.nanoTime();
            gateway.calls().drain();
            LOG.info(
                    "draining: waiting up to {} s for {} calls to end",
                    gateway.config().process().drainSeconds(),
                    gateway.calls().transientCalls());
        }
    }

    /** Tells whether a drain is over, because the last call has ended or the time is up. */
    public synchronized boolean isDrained() {
        long limit = TimeUnit.SECONDS.toNanos(gateway.config().process().drainSeconds());
        return gateway.calls().isDraining()
                && (gateway.calls().transientCalls() == 0 || System.nanoTime() - drainStart >= limit);
    }

    @Override
    public synchronized void close() {
        Optional.ofNullable(standby).ifPresent(Standby::stop);
        ready = false;
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }

    private final class ApiHost implements Api.Host {
        @Override
        public ReloadReport reload(boolean dryRun) throws IOException {
            return dryRun ? reloader.preview(source) : Server.this.reload();
        }

        @Override
        public @Nullable String reloadFailure() {
            return reloader.failure();
        }

        @Override
        public int standbys() {
            return Server.this.standbys();
        }
    }

    private final class StandbyHost implements Standby.Host {
        @Override
        public void serve(JournalKeeper journal) throws IOException {
            Server.this.serve(journal);
        }

        @Override
        public void reload() {
            try {
                Server.this.reload();
            } catch (IOException | InputException e) {
                // The reloader has logged why, and the standby waits on as it was.
            }
        }

        @Override
        public void exit(int status) {
            exit.accept(status);
        }
    }
}
