package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Rate;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallInfo.Origin;
import org.traugw.gateway.runtime.CallTable.Entry;
import org.traugw.gateway.runtime.Refusal.Reason;
import org.traugw.gateway.runtime.history.CallHistory;
import org.traugw.metrics.GatewayMetrics;

/** Sets up, changes, moves and ends calls, for any controller. Thread-safe; it waits for the media loops, so never call it on one. */
public final class Calls {
    private static final Logger LOG = LoggerFactory.getLogger(Calls.class);

    /** Other programs may hold a few ports of the range. If this many fail, the fault is not the ports'. */
    private static final int BIND_ATTEMPTS = 20;

    private final Object lock;
    private final Lines lines;
    private final PortPool ports;
    private final CallRecords records;
    private final CallTable table = new CallTable();
    private final Captures captures = new Captures();
    private final WaitingHalves waiting = new WaitingHalves();
    private final Carriers carriers;
    private final CallConnector connector;
    private final Admission admission;

    private @Nullable CallObserver observer;

    Calls(
            Object lock,
            Lines lines,
            Carriers carriers,
            Config config,
            Workers workers,
            CallHistory history,
            GatewayMetrics metrics) {
        this.lock = lock;
        this.lines = lines;
        this.carriers = carriers;
        ports = new PortPool(config);
        connector = new CallConnector(config.rtp().options(), workers, carriers);
        admission = new Admission(lines, table, workers, config);
        records = new CallRecords(history, metrics);
        metrics.gauge("rtp.free.ports", "Pairs of ports left in the RTP range", ports::available);
        metrics.gauge("transcoded.calls", "Calls in G.711", table::transcoded);
    }

    /**
     * Sets up a call on a port of the range. If MGCP names the 16 kbit/s of a half that is {@linkplain #expect waiting}, the
     * call gets that half.
     *
     * @param evict whether to end the calls of the same origin that stand in its way
     */
    public CallInfo create(CallSpec named, Origin origin, CallId callId, boolean evict) {
        synchronized (lock) {
            Endpoint name = named.endpoint();
            CallSpec spec = origin == Origin.MGCP ? named.on(waiting.placeOf(name, now(name))) : named;
            Line line = admit(spec, other -> evict && other.origin() == origin && !isOnLiveHalfOf(spec, other));
            CallSpec carried = carriers.withCircuit(spec, line.loop());
            String failure = "the RTP port range is used up";
            for (int attempt = 0; attempt < BIND_ATTEMPTS; attempt++) {
                InetSocketAddress local = ports.take();
                if (local == null) {
                    break;
                }
                try {
                    Call call = connector.open(line, carried, false, local);
                    return enter(line, call, name, origin, callId, ports.advertised(local));
                } catch (IOException e) {
                    ports.give(local);
                    failure = String.valueOf(e.getMessage());
                }
            }
            throw new Refusal(Reason.NO_RESOURCES, failure);
        }
    }

    private long now(Endpoint endpoint) {
        return lines.of(endpoint).loop().now();
    }

    /** A call that RSL has put on a half is no orphan while the BTS runs that half. The new call is then meant for the other. */
    private boolean isOnLiveHalfOf(CallSpec spec, CallInfo other) {
        return spec.endpoint().subSlot().rate() == Rate.KBIT_16
                && other.spec().endpoint().subSlot().rate() == Rate.KBIT_8
                && !other.isWhereItBegan()
                && table.get(other.id()).call().readings().state() == Supervision.State.ACTIVE;
    }

    /** Hears that a mobile without a call has reached a traffic channel, so that the BSC is about to set one up for it. */
    public void expect(Endpoint endpoint) {
        synchronized (lock) {
            if (lines.endpoints().contains(endpoint)) {
                waiting.add(endpoint, now(endpoint));
            }
        }
    }

    /** Hears that a traffic channel is released or activated anew, so that whatever was expected there will not come. */
    public void expectNothing(Endpoint endpoint) {
        synchronized (lock) {
            waiting.remove(endpoint);
        }
    }

    /** Makes room for a new call, or refuses it. */
    private Line admit(CallSpec spec, Predicate<CallInfo> evictable) {
        admission.checkPossible(spec);
        evict(spec, evictable);
        admission.checkCapacity(spec);
        return lines.of(spec.endpoint());
    }

