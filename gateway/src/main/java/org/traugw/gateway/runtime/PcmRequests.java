package org.traugw.gateway.runtime;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.PcmRequest;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallTable.Entry;

/** Admits to transcoding the calls whose peers have initialised Nb UP for PCM. Guarded by the gateway's lock. */
final class PcmRequests {
    private static final Logger LOG = LoggerFactory.getLogger(PcmRequests.class);

    private final CallTable table;
    private final Admission admission;

    PcmRequests(CallTable table, Admission admission) {
        this.table = table;
        this.admission = admission;
    }

    /** Frees the places of the calls that have left PCM, and answers those that wait. */
    void answerAll() {
        table.all().forEach(this::count);
        table.all().forEach(this::answer);
    }

    void answer(Entry entry) {
        if (entry.call().pcmRequest() == PcmRequest.PENDING) {
            boolean admitted = admits(entry);
            Loops.run(entry.line().loop(), () -> entry.call().answerPcmRequest(admitted));
            count(entry);
        }
    }

    private boolean admits(Entry entry) {
        CallSpec spec = entry.info().spec();
        try {
            admission.checkTranscoding(spec.with(spec.media().withFormat(PayloadFormat.NB_PCMA), spec.mode()));
            return true;
        } catch (Refusal e) {
            LOG.warn(
                    "Call {} cannot have the PCM that its peer asks for: {}",
                    entry.info().id(),
                    e.getMessage());
            return false;
        }
    }

    private void count(Entry entry) {
        table.setPcmOnRequest(entry, entry.call().pcmRequest() == PcmRequest.ADMITTED);
    }
}
