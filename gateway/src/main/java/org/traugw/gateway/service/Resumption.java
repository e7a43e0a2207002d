package org.traugw.gateway.service;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.text.RareLog;

/** Brings the calls of the last run back, on their ports, and has the journal follow the table from then on. */
final class Resumption {
    private static final Logger LOG = LoggerFactory.getLogger(Resumption.class);

    private Resumption() {}

    static void run(Journal journal, Calls calls, Config.PortRange ports) {
        RareLog log = new RareLog(Resumption.class);
        List<CallInfo> recovered = journal.recover(ports.advertised());
        for (CallInfo call : recovered) {
            try {
                calls.resume(call);
            } catch (Refusal e) {
                log.warn(() -> "the call on " + call.spec().endpoint() + " cannot resume: " + e.getMessage());
            }
        }
        calls.keepIn(journal);
        if (!recovered.isEmpty()) {
            LOG.info("{} of {} calls have resumed", calls.transientCalls(), recovered.size());
        }
    }
}
