package org.traugw.gateway.runtime;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.runtime.diagnosis.CallSecond;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.runtime.diagnosis.FindingLog;

/** What is wrong with the gateway's lines and calls. Thread-safe, and it never enters a media loop. */
public final class Diagnosis {
    private final Object lock;
    private final Lines lines;
    private final CallTable calls;

    Diagnosis(Object lock, Lines lines, CallTable calls) {
        this.lock = lock;
        this.lines = lines;
        this.calls = calls;
    }

    /** Judges every line and call by its last seconds. Call it every second. */
    public void sample() {
        synchronized (lock) {
            Instant now = Instant.now();
            try (FindingLog log = new FindingLog()) {
                for (Line line : lines.all()) {
                    line.monitor().sample(line.watchedTunnels(), line.signalling(), now, log);
                }
                calls.all()
                        .forEach(entry -> entry.monitor()
                                .sample(entry.info().spec(), entry.line().monitor(), now, log));
            }
            lines.all().forEach(line -> line.monitor().publish());
        }
    }

    /** Returns all that is wrong now: the lines' problems, and then the calls' in the order of their endpoints. */
    public List<Status.Problem> problems() {
        synchronized (lock) {
            List<Status.Problem> all = new ArrayList<>();
            for (Line line : lines.all()) {
                line.monitor().problems().forEach(finding -> all.add(Status.Problem.of(line.number(), finding)));
            }
            calls.inEndpointOrder().forEach(entry -> {
                for (Finding finding : entry.monitor().problems()) {
                    all.add(Status.Problem.of(entry.info(), finding));
                }
            });
            return all;
        }
    }

    /** Returns a call's last minute, oldest first. */
    public List<CallSecond> seconds(String id) {
        synchronized (lock) {
            return calls.get(id).monitor().seconds();
        }
    }
}
