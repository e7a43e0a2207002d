package org.traugw.gateway.runtime.journal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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

/**
 * Makes the gateway's calls those of the journal, and from {@link #resume} on keeps the journal current. Until then it may
 * {@link #follow} the journal of another process. Thread-safe.
 */
public final class JournalKeeper implements CallObserver, Transactions, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalKeeper.class);

    private final Gateway gateway;
    private final Calls calls;
    private final StateLock lock;
    private final JournalReader reader;
    private final Journal journal;
    private final RateLimitedLog log = new RateLimitedLog(JournalKeeper.class);

    /** The calls that this gateway cannot carry, so that each is tried and logged only once while it follows. */
    private final Set<CallInfo> refused = new HashSet<>();

    private boolean inTransaction;

    /** The gateway's configuration must have been applied. The lock is closed with the keeper. */
    public JournalKeeper(Gateway gateway, StateLock lock, GatewayMetrics metrics) {
        this.gateway = gateway;
        this.lock = lock;
        calls = gateway.calls();
        Runnable failed =
                metrics.counter("journal.errors", "Records of the call journal that could not be written or read");
        reader = new JournalReader(
                lock.directory().resolve(Journal.NAME),
                gateway.config().rtp().ports().advertised(),
                failed);
        journal = new Journal(lock.directory(), failed);
    }

    /** Takes a directory for this process alone, and resumes its calls. */
    public static JournalKeeper start(Gateway gateway, Path directory, GatewayMetrics metrics) throws IOException {
        JournalKeeper keeper = new JournalKeeper(gateway, StateLock.take(directory), metrics);
        keeper.resume();
        keeper.keep(0);
        return keeper;
    }

    /** Copies the active process's latest changes. */
    public void follow() {
        if (reader.catchUp()) {
            copyCalls();
        }
    }

    /** Copies the last changes, now that this process has the lock. */
    public void resume() {
        reader.finish();
        refused.clear();
        copyCalls();
        if (!reader.calls().isEmpty()) {
            LOG.info(
                    "{} of {} calls have resumed",
                    calls.transientCalls(),
                    reader.calls().size());
        }
    }

    /**
     * Starts writing, after {@link #resume}.
     *
     * @param clockLead by how many milliseconds this host's clock is ahead of that of the journal's last writer
     */
    public void keep(long clockLead) {
        journal.answers().adopt(reader.answers(), clockLead);
        reader.close();
        calls.observe(this);
    }

    /** Gives a mirror the whole journal and from then on every change, or with null stops. Call it after {@link #keep}. */
    public synchronized void mirror(@Nullable JournalMirror mirror) {
        journal.mirror(mirror);
    }

    private void copyCalls() {
        Map<String, CallInfo> wanted = reader.calls();
        calls.endAll(call -> !call.isFixed() && !call.equals(wanted.get(call.id())), EndReason.RELEASED);
        Set<String> present = calls.controlled().keySet();
        refused.removeIf(call -> !call.equals(wanted.get(call.id())));
        for (CallInfo call : wanted.values()) {
            try {
                if (!present.contains(call.id()) && !refused.contains(call)) {
                    calls.resume(call);
                }
            } catch (Refusal e) {
                refused.add(call);
                log.warn(() -> "the call on " + call.spec().endpoint() + " cannot resume: " + e.getMessage());
            }
        }
    }

    @Override
    public synchronized void begin(List<CallInfo> resumed) {
        journal.start(resumed);
    }

    @Override
    public synchronized void put(CallInfo call) {
        journal.put(call);
        commitUnlessInTransaction();
    }

    /** The BSC does not learn of a shutdown, so the calls that it ends stay in the journal for the next start. */
    @Override
    public synchronized void end(CallInfo call, EndReason reason) {
        if (reason != EndReason.SHUTDOWN) {
            journal.end(call.id());
            commitUnlessInTransaction();
        }
    }

    private void commitUnlessInTransaction() {
        if (!inTransaction) {
            journal.commit();
        }
    }

    /** It holds the gateway's lock throughout, so that no other controller's change waits for its commit. */
    @Override
    public String carryOut(InetSocketAddress agent, String command, Supplier<String> action) {
        synchronized (gateway) {
            synchronized (this) {
                inTransaction = true;
                try {
                    String reply = action.get();
                    journal.answer(new Answer(Answer.digest(agent, command), reply, System.currentTimeMillis()));
                    return reply;
                } finally {
                    inTransaction = false;
                    journal.commit();
                }
            }
        }
    }

    @Override
    public synchronized @Nullable String earlierReply(InetSocketAddress agent, String command) {
        return journal.answers().reply(Answer.digest(agent, command));
    }

    @Override
    public synchronized void forget() {
        journal.answers().clear();
        journal.rewrite();
        journal.refreshMirror();
    }

    /** Call it every second, from {@link #keep} until it is closed. */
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
            reader.close();
        }
        lock.close();
    }
}
