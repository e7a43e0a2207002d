package org.traugw.gateway.runtime;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.CallTable.Entry;
import org.traugw.gateway.runtime.Refusal.Reason;

/** Takes calls to other sub-slots, or off their own. Guarded by the gateway's lock. */
final class CallMover {
    private final Lines lines;
    private final Admission admission;
    private final CallConnector connector;
    private final CallRegister register;
    private final WaitingHalves waiting;

    CallMover(Lines lines, Admission admission, CallConnector connector, CallRegister register, WaitingHalves waiting) {
        this.lines = lines;
        this.admission = admission;
        this.connector = connector;
        this.register = register;
        this.waiting = waiting;
    }

    CallInfo move(Entry entry, Endpoint to) {
        if (entry.held().equals(List.of(to))) {
            return entry.info();
        }
        Set<Entry> displaced;
        try {
            displaced = admission.displacedBy(entry, to);
        } catch (Refusal e) {
            strand(entry, "it cannot follow its mobile: " + e.getMessage());
            throw e;
        }
        displaced.forEach(other -> strand(other, "the BSC has given its channel to another call"));
        waiting.remove(to);
        return relocate(entry, entry.info().movedTo(to));
    }

    void strand(Entry entry, String why) {
        if (!entry.info().isFixed() && !entry.info().isStranded()) {
            relocate(entry, entry.info().stranded(why));
        }
    }

    private CallInfo relocate(Entry entry, CallInfo next) {
        Line line = lines.of(next.spec().endpoint());
        try {
            connector.move(entry, line, next);
        } catch (IOException e) {
            register.end(entry, EndReason.EVICTED);
            throw new Refusal(Reason.NO_RESOURCES, "the call has lost its port: " + e.getMessage());
        }
        entry.monitor().moved(next.spec(), next.whereabouts().stranded());
        return register.put(new Entry(next, line, entry.call(), entry.monitor()));
    }
}
