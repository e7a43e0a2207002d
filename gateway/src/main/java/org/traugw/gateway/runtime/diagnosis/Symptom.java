package org.traugw.gateway.runtime.diagnosis;

/**
 * What a rule has found.
 *
 * @param percent how much of the speech is missing, as far as that is known
 */
record Symptom(Affected affected, int percent, String text) {
    /** With so much of the speech missing, what is left is of no use. */
    private static final int SILENT_PERCENT = 90;

    static Symptom silence(Affected affected, String cause) {
        return loss(affected, 100, cause);
    }

    static Symptom loss(Affected affected, int percent, String cause) {
        String effect = percent >= SILENT_PERCENT ? affected.silence : affected.gaps;
        return new Symptom(affected, percent, effect + ": " + cause);
    }

    /** Tells whether those affected hear nothing at all, so that lesser faults make no difference to them. */
    boolean silent() {
        return percent >= SILENT_PERCENT;
    }
}
