package org.traugw.gateway.service;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Codec;
import org.traugw.gateway.call.Call;
import org.traugw.gateway.call.CallSpec;
import org.traugw.gateway.call.Capture;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.service.CallInfo.Origin;
import org.traugw.gateway.service.CallTable.Entry;
import org.traugw.gateway.service.Refusal.Reason;
import org.traugw.gateway.transcode.CodecLibrary;
import org.traugw.gateway.transcode.Workers;
import org.traugw.metrics.GatewayMetrics;

/** Sets up, changes and ends calls, for any controller. Thread-safe; it waits for the media loops, so never call it on one. */
public final class Calls {
    private static final Logger LOG = LoggerFactory.getLogger(Calls.class);

    /** Other programs may hold a few ports of the range. If this many fail, the fault is not the ports'. */
    private static final int BIND_ATTEMPTS = 20;

    private final Object lock;
    private final Lines lines;
    private final PortPool ports;
    private final CallRecords records;
    private final CallTable table = new CallTable();
    private final Workers workers;
    private Config.Rtp config;
    private @Nullable Journal journal;
    private int maxTranscoded;
    private volatile boolean draining;

    Calls(Object lock, Lines lines, Config.Rtp rtp, Workers workers, GatewayMetrics metrics) {
        this.workers = workers;
        this.lock = lock;
        this.lines = lines;
        ports = new PortPool(rtp.ports());
        config = rtp;
        records = new CallRecords(metrics);
        metrics.gauge("rtp.free.ports", "Pairs of ports left in the RTP range", ports::available);
        metrics.gauge("transcoded.calls", "Calls in G.711", table::transcoded);
    }

    /**
     * Sets up a call on a port of the range.
     *
     * @param evict whether to end the calls of the same origin that stand in its way
     */
    public CallInfo create(CallSpec spec, Origin origin, CallId callId, boolean evict) {
        synchronized (lock) {
            Line line = admit(spec, other -> evict && other.origin() == origin);
            String failure = "the RTP port range is used up";
            for (int attempt = 0; attempt < BIND_ATTEMPTS; attempt++) {
                InetSocketAddress local = ports.take();
                if (local == null) {
                    break;
                }
                try {
                    Call call = Loops.call(line.loop(), () -> connectWithRtcp(line, spec, local));
                    return enter(line, call, origin, callId, ports.advertised(local));
                } catch (IOException e) {
                    ports.give(local);
                    failure = String.valueOf(e.getMessage());
                }
            }
            throw new Refusal(Reason.NO_RESOURCES, failure);
        }
    }

    /** Makes room for a new call, or refuses it. */
    private Line admit(CallSpec spec, Predicate<CallInfo> evictable) {
        Line line = lines.of(spec.endpoint());
        checkReach(spec);
        if (draining) {
            throw new Refusal(Reason.DRAINING, "the gateway is shutting down");
        }
        clearTheWay(spec, evictable);
        if (table.size() >= config.maxCalls()) {
            throw new Refusal(Reason.NO_RESOURCES, "the gateway has as many calls as rtp.max-calls allows");
        }
        checkTranscoding(line, spec, null);
        return line;
    }

    /** Sets up a call of the last run again. It evicts an older one whose end the journal has lost. */
    void resume(CallInfo info) {
        Line line = admit(info.spec(), other -> other.origin() != Origin.CONFIGURATION);
        endAll(
                other -> other.origin() != Origin.CONFIGURATION
                        && other.address().equals(info.address()),
                EndReason.EVICTED);
        InetSocketAddress local = ports.take(info.address().getPort());
        if (local == null) {
            throw new Refusal(Reason.NO_RESOURCES, "its port is not in rtp.ports");
        }
        try {
            Call call = Loops.call(line.loop(), () -> connectWithRtcp(line, info.spec(), local));
            Loops.run(line.loop(), () -> call.resume(info.agreement()));
            put(new Entry(info, line, call));
        } catch (IOException e) {
            ports.give(local);
            throw new Refusal(Reason.NO_RESOURCES, String.valueOf(e.getMessage()));
        }
    }

