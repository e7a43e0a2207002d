package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.OamExchange;
import org.traugw.gateway.abis.signalling.SignallingServer;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.media.transcode.WorkerPool;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.runtime.handover.CallFollower;
import org.traugw.gateway.runtime.history.CallHistory;
import org.traugw.gateway.runtime.statelog.StateLog;
import org.traugw.metrics.GatewayMetrics;

/**
 * The media side of the gateway, as its controllers see it. One lock orders all their requests; the media loops never
 * take it.
 */
public final class Gateway implements AutoCloseable {
    private final StateLog stateLog = new StateLog(line -> config().lineName(line));
    private final Lines lines;
    private final Carriers carriers;
    private final Calls calls;
    private final CallFollower follower;
    private final CallHistory history;
    private final Diagnosis diagnosis;
    private final Overview overview;
    private final Workers workers;
    private final GatewayMetrics metrics;

    private volatile Config config;
    private boolean applied;

    /** Binds nothing until {@link #apply}. */
    public Gateway(Config config, List<Loop> loops, GatewayMetrics metrics) {
        this(config, loops, new WorkerPool(config.transcoding().threads()), metrics);
    }

    public Gateway(Config config, List<Loop> loops, Workers workers, GatewayMetrics metrics) {
        this.config = config;
        this.workers = workers;
        this.metrics = metrics;
        lines = new Lines(loops, stateLog, metrics);
        carriers = new Carriers(config, metrics);
        history = new CallHistory(config.history(), metrics);
        calls = new Calls(this, lines, carriers, config, workers, history, metrics);
        follower = new CallFollower(this, new CallSwitchboard(this, calls, metrics));
        diagnosis = new Diagnosis(this, lines, calls.table());
        overview = new Overview(this, lines, calls.table());
    }

    /** Says what {@link #apply} would do, and fails where that would, as far as can be told without changing anything. */
    public synchronized Changes preview(Config next) throws IOException {
        ReloadPlan plan = new ReloadPlan(lines.tunnels(), calls.all(), next);
        tryNewPorts(plan);
        return plan.describe(config);
    }

    /**
     * Makes the tunnels and fixed calls those of a configuration, touching only what differs. If a socket cannot be
     * bound, what was running stays.
     */
    public synchronized Changes apply(Config next) throws IOException {
        Config previous = config;
        Changes changes = preview(next);
        lines.startLoops(
                next.tunnels().stream().map(TunnelConfig::line).distinct().count());
        carriers.open(
                lines.timers().stream().map(LoopTimer::loop).toList(),
                next.rtp().options().dscp());
        for (Config.FixedCall call : next.calls()) {
            if (call.spec().media().format().isPcm()) {
                workers.prepare();
            }
        }
        try {
            change(next);
        } catch (IOException e) {
            // Another process has taken a port since it was tried.
            if (applied) {
                change(previous);
            }
            throw e;
        }
        applied = true;
        return changes;
    }

    /** Finds a port that is taken before anything has been torn down for it. */
    private void tryNewPorts(ReloadPlan plan) throws IOException {
        List<InetSocketAddress> freed = plan.freedPorts();
        Loop loop = lines.timers().get(0).loop();
        for (InetSocketAddress wanted : plan.newPorts()) {
            if (!freed.contains(wanted)) {
                // Where we are in our own way, only the host can be tried.
                InetSocketAddress address = freed.stream().anyMatch(own -> Addresses.clash(own, wanted))
                        ? new InetSocketAddress(wanted.getAddress(), 0)
                        : wanted;
                Loops.call(loop, () -> {
                    loop.bind(address, SocketProfile.rtp(0), (data, length, from, now) -> {})
                            .close();
                    return true;
                });
            }
        }
    }

    private void change(Config next) throws IOException {
        ReloadPlan plan = new ReloadPlan(lines.tunnels(), calls.all(), next);
        calls.endAll(plan::ends, EndReason.RECONFIGURED);
        plan.regroupings().forEach(call -> calls.regroupFixed(call.id(), call.meanwhile()));
        lines.apply(next.tunnels(), next.speech());
        follower.configure(next.tunnels());
        lines.all().forEach(line -> line.signalling().listen(follower.listener(line.number())));
        calls.configure(next);
        history.configure(next.history());
        plan.regroupings().forEach(call -> calls.regroupFixed(call.id(), call.next()));
        calls.createFixed(plan.newCalls());
        config = next;
    }

    /** Returns the configuration last applied. */
    public Config config() {
        return config;
    }

    public StateLog stateLog() {
        return stateLog;
    }

    public Calls calls() {
        return calls;
    }

    public CallFollower follower() {
        return follower;
    }

    public Overview overview() {
        return overview;
    }

    public CallHistory history() {
        return history;
    }

    public Diagnosis diagnosis() {
        return diagnosis;
    }

    /** Opens {@code signalling.listen} on a loop that carries no media. Call it on that loop. */
    public SignallingServer serveSignalling(InetSocketAddress listen, Loop loop) throws IOException {
        return new SignallingServer(listen, this::signallingPeers, lines::signalling, loop, metrics);
    }

