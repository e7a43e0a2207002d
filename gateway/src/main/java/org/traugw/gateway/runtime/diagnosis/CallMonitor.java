package org.traugw.gateway.runtime.diagnosis;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallReadings.Total;
import org.traugw.gateway.media.CallSpec;
import org.traugw.metrics.Event;

/** Follows one call from second to second. Guarded by the gateway's lock. */
public final class CallMonitor {
    private static final CallFault[] FAULTS = CallFault.values();

    private final CallEvidence evidence;
    private final FindingTracker<CallEvidence, CallFault> findings;
    private final RecentSeconds seconds = new RecentSeconds();
    private FindingLog.Subject subject;
    private int secondsWithStranger;

    /** A fixed call is one of the configuration. */
    public CallMonitor(String id, Call call, CallSpec spec, boolean fixed) {
        subject = new FindingLog.Subject(
                spec.endpoint().line(), id, spec.endpoint().toString());
        evidence = new CallEvidence(call, spec, fixed);
        findings = new FindingTracker<>(FAULTS, subject);
    }

    /** Hears that the call was set up by an earlier process, and why it has no sub-slot, if it has none. */
    public void resume(@Nullable String stranded) {
        evidence.resume();
        evidence.stranded = stranded;
    }

    /** Hears that the call has been taken to another channel, or with a reason off its own. */
    public void moved(CallSpec spec, @Nullable String stranded) {
        subject = new FindingLog.Subject(
                spec.endpoint().line(), subject.call(), spec.endpoint().toString());
        findings.setSubject(subject);
        evidence.moved();
        evidence.stranded = stranded;
    }

    /** Ends a second, after its line has. */
    public void sample(CallSpec spec, LineMonitor line, Instant now, FindingLog log) {
        evidence.advance(spec, line.evidence());
        // What was counted before the call last changed says nothing about it now.
        // That it is stranded takes no counting, but a second's grace lets a DLCX that is on its way come first.
        if (evidence.unchanged >= (evidence.stranded == null ? CounterWindow.SECONDS : 1)) {
            findings.judge(evidence, now, log);
        }
        findings.count(line.callFaults());
        noteSecond(now);
        if (evidence.stranger != null
                && ++secondsWithStranger == LineMonitor.STRANGER_SECONDS
                && !findings.hasEverHad(CallFault.WRONG_SOURCE)) {
            log.stranger(subject, FindingLog.describe(evidence.stranger, spec.peer(), "rtp.any-source-port"));
        }
    }

    private void noteSecond(Instant now) {
        CounterWindow<Event> events = evidence.events;
        CounterWindow<Total> totals = evidence.totals;
        boolean speech = evidence.codec().isSpeech();
        int uplink = speech
                ? totals.last(Total.UPLINK_CONCEALED)
                : events.last(Event.ERROR_TUNNEL_LOSS) + events.last(Event.ERROR_SYNC);
        int downlink = speech
                ? totals.last(Total.DOWNLINK_CONCEALED)
                : totals.last(Total.LOST) + events.last(Event.DOWNLINK_LATE);
        // Where no speech gets through there is no gap in it to count, and yet all is lost.
        seconds.add(
                now,
                findings.isSilenced(Affected.FAR_END) ? Math.max(uplink, RecentSeconds.FRAMES) : uplink,
                findings.isSilenced(Affected.MOBILE) ? Math.max(downlink, RecentSeconds.FRAMES) : downlink,
                evidence.jitterMillis);
    }

    /** Returns what is wrong now, gravest first. */
    public List<Finding> problems() {
        return findings.present();
    }

    /** Returns what has been wrong at any time, the present included: the worst finding of each reason, gravest first. */
    public List<Finding> allProblems() {
        return findings.all();
    }

    /** Returns the last minute, oldest first. */
    public List<CallSecond> seconds() {
        return seconds.list();
    }
}