    private void evict(CallSpec spec, Predicate<CallInfo> evictable) {
        admission.inTheWay(spec, evictable).forEach(entry -> end(entry, EndReason.EVICTED));
    }

    /** Sets up a call of the last run again, with its id and port. It evicts an older one whose end the journal has lost. */
    public void resume(CallInfo info) {
        synchronized (lock) {
            admission.checkPossible(info.spec());
            if (!info.isStranded()) {
                evict(info.spec(), other -> !other.isFixed());
            }
            admission.checkCapacity(info.spec());
            Line line = lines.of(info.spec().endpoint());
            freeCircuit(info.spec().osmux());
            InetSocketAddress local = ports.take(info.address().getPort());
            if (local == null) {
                endAll(other -> !other.isFixed() && other.address().equals(info.address()), EndReason.EVICTED);
                local = ports.take(info.address().getPort());
            }
            if (local == null) {
                throw new Refusal(Reason.NO_RESOURCES, "its port is not in rtp.ports");
            }
            resumeAt(local, line, info);
        }
    }

    private void freeCircuit(@Nullable OsmuxIds ids) {
        if (ids != null && !carriers.osmux().isFree(ids)) {
            endAll(other -> ids.sharesCircuitWith(other.spec().osmux()), EndReason.EVICTED);
            if (!carriers.osmux().isFree(ids)) {
                throw new Refusal(Reason.NO_RESOURCES, "no loop has its Osmux port " + ids.port());
            }
        }
    }

    private void resumeAt(InetSocketAddress local, Line line, CallInfo info) {
        try {
            Call call = connector.open(line, info.spec(), info.isStranded(), local);
            Loops.run(line.loop(), () -> call.resume(info.agreement()));
            Entry entry = new Entry(info, line, call);
            entry.monitor().resume(info.whereabouts().stranded());
            put(entry);
        } catch (IOException e) {
            ports.give(local);
            throw new Refusal(Reason.NO_RESOURCES, String.valueOf(e.getMessage()));
        }
    }

    /** Starts or stops counting and logging calls. A standby does not: its calls are copies of another process's. */
    public void keepRecords(boolean keep) {
        synchronized (lock) {
            records.setKept(keep);
        }
    }

    /** Returns the calls that controllers have set up, by their ids. */
    public Map<String, CallInfo> controlled() {
        synchronized (lock) {
            return table.all()
                    .map(Entry::info)
                    .filter(info -> !info.isFixed())
                    .collect(Collectors.toMap(CallInfo::id, info -> info));
        }
    }

    /** Shows an observer the calls that controllers have set up, and from now on every change; or with null stops. */
    public void observe(@Nullable CallObserver next) {
        synchronized (lock) {
            observer = next;
            if (next != null) {
                next.begin(table.all()
                        .map(Entry::info)
                        .filter(info -> !info.isFixed())
                        .toList());
            }
        }
    }

    /** Enters what Iu UP has newly agreed. The loops do not report it, as they must not wait for the lock. */
    public void noteAgreements() {
        synchronized (lock) {
            table.all()
                    .filter(entry -> !Objects.equals(
                            entry.call().agreement(), entry.info().agreement()))
                    .toList()
                    .forEach(entry -> put(
                            entry.with(entry.info().withAgreement(entry.call().agreement()))));
        }
    }

    /** Sets up the calls of the configuration. They take their sub-slots from whoever has them. */
    void createFixed(List<Config.FixedCall> calls) throws IOException {
        for (Config.FixedCall fixed : calls) {
            Line line = lines.of(fixed.spec().endpoint());
            evict(fixed.spec(), other -> true);
            Call call = connector.openWithoutRtcp(line, fixed.spec(), fixed.listen());
            enter(line, call, fixed.spec().endpoint(), Origin.CONFIGURATION, CallId.NONE, fixed.listen());
        }
        // Last, so that a port that the configuration names is never lost to one that it only implies.
        for (Config.FixedCall fixed : calls) {

            try {
                connector.openRtcp(Objects.requireNonNull(table.at(fixed.spec().endpoint())));
            } catch (IOException e) {
                LOG.warn("{} goes without RTCP: {}", fixed.spec().endpoint(), e.getMessage());
            }
        }
    }

