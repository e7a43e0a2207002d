package org.traugw.gateway.runtime;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.runtime.CallTable.Entry;

/** Enters calls in the table and ends them, and tells the observer and the records. Guarded by the gateway's lock. */
final class CallRegister {
    private final CallTable table;
    private final CallConnector connector;
    private final PortPool ports;
    private final CallRecords records;
    private @Nullable CallObserver observer;

    CallRegister(CallTable table, CallConnector connector, PortPool ports, CallRecords records) {
        this.table = table;
        this.connector = connector;
        this.ports = ports;
        this.records = records;
    }

    void observe(@Nullable CallObserver next) {
        observer = next;
        if (next != null) {
            next.begin(table.controlled().toList());
        }
    }

    /** Enters a call that begins in this process. */
    CallInfo start(Entry entry) {
        records.started(entry.info().origin());
        return put(entry);
    }

    /** Enters a call that has resumed or changed. */
    CallInfo put(Entry entry) {
        table.put(entry);
        if (observer != null && !entry.info().isFixed()) {
            observer.put(entry.info());
        }
        return entry.info();
    }

    void noteAgreements() {
        for (Entry entry : table.all().toList()) {
            String agreement = entry.call().agreement();
            if (!Objects.equals(agreement, entry.info().agreement())) {
                put(entry.with(entry.info().withAgreement(agreement)));
            }
        }
    }

    /** Ends a call, and returns its last state. */
    Status.CallState end(Entry entry, EndReason reason) {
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

    void endAll(Predicate<Entry> which, EndReason reason) {
        List<Entry> ending = table.all().filter(which).toList();
        ending.forEach(entry -> end(entry, reason));
    }
}