    /** Notes every call that a controller has set up, and from now on every change. */
    void keepIn(Journal kept) {
        journal = kept;
        kept.start(table.all()
                .map(Entry::info)
                .filter(info -> info.origin() != Origin.CONFIGURATION)
                .toList());
    }

    /** Journals what Iu UP has newly agreed. The loops do not report it, as they must not wait for the lock. */
    void noteAgreements() {
        table.all()
                .filter(entry ->
                        !Objects.equals(entry.call().agreement(), entry.info().agreement()))
                .toList()
                .forEach(entry ->
                        put(entry.with(entry.info().withAgreement(entry.call().agreement()))));
    }

    private Call connectWithRtcp(Line line, CallSpec spec, InetSocketAddress local) throws IOException {
        Call call = line.connect(spec, local, config.options(), workers);
        try {
            call.openRtcp();
            return call;
        } catch (IOException e) {
            line.disconnect(call);
            throw e;
        }
    }

    /** Sets up the calls of the configuration. They take their sub-slots from whoever has them. */
    void createFixed(List<Config.FixedCall> calls) throws IOException {
        for (Config.FixedCall fixed : calls) {
            Line line = lines.of(fixed.spec().endpoint());
            clearTheWay(fixed.spec(), other -> true);
            Call call = Loops.call(
                    line.loop(), () -> line.connect(fixed.spec(), fixed.listen(), config.options(), workers));
            enter(line, call, Origin.CONFIGURATION, CallId.NONE, fixed.listen());
        }
        // Last, so that a port that the configuration names is never lost to one that it only implies.
        for (Config.FixedCall fixed : calls) {
            Entry entry = Objects.requireNonNull(table.at(fixed.spec().endpoint()));
            try {
                Loops.call(entry.line().loop(), () -> {
                    entry.call().openRtcp();
                    return true;
                });
            } catch (IOException e) {
                LOG.warn("{} goes without RTCP: {}", fixed.spec().endpoint(), e.getMessage());
            }
        }
    }

    private void clearTheWay(CallSpec spec, Predicate<CallInfo> evictable) {
        Set<Entry> inTheWay = new LinkedHashSet<>();
        for (Endpoint wanted : spec.endpoints()) {
            lines.of(wanted);
            for (Map.Entry<Endpoint, Entry> held : table.overlapping(wanted)) {
                Endpoint taken = held.getKey();
                if (!evictable.test(held.getValue().info())) {
                    throw new Refusal(taken.equals(wanted) ? Reason.BUSY : Reason.OVERLAP, taken + " has a call");
                }
                inTheWay.add(held.getValue());
            }
        }
        inTheWay.forEach(entry -> end(entry, EndReason.EVICTED));
    }

    private void checkReach(CallSpec spec) {
        if (spec.mgw() != null
                && !Addresses.reaches(ports.range().address(), spec.mgw().getAddress())) {
            throw new Refusal(Reason.UNREACHABLE, "the MGW's address is not of the IP version of rtp.address");
        }
    }

    private void checkTranscoding(Line line, CallSpec spec, @Nullable Entry before) {
        if (!spec.media().format().isPcm() || (before != null && before.isTranscoded())) {
            return;
        }
        Codec running = Loops.get(
                        line.loop(),
                        () -> Optional.ofNullable(line.channel(spec.endpoint()).codec()))
                .filter(codec -> codec == Codec.HR)
                .orElse(spec.media().codec());
        CodecLibrary.obstacle(running).ifPresent(why -> {
            throw new Refusal(Reason.NO_CODEC, why);
        });
        if (table.transcoded() >= maxTranscoded) {
            throw new Refusal(
                    Reason.NO_RESOURCES, "the gateway transcodes as many calls as transcoding.max-calls allows");
        }
    }