    private CallInfo enter(Line line, Call call, Endpoint name, Origin origin, CallId callId, InetSocketAddress address) {
        String id = table.unusedId();
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        records.started(origin);
        CallInfo info = new CallInfo(id, origin, callId, call.spec(), address, now, null, Whereabouts.of(name));
        Entry entry = new Entry(info, line, call);
        waiting.remove(call.spec().endpoint());
        captures.callStarted(entry);
        return put(entry);
    }

    private CallInfo put(Entry entry) {
        table.put(entry);
        if (observer != null && !entry.info().isFixed()) {
            observer.put(entry.info());
        }
        return entry.info();
    }

    /** Changes all but the endpoint of a call. */
    public CallInfo modify(String id, CallSpec wanted) {
        synchronized (lock) {
            Entry entry = changeable(id);
            // It may have moved since its controller looked.
            CallSpec spec = wanted.onThoseOf(entry.info().spec());
            admission.checkChange(entry, spec);
            Loops.run(entry.line().loop(), () -> entry.call().update(spec));
            return put(entry.with(entry.info().with(spec)));
        }
    }

    /** Changes a data call, which thereby gains or loses sub-slots. The data on those that it keeps goes on undisturbed. */
    public CallInfo regroup(String id, CallSpec spec) {
        synchronized (lock) {
            Entry entry = changeable(id);
            admission.checkRegrouping(entry, spec);
            return regroup(entry, spec);
        }
    }

    /** Does the same for a call of the configuration, which takes its new sub-slots from whoever has them. */
    void regroupFixed(String id, CallSpec spec) {
        admission.inTheWay(spec, other -> true).stream()
                .filter(other -> !other.info().id().equals(id))
                .forEach(other -> end(other, EndReason.EVICTED));
        regroup(table.get(id), spec);
    }

    private CallInfo regroup(Entry entry, CallSpec spec) {
        Loops.run(entry.line().loop(), () -> entry.line().regroup(entry.call(), spec));
        if (!spec.endpoint().equals(entry.info().spec().endpoint())) {
            entry.monitor().moved(spec, null);
        }
        return put(entry.with(entry.info().with(spec)));
    }

    /**
     * Takes a call, which may be stranded, to the sub-slot that its mobile has gone to. Its RTP stream goes on. A call that is
     * there has lost its radio channel to this one, and is stranded.
     *
     * @throws Refusal if the call cannot go there. Unless it is a fixed one, it is then stranded, as its mobile has left
     */
    public CallInfo move(String id, Endpoint to) {
        synchronized (lock) {
            Entry entry = changeable(id);
            if (entry.held().equals(List.of(to))) {
                return entry.info();
            }
            try {
                admission.displacedBy(entry, to)
                        .forEach(other -> strand(other.info().id(), "the BSC has given its channel to another call"));
            } catch (Refusal e) {
                strand(id, "it cannot follow its mobile: " + e.getMessage());
                throw e;
            }
            waiting.remove(to);
            return relocate(entry, entry.info().movedTo(to));
        }
    }

    /**
     * Takes a call off its sub-slot, because its mobile is no longer there, and the sub-slot's next caller must neither hear
     * the call nor be heard by it. It keeps its ports and its name until it is released, or until {@link #move} gives it a
     * sub-slot again. A fixed call belongs to its sub-slot, and stays.
     *
     * @param why for the diagnosis, as a clause such as "the BSC has given its channel to another call"
     */
    public void strand(String id, String why) {
        synchronized (lock) {
            Entry entry = table.get(id);
            if (!entry.info().isFixed() && !entry.info().isStranded()) {
                relocate(entry, entry.info().stranded(why));
            }
        }
    }

    private CallInfo relocate(Entry entry, CallInfo next) {
        Line line = lines.of(next.spec().endpoint());
        try {
            connector.move(entry, line, next);
        } catch (IOException e) {
            end(entry, EndReason.EVICTED);
            throw new Refusal(Reason.NO_RESOURCES, "the call has lost its port: " + e.getMessage());
        }
        entry.monitor().moved(next.spec(), next.whereabouts().stranded());
        return put(new Entry(next, line, entry.call(), entry.monitor()));
    }

