package org.traugw.gateway.runtime.diagnosis;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Names;

/** Applies the rules of one call or line, and keeps what they have found: since when, and until it is over. */
final class FindingTracker<E, F extends Enum<F> & Fault<E>> {
    /** A fault is over when it has not been seen for so many seconds. One near its threshold would otherwise come and go. */
    private static final int SECONDS_TO_CLEAR = 3;

    private static final class Open {
        final Finding finding;
        int unseen;

        Open(Finding finding) {
            this.finding = finding;
        }
    }

    private record Worst(Finding finding, int percent) {}

    private final F[] faults;
    private final Map<F, Open> open;
    private final Map<F, Worst> ever;
    private FindingLog.Subject subject;
    private List<Finding> present = List.of();
    private @Nullable Affected silenced;

    /** Takes the faults, gravest first. */
    FindingTracker(F[] faults, FindingLog.Subject subject) {
        this.faults = faults;
        this.subject = subject;
        open = new EnumMap<>(faults[0].getDeclaringClass());
        ever = new EnumMap<>(faults[0].getDeclaringClass());
    }

    void setSubject(FindingLog.Subject subject) {
        this.subject = subject;
    }

    void judge(E evidence, Instant now, FindingLog log) {
        silenced = null;
        for (F fault : faults) {
            Symptom symptom = fault.find(evidence);
            if (symptom == null || isSilenced(symptom.affected())) {
                miss(fault, log);
            } else {
                note(fault, symptom, now, log);
                if (symptom.silent()) {
                    silenced = silenced == null ? symptom.affected() : silenced.and(symptom.affected());
                }
            }
        }
    }

    private void note(F fault, Symptom symptom, Instant now, FindingLog log) {
        Open before = open.get(fault);
        if (before != null && before.finding.text().equals(symptom.text())) {
            before.unseen = 0;
            return;
        }
        String since = before != null
                ? before.finding.since()
                : now.minusSeconds(CounterWindow.SECONDS)
                        .truncatedTo(ChronoUnit.SECONDS)
                        .toString();
        Finding finding = new Finding(Names.label(fault), symptom.affected().label, symptom.text(), since);
        open.put(fault, new Open(finding));
        list();
        ever.merge(
                fault, new Worst(finding, symptom.percent()), (old, next) -> next.percent > old.percent ? next : old);
        if (before == null && fault.isLogged()) {
            log.found(subject, finding);
        }
    }

    private void miss(F fault, FindingLog log) {
        Open known = open.get(fault);
        if (known != null && ++known.unseen == SECONDS_TO_CLEAR) {
            open.remove(fault);
            list();
            if (fault.isLogged()) {
                log.over(subject, known.finding);
            }
        }
    }

    private void list() {
        present = open.values().stream().map(each -> each.finding).toList();
    }

    /** Tells whether the last judgement found that somebody hears nothing. */
    boolean isSilenced(Affected who) {
        return silenced != null && silenced.includes(who);
    }

    List<Finding> present() {
        return present;
    }

    /** Returns each fault that it has ever had, as it was at its worst. */
    List<Finding> all() {
        return ever.values().stream().map(Worst::finding).toList();
    }

    boolean hasEverHad(F fault) {
        return ever.containsKey(fault);
    }

    /** Adds its present faults to counts that go by their ordinals. */
    void count(int[] counts) {
        if (!open.isEmpty()) {
            open.keySet().forEach(fault -> counts[fault.ordinal()]++);
        }
    }
}
