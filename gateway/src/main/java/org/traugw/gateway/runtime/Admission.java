package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.traugw.codec.Codec;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallTable.Entry;
import org.traugw.gateway.runtime.Refusal.Reason;

/** Decides whether the gateway can take a call, or a change or move of one. Guarded by the gateway's lock. */
final class Admission {
    private final Lines lines;
    private final CallTable table;
    private final Workers workers;
    private Config config;
    private volatile boolean draining;

    Admission(Lines lines, CallTable table, Workers workers, Config config) {
        this.workers = workers;
        this.lines = lines;
        this.table = table;
        this.config = config;
    }

    void configure(Config next) {
        config = next;
    }

    /** Refuses a new call that could not be carried whatever else ended. */
    void checkPossible(CallSpec spec) {
        Line line = lines.of(spec.endpoint());
        checkReach(spec);
        checkOsmux(spec);
        if (draining) {
            throw new Refusal(Reason.DRAINING, "the gateway is shutting down");
        }
        if (!line.isInService()) {
            throw new Refusal(Reason.DRAINING, "line " + line.number() + " is out of service");
        }
    }

    /** Returns the calls that share bits with a new one, or refuses it if one of them may not be ended for it. */
    Set<Entry> inTheWay(CallSpec spec, Predicate<CallInfo> evictable) {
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
        return inTheWay;
    }

    /** Returns the calls that must make way for one that moves, or refuses the move. Draining does not hold a call up. */
    Set<Entry> displacedBy(Entry moving, Endpoint to) {
        CallInfo call = moving.info();
        if (call.spec().endpoints().size() > 1) {
            throw new Refusal(Reason.NO_RESOURCES, "a call on several sub-slots does not move");
        }
        Set<Entry> displaced = inTheWay(call.spec().on(to), other -> other.origin() == call.origin());
        displaced.remove(moving);
        return displaced;
    }

    /** Refuses to let a call gain or lose sub-slots, unless it keeps one and the new ones are free. */
    void checkRegrouping(Entry call, CallSpec spec) {
        if (call.held().stream().noneMatch(spec.endpoints()::contains)) {
            throw new Refusal(Reason.OVERLAP, "a call that changes its sub-slots must keep at least one of them");
        }
        inTheWay(spec, other -> other.id().equals(call.info().id()));
        checkChange(call, spec);
    }

    /** Refuses a new call beyond the limits. The calls in its way must have ended. */
    void checkCapacity(CallSpec spec) {
        if (table.size() >= config.rtp().maxCalls()) {
            throw new Refusal(Reason.NO_RESOURCES, "the gateway has as many calls as rtp.max-calls allows");
        }
        checkTranscoding(spec);
    }

    void checkChange(Entry call, CallSpec spec) {
        checkReach(spec);
        checkOsmux(spec);
        if (!call.isTranscoded()) {
            checkTranscoding(spec);
        }
    }

    private static void checkOsmux(CallSpec spec) {
        if (spec.osmux() != null && !spec.media().suitsOsmux()) {
            throw new Refusal(Reason.NO_CODEC, "Osmux carries only narrowband AMR, in the forms of RFC 4867");
        }
    }

    private void checkReach(CallSpec spec) {
        if (spec.mgw() == null) {
            return;
        }
        InetAddress mgw = spec.mgw().getAddress();
        Config.PortRange ours = config.rtp().ports();
        if (!Addresses.reaches(ours.address(), mgw) || !Addresses.reaches(ours.advertised(), mgw)) {
            throw new Refusal(
                    Reason.UNREACHABLE, "the MGW's address is not of the IP version of rtp.address and rtp.advertise");
        }
        if (ours.address().isLoopbackAddress() && !Addresses.isLocal(mgw)) {
            throw new Refusal(Reason.UNREACHABLE, "the MGW is on another host, and rtp.address is on loopback");
        }
    }

    void checkTranscoding(CallSpec spec) {
        if (!spec.media().format().isPcm()) {
            return;
        }
        Line line = lines.of(spec.endpoint());
        boolean halfRate = Loops.get(
                line.loop(), () -> line.channels().get(spec.endpoint()).expectedCodec() == Codec.HR);
        CodecLibrary.obstacle(halfRate ? Codec.HR : spec.media().codec()).ifPresent(why -> {
            throw new Refusal(Reason.NO_CODEC, why);
        });
        // The BSC may change the codec later, when the loop cannot wait for a library.
        CodecLibrary.loadAll();
        if (table.transcoded() >= config.transcoding().maxCalls()) {
            throw new Refusal(
                    Reason.NO_RESOURCES, "the gateway transcodes as many calls as transcoding.max-calls allows");
        }
        try {
            workers.prepare();
        } catch (IOException e) {
            throw new Refusal(Reason.NO_RESOURCES, String.valueOf(e.getMessage()));
        }
    }

    /** Safe from any thread. */
    void drain() {
        draining = true;
    }

    /** Safe from any thread. */
    boolean isDraining() {
        return draining;
    }
}