    private CallInfo enter(Line line, Call call, Origin origin, CallId callId, InetSocketAddress address) {
        String id = table.unusedId();
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        records.started(origin);
        return put(new Entry(new CallInfo(id, origin, callId, call.spec(), address, now, null), line, call));
    }

    private CallInfo put(Entry entry) {
        table.put(entry);
        if (journal != null && entry.info().origin() != Origin.CONFIGURATION) {
            journal.put(entry.info());
        }
        return entry.info();
    }

    /** Changes all but the endpoint of a call. */
    public CallInfo modify(String id, CallSpec spec) {
        synchronized (lock) {
            Entry entry = changeable(id);
            checkReach(spec);
            checkTranscoding(entry.line(), spec, entry);
            Loops.run(entry.line().loop(), () -> entry.call().update(spec));
            return put(entry.with(entry.info().with(spec)));
        }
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
                entry -> entry.info().origin() != Origin.CONFIGURATION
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
        Status.CallState last = Loops.get(entry.line().loop(), () -> {
            entry.line().disconnect(entry.call());
            return Status.CallState.of(entry.info(), entry.call());
        });
        if (entry.info().origin() != Origin.CONFIGURATION) {
            ports.give(entry.info().address());
            // The BSC does not learn of a shutdown, so those calls wait for the next start.
            if (journal != null && reason != EndReason.SHUTDOWN) {
                journal.end(entry.info().id());
            }
        }
        records.ended(last, reason);
        return last;
    }

    public Optional<CallInfo> at(Endpoint endpoint) {
        synchronized (lock) {
            return Optional.ofNullable(table.at(endpoint)).map(Entry::info);
        }
    }

    public CallInfo info(String id) {
        synchronized (lock) {
            return table.get(id).info();
        }
    }

    public Status.CallState status(String id) {
        synchronized (lock) {
            Entry entry = table.get(id);
            return Loops.get(entry.line().loop(), () -> Status.CallState.of(entry.info(), entry.call()));
        }
    }

    /** Returns every call, in the order of their endpoints. A loop is held up for one line at a time. */
    public List<Status.CallState> status() {
        synchronized (lock) {
            Map<Line, List<Entry>> byLine = table.inEndpointOrder()
                    .collect(Collectors.groupingBy(Entry::line, LinkedHashMap::new, Collectors.toList()));
            return byLine.entrySet().stream()
                    .flatMap(line -> Loops.get(
                            line.getKey().loop(),
                            () -> line.getValue().stream()
                                    .map(entry -> Status.CallState.of(entry.info(), entry.call()))
                                    .toList())
                            .stream())
                    .toList();
        }
    }

    /** Starts recording a call, in place of any recording that is running. */
    public Capture capture(String id, int seconds) {
        synchronized (lock) {
            Entry entry = table.get(id);
            Capture capture = new Capture(seconds, entry.line().loop().now());
            Loops.run(entry.line().loop(), () -> entry.call().record(capture));
            return capture;
        }
    }

    /** Sets the options of the calls to come. */
    void configure(Config next) {
        config = next.rtp();
        maxTranscoded = next.transcoding().maxCalls();
    }

    /** Refuses new calls from now on. */
    public void drain() {
        draining = true;
    }

    public boolean isDraining() {
        return draining;
    }

    /** Returns how many calls were set up over MGCP or the API, and so will end. */
    public long transientCalls() {
        synchronized (lock) {
            return table.all()
                    .filter(entry -> entry.info().origin() != Origin.CONFIGURATION)
                    .count();
        }
    }

    private Entry changeable(String id) {
        Entry entry = table.get(id);
        if (entry.info().origin() == Origin.CONFIGURATION) {
            throw new Refusal(Reason.FIXED_CALL, "this call is in the configuration file; change it there");
        }
        return entry;
    }
}
