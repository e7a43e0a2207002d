package org.traugw.gateway.runtime.journal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.CallObserver;
import org.traugw.gateway.runtime.Calls;
import org.traugw.gateway.runtime.EndReason;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.Refusal;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.metrics.GatewayMetrics;

/** Brings the calls of the last run back from the journal, and keeps it current from then on. Thread-safe. */
public final class JournalKeeper implements CallObserver, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalKeeper.class);

    private final Calls calls;
    private final Journal journal;

    private JournalKeeper(Calls calls, Journal journal) {
        this.calls = calls;
        this.journal = journal;
    }

    /** Takes a directory for this process alone, and resumes its calls. The gateway's configuration must have been applied. */
    public static JournalKeeper start(Gateway gateway, Path directory, GatewayMetrics metrics) throws IOException {
        JournalKeeper keeper = new JournalKeeper(gateway.calls(), new Journal(directory, metrics));
        keeper.resume(keeper.journal.recover(gateway.config().rtp().ports().advertised()));
        gateway.calls().observe(keeper);
        return keeper;
    }

    private void resume(List<CallInfo> recovered) {
        RateLimitedLog log = new RateLimitedLog(JournalKeeper.class);
        for (CallInfo call : recovered) {
            try {
                calls.resume(call);
            } catch (Refusal e) {
                log.warn(() -> "the call on " + call.spec().endpoint() + " cannot resume: " + e.getMessage());
            }
        }
        if (!recovered.isEmpty()) {
            LOG.info("{} of {} calls have resumed", calls.transientCalls(), recovered.size());
        }
    }

    @Override
    public synchronized void begin(List<CallInfo> resumed) {
        journal.start(resumed);
    }

    @Override
    public synchronized void put(CallInfo call) {
        journal.put(call);
    }

    /** The BSC does not learn of a shutdown, so the calls that it ends stay in the journal for the next start. */
    @Override
    public synchronized void end(CallInfo call, EndReason reason) {
        if (reason != EndReason.SHUTDOWN) {
            journal.end(call.id());
        }
    }

    /** Call it every second, until it is closed. */
    public void tick() {
        calls.noteAgreements();
        synchronized (this) {
            journal.tick();
        }
    }

    @Override
    public void close() {
        calls.observe(null);
        synchronized (this) {
            journal.close();
        }
    }
}