    private List<Subnet> signallingPeers() {
        Config.Signalling signalling = config.signalling();
        return signalling == null ? List.of() : signalling.allowed();
    }

    /** Frees the calls that nobody has released. Call it every second. */
    public synchronized void expireCalls() {

        int seconds = config.rtp().timeoutSeconds();
        if (seconds > 0) {
            calls.expire(TimeUnit.SECONDS.toNanos(seconds));
        }
    }

    public synchronized boolean hasEndpoint(Endpoint endpoint) {
        return lines.endpoints().contains(endpoint);
    }

    public synchronized List<Endpoint> endpoints() {
        return lines.endpoints().stream().sorted().toList();
    }

    public synchronized List<Status.LineState> lines() {
        return lines.all().stream()
                .map(line -> Loops.get(line.loop(), line::status))
                .toList();
    }

    /** Has a line take new calls or refuse them. Those that it has go on. */
    public synchronized Status.LineState setInService(int number, boolean inService) {
        Line line = lines.withNumber(number);
        return Loops.get(line.loop(), () -> {
            line.setInService(inService);
            return line.status();
        });
    }

    /** Returns the sub-slots of the lines whose numbers match. */
    public synchronized List<Status.SubSlotState> subSlots(IntPredicate which) {
        Map<Endpoint, String> ids = new HashMap<>();
        lines.endpoints().forEach(endpoint -> calls.at(endpoint).ifPresent(call -> ids.put(endpoint, call.id())));
        List<Status.SubSlotState> all = new ArrayList<>();
        for (Line line : lines.all()) {
            if (which.test(line.number())) {
                all.addAll(Loops.get(
                        line.loop(),
                        () -> line.channels().atTheirRates().stream()
                                .map(channel -> Status.SubSlotState.of(channel, ids.get(channel.endpoint())))
                                .toList()));
            }
        }
        return all;
    }

    /** Takes what the BSC has told a sub-slot's radio channel to run. A sub-slot that no tunnel ends is ignored. */
    public synchronized void activate(Endpoint endpoint, ChannelMode mode) {
        onLineOf(endpoint, line -> line.channels().activate(endpoint, mode));
    }

    /** Forgets what {@link #activate} has told of a sub-slot. */
    public synchronized void deactivate(Endpoint endpoint) {
        onLineOf(endpoint, line -> line.channels().get(endpoint).setMode(null));
    }

    private void onLineOf(Endpoint endpoint, Consumer<Line> action) {
        if (hasEndpoint(endpoint)) {
            Line line = lines.of(endpoint);
            Loops.run(line.loop(), () -> action.accept(line));
        }
    }

    /** Returns the codec that the BSC has given a sub-slot's radio channel, or null if RSL has told none. */
    public synchronized @Nullable Codec activatedCodec(Endpoint endpoint) {
        // The mode changes only under the lock, so the loop need not be asked.
        ChannelMode mode = hasEndpoint(endpoint)
                ? lines.of(endpoint).channels().get(endpoint).mode()
                : null;
        return mode == null ? null : mode.codec();
    }

    /** Works on a sub-slot's O&amp;M frames, on its loop. */
    public synchronized <T> T oam(Endpoint endpoint, Function<OamExchange, T> action) {
        Line line = lines.of(endpoint);
        return Loops.get(line.loop(), () -> line.channels().get(endpoint).oam(action));
    }

    /** Returns for each line what asks its loop for a snapshot. It takes no lock, as a stuck loop may be holding one up. */
    public List<Supplier<Future<LineSnapshot>>> snapshots() {
        return lines.timers().stream()
                .flatMap(timer ->
                        timer.lines().stream().<Supplier<Future<LineSnapshot>>>map(line -> () -> timer.save(line)))
                .toList();
    }

    /** Has the lines go on from another process's snapshots. A line that has none starts anew. */
    public synchronized void resume(List<LineSnapshot> snapshots, long nowMillis) {
        Map<Integer, LineSnapshot> byLine = new HashMap<>();
        snapshots.forEach(snapshot -> byLine.put(snapshot.line(), snapshot));
        for (Line line : lines.all()) {
            LineSnapshot snapshot = byLine.getOrDefault(
                    line.number(), new LineSnapshot(line.number(), nowMillis, ByteBuffer.allocate(0)));
            SavedLine saved = new SavedLine(snapshot.parts().duplicate());
            long age = TimeUnit.MILLISECONDS.toNanos(Math.max(0, nowMillis - snapshot.millis()));
            Loops.run(line.loop(), () -> line.resume(saved, age));
        }
        calls.answerPcmRequests();
    }

    /** Tells whether any tunnel has lately been up. It takes no lock. */
    public boolean hearsTunnels() {
        return lines.timers().stream().anyMatch(timer -> timer.lines().stream().anyMatch(Line::isHeard));
    }

    /** Tells whether every media loop does its work. It takes no lock, as a stuck loop may be holding one up. */
    public boolean isAlive() {
        return lines.timers().stream().allMatch(LoopTimer::isAlive);
    }

    @Override
    public synchronized void close() {
        calls.endAll(call -> true, EndReason.SHUTDOWN);
        carriers.close();
        lines.close();
        workers.close();
        history.close();
    }
}