    /** Ends a call, and returns its last state. */
    public Status.CallState release(String id) {
        synchronized (lock) {
            return end(changeable(id), EndReason.RELEASED);
        }
    }

    /** Ends every call that matches. */
    public void endAll(Predicate<CallInfo> which, EndReason reason) {
        endEntries(entry -> which.test(entry.info()), reason);
    }

    /** Frees the calls, other than fixed ones, that have had no media from either side for so long. */
    void expire(long nanos) {
        endEntries(
                entry -> !entry.info().isFixed()
                        && entry.line().loop().now() - entry.call().lastActive() >= nanos,
                EndReason.MEDIA_TIMEOUT);
    }

    private void endEntries(Predicate<Entry> which, EndReason reason) {
        synchronized (lock) {
            List<Entry> ending = table.all().filter(which).toList();
            ending.forEach(entry -> end(entry, reason));
        }
    }

    private Status.CallState end(Entry entry, EndReason reason) {
        table.remove(entry);
        EndedCall last = connector.close(entry);
        if (!entry.info().isFixed()) {
            ports.give(entry.info().address());
            if (observer != null) {
                observer.end(entry.info(), reason);
            }
        }
        records.ended(last, reason, entry.monitor().allProblems());
        return last.state();
    }

    CallTable table() {
        return table;
    }

    /** Returns the call that is now on a sub-slot, whatever its name. */
    public Optional<CallInfo> at(Endpoint endpoint) {
        synchronized (lock) {
            return Optional.ofNullable(table.at(endpoint)).map(Entry::info);
        }
    }

    /** Returns the calls that were set up under an endpoint's name, wherever they are now. */
    public List<CallInfo> named(Endpoint name) {
        synchronized (lock) {
            return table.named(name).map(Entry::info).toList();
        }
    }

    List<CallInfo> all() {
        return table.inEndpointOrder().map(Entry::info).toList();
    }

    public CallInfo info(String id) {
        synchronized (lock) {
            return table.get(id).info();
        }
    }

    public Status.CallState status(String id) {
        synchronized (lock) {
            Entry entry = table.get(id);
            return Loops.get(entry.line().loop(), () -> Status.CallState.of(entry));
        }
    }

    public List<Status.CallState> status() {
        return status(line -> true);
    }

    /** Returns the calls of some lines, in the order of their endpoints. A loop is held up for one line at a time. */
    public List<Status.CallState> status(IntPredicate onLine) {
        synchronized (lock) {
            Map<Line, List<Entry>> byLine = table.inEndpointOrder()
                    .filter(entry -> onLine.test(entry.line().number()))
                    .collect(Collectors.groupingBy(Entry::line, LinkedHashMap::new, Collectors.toList()));
            return byLine.entrySet().stream()
                    .flatMap(line -> Loops.get(
                            line.getKey().loop(),
                            () -> line.getValue().stream()
                                    .map(entry -> Status.CallState.of(entry))
                                    .toList())
                            .stream())
                    .toList();
        }
    }

    /** Starts recording a call, in place of any recording that is running. */
    public CallCapture capture(String id, int seconds) {
        synchronized (lock) {
            return captures.start(table.get(id), seconds);
        }
    }

    /** Arms a recording of a sub-slot's next call. */
    public CallCapture captureNext(Endpoint endpoint, int seconds) {
        synchronized (lock) {
            lines.of(endpoint);
            return captures.arm(endpoint, seconds);
        }
    }

    /** Sets the options of the calls to come. */
    void configure(Config next) {
        connector.configure(next.rtp().options());
        admission.configure(next);
    }

    /** Refuses new calls from now on. */
    public void drain() {
        admission.drain();
    }

    public boolean isDraining() {
        return admission.isDraining();
    }

    /** Returns how many calls were set up over MGCP or the API, and so will end. */
    public long transientCalls() {
        synchronized (lock) {
            return table.all().filter(entry -> !entry.info().isFixed()).count();
        }
    }

    private Entry changeable(String id) {
        Entry entry = table.get(id);
        if (entry.info().isFixed()) {
            throw new Refusal(Reason.FIXED_CALL, "this call is in the configuration file; change it there");
        }
        return entry;
    }
}
