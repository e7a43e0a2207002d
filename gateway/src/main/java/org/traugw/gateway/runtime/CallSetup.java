package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Rate;
import org.traugw.codec.procedure.Supervision;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallInfo.Origin;
import org.traugw.gateway.runtime.CallTable.Entry;
import org.traugw.gateway.runtime.Refusal.Reason;

/** Gives new, resumed and fixed calls their sub-slots and ports. Guarded by the gateway's lock. */
final class CallSetup {
    private static final Logger LOG = LoggerFactory.getLogger(CallSetup.class);

    /** Other programs may hold a few ports of the range. If this many fail, the fault is not the ports'. */
    private static final int BIND_ATTEMPTS = 20;

    private final Lines lines;
    private final CallTable table;
    private final Admission admission;
    private final PortPool ports;
    private final Carriers carriers;
    private final CallConnector connector;
    private final CallRegister register;
    private final Captures captures;
    private final WaitingHalves waiting;

    CallSetup(
            Lines lines,
            CallTable table,
            Admission admission,
            PortPool ports,
            Carriers carriers,
            CallConnector connector,
            CallRegister register,
            Captures captures,
            WaitingHalves waiting) {
        this.lines = lines;
        this.table = table;
        this.admission = admission;
        this.ports = ports;
        this.carriers = carriers;
        this.connector = connector;
        this.register = register;
        this.captures = captures;
        this.waiting = waiting;
    }

    CallInfo create(CallSpec named, Origin origin, CallId callId, boolean evict) {
        Endpoint name = named.endpoint();
        Line line = lines.of(name);
        CallSpec spec = origin == Origin.MGCP ? named.on(placeOf(name)) : named;
        admission.checkPossible(spec);
        evict(spec, other -> evict && other.origin() == origin && !isOnLiveHalfOf(spec, other));
        admission.checkCapacity(spec);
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

    Endpoint placeOf(Endpoint name) {
        return waiting.placeOf(name, lines.of(name).loop().now());
    }

    /** A call that RSL has put on a half is no orphan while the BTS runs that half. The new call is meant for the other. */
    private boolean isOnLiveHalfOf(CallSpec spec, CallInfo other) {
        return spec.endpoint().subSlot().rate() == Rate.KBIT_16
                && other.spec().endpoint().subSlot().rate() == Rate.KBIT_8
                && !other.isWhereItBegan()
                && table.get(other.id()).call().readings().state() == Supervision.State.ACTIVE;
    }

    void resume(CallInfo info) {
        admission.checkPossible(info.spec());
        if (!info.isStranded()) {
            evict(info.spec(), other -> !other.isFixed());
        }
        admission.checkCapacity(info.spec());
        Line line = lines.of(info.spec().endpoint());
        reclaimCircuit(info.spec().osmux());
        InetSocketAddress local = reclaim(info.address());
        try {
            Call call = connector.open(line, info.spec(), info.isStranded(), local);
            Loops.run(line.loop(), () -> call.resume(info.agreement()));
            Entry entry = new Entry(info, line, call);
            entry.monitor().resume(info.whereabouts().stranded());
            register.put(entry);
        } catch (IOException e) {
            ports.give(local);
            throw new Refusal(Reason.NO_RESOURCES, String.valueOf(e.getMessage()));
        }
    }

    private void reclaimCircuit(@Nullable OsmuxIds ids) {
        if (ids != null && !carriers.isFree(ids)) {
            register.endAll(other -> ids.sharesCircuitWith(other.info().spec().osmux()), EndReason.EVICTED);
            if (!carriers.isFree(ids)) {
                throw new Refusal(Reason.NO_RESOURCES, "no loop has its Osmux port " + ids.port());
            }
        }
    }

    /** Takes the port of an advertised address, from the call that has it if need be. */
    private InetSocketAddress reclaim(InetSocketAddress address) {
        InetSocketAddress local = ports.take(address.getPort());
        if (local == null) {
            register.endAll(
                    other -> !other.info().isFixed() && other.info().address().equals(address), EndReason.EVICTED);
            local = ports.take(address.getPort());
        }
        if (local == null) {
            throw new Refusal(Reason.NO_RESOURCES, "its port is not in rtp.ports");
        }
        return local;
    }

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

    private void evict(CallSpec spec, Predicate<CallInfo> evictable) {
        admission.inTheWay(spec, evictable).forEach(entry -> register.end(entry, EndReason.EVICTED));
    }

    private CallInfo enter(
            Line line, Call call, Endpoint name, Origin origin, CallId callId, InetSocketAddress address) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        CallInfo info =
                new CallInfo(table.unusedId(), origin, callId, call.spec(), address, now, null, Whereabouts.of(name));
        Entry entry = new Entry(info, line, call);
        waiting.remove(call.spec().endpoint());
        captures.callStarted(entry);
        return register.start(entry);
    }
}
