package org.traugw.gateway.runtime;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallInfo.Origin;
import org.traugw.gateway.runtime.CallTable.Entry;
import org.traugw.gateway.runtime.Refusal.Reason;
import org.traugw.gateway.runtime.history.CallHistory;
import org.traugw.metrics.GatewayMetrics;

/**
 * What controllers may ask of the gateway's calls. It takes the lock, and leaves the work to {@link CallSetup},
 * {@link CallMover} and {@link CallRegister}. It waits for the media loops, so never call it on one.
 */
public final class Calls {
    private final Object lock;
    private final Lines lines;
    private final CallTable table = new CallTable();
    private final Captures captures = new Captures();
    private final WaitingHalves waiting = new WaitingHalves();
    private final CallRecords records;
    private final CallConnector connector;
    private final Admission admission;
    private final CallRegister register;
    private final CallSetup setup;
    private final CallMover mover;
    private final PcmRequests pcmRequests;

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
        PortPool ports = new PortPool(config);
        records = new CallRecords(history, metrics);
        connector = new CallConnector(config.rtp().options(), workers, carriers);
        admission = new Admission(lines, table, workers, config);
        register = new CallRegister(table, connector, ports, records);
        setup = new CallSetup(lines, table, admission, ports, carriers, connector, register, captures, waiting);
        mover = new CallMover(lines, admission, connector, register, waiting);
        pcmRequests = new PcmRequests(table, admission);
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
            return setup.create(named, origin, callId, evict);
        }
    }

    /** Returns the sub-slot that an MGCP call of this name would get now. */
    public Endpoint placeOf(Endpoint name) {
        synchronized (lock) {
            return setup.placeOf(name);
        }
    }

    /** Hears that a mobile without a call has reached a traffic channel, so that the BSC is about to set one up for it. */
    public void expect(Endpoint endpoint) {
        synchronized (lock) {
            if (lines.endpoints().contains(endpoint)) {
                waiting.add(endpoint, lines.of(endpoint).loop().now());
            }
        }
    }

    /** Hears that a traffic channel is released or activated anew, so that whatever was expected there will not come. */
    public void expectNothing(Endpoint endpoint) {
        synchronized (lock) {
            waiting.remove(endpoint);
        }
    }

    /** Sets up a call of the last run again, with its id and port. It evicts an older one whose end the journal has lost. */
    public void resume(CallInfo info) {
        synchronized (lock) {
            setup.resume(info);
            pcmRequests.answer(table.get(info.id()));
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
            return table.controlled().collect(Collectors.toMap(CallInfo::id, info -> info));
        }
    }

    /** Shows an observer the calls that controllers have set up, and from now on every change; or with null stops. */
    public void observe(@Nullable CallObserver next) {
        synchronized (lock) {
            register.observe(next);
        }
    }

    /** Lets the calls transcode whose peers have initialised them for PCM, as far as there is room. */
    public void answerPcmRequests() {
        synchronized (lock) {
            pcmRequests.answerAll();
        }
    }

    /** Enters what Iu UP has newly agreed. The loops do not report it, as they must not wait for the lock. */
    public void noteAgreements() {
        synchronized (lock) {
            register.noteAgreements();
        }
    }

    /** Sets up the calls of the configuration. They take their sub-slots from whoever has them. */
    void createFixed(List<Config.FixedCall> calls) throws IOException {
        setup.createFixed(calls);
    }

    /** Changes all but the endpoint of a call. */
    public CallInfo modify(String id, CallSpec wanted) {
        synchronized (lock) {
            Entry entry = changeable(id);
            // It may have moved since its controller looked.
            CallSpec spec = wanted.onThoseOf(entry.info().spec());
            admission.checkChange(entry, spec);
            Loops.run(entry.line().loop(), () -> entry.call().update(spec));
            return register.put(entry.with(entry.info().with(spec)));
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
                .forEach(other -> register.end(other, EndReason.EVICTED));
        regroup(table.get(id), spec);
    }

    private CallInfo regroup(Entry entry, CallSpec spec) {
        Loops.run(entry.line().loop(), () -> entry.line().regroup(entry.call(), spec));
        if (!spec.endpoint().equals(entry.info().spec().endpoint())) {
            entry.monitor().moved(spec, null);
        }
        return register.put(entry.with(entry.info().with(spec)));
    }

    /**
     * Takes a call, which may be stranded, to the sub-slot that its mobile has gone to. Its RTP stream goes on. A call that is
     * there has lost its radio channel to this one, and is stranded.
     *
     * @throws Refusal if the call cannot go there. Unless it is a fixed one, it is then stranded, as its mobile has left
     */
    public CallInfo move(String id, Endpoint to) {
        synchronized (lock) {
            return mover.move(changeable(id), to);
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
            mover.strand(table.get(id), why);
        }
    }

    /** Ends a call, and returns its last state. */
    public Status.CallState release(String id) {
        synchronized (lock) {
            return register.end(changeable(id), EndReason.RELEASED);
        }
    }

    /** Ends every call that matches. */
    public void endAll(Predicate<CallInfo> which, EndReason reason) {
        synchronized (lock) {
            register.endAll(entry -> which.test(entry.info()), reason);
        }
    }

    /** Frees the calls, other than fixed ones, that have had no media from either side for so long. */
    void expire(long nanos) {
        register.endAll(
                entry -> !entry.info().isFixed()
                        && entry.line().loop().now() - entry.call().lastActive() >= nanos,
                EndReason.MEDIA_TIMEOUT);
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

    /** Returns the calls of some lines, in the order of their endpoints. */
    public List<Status.CallState> status(IntPredicate onLine) {
        synchronized (lock) {
            return Status.CallState.of(table.inEndpointOrder()
                    .filter(entry -> onLine.test(entry.line().number())));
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
            return table.controlled().count();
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
