package org.traugw.gateway.runtime.diagnosis;

import static org.traugw.gateway.text.Names.labels;

import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.metrics.Counters;
import org.traugw.metrics.LineMetrics;

/** Follows one line from second to second, and publishes its gauges of problems. Guarded by the gateway's lock. */
public final class LineMonitor {
    /** By then a finding has named a stranger, if one is going to. */
    static final int STRANGER_SECONDS = CounterWindow.SECONDS + 3;

    private final FindingLog.Subject subject;
    private final LineEvidence evidence;
    private final FindingTracker<LineEvidence, LineFault> findings;
    /** Weak, so that a tunnel which a reload has closed is forgotten. */
    private final Map<Link, Integer> secondsWithStranger = new WeakHashMap<>();

    private final int[] lineFaults = new int[LineFault.values().length];
    private final int[] callFaults = new int[CallFault.values().length];
    private final Counters lineGauges;
    private final Counters callGauges;

    public LineMonitor(int number, LineMetrics metrics) {
        subject = new FindingLog.Subject(number, null, null);
        evidence = new LineEvidence(metrics.tally());
        findings = new FindingTracker<>(LineFault.values(), subject);
        lineGauges = metrics.gauges(
                "line.problems", "1 for each problem that the line has", "reason", labels(LineFault.values()));
        callGauges = metrics.gauges("call.problems", "Calls that have a problem", "reason", labels(CallFault.values()));
    }

    /** Ends a second. Its calls follow, and then {@link #publish}. */
    public void sample(List<WatchedTunnel> tunnels, LapdLine signalling, Instant now, FindingLog log) {
        evidence.advance(tunnels, signalling);
        findings.judge(evidence, now, log);
        findings.count(lineFaults);
        for (WatchedTunnel tunnel : tunnels) {
            InetSocketAddress stranger = tunnel.link().stranger();
            if (stranger != null
                    && secondsWithStranger.merge(tunnel.link(), 1, Integer::sum) == STRANGER_SECONDS
                    && !findings.hasEverHad(LineFault.TUNNEL_WRONG_SOURCE)) {
                log.stranger(subject, tunnel.describe(stranger));
            }
        }
    }

    /** Sets the gauges to what this second has counted. */
    public void publish() {
        publish(lineFaults, lineGauges);
        publish(callFaults, callGauges);
    }

    private static void publish(int[] counts, Counters gauges) {
        for (int i = 0; i < counts.length; i++) {
            gauges.set(i, counts[i]);
        }
        Arrays.fill(counts, 0);
    }

    /** Returns what is wrong now, gravest first. */
    public List<Finding> problems() {
        return findings.present();
    }

    LineEvidence evidence() {
        return evidence;
    }

    /** Returns where its calls count their faults in this second. */
    int[] callFaults() {
        return callFaults;
    }
}
