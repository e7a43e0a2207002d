package org.traugw.gateway.runtime.diagnosis;

/**
 * What a rule has found.
 *
 * @param silent whether those affected hear nothing at all, so that lesser faults make no difference to them
 */
record Symptom(Affected affected, boolean silent, String text) {
    /** With so much of the speech missing, what is left is of no use. */
    private static final int SILENT_PERCENT = 90;

    static Symptom silence(Affected affected, String cause) {
        return new Symptom(affected, true, affected.silence + ": " + cause);
    }

    static Symptom gaps(Affected affected, String cause) {
        return new Symptom(affected, false, affected.gaps + ": " + cause);
    }

    static Symptom loss(Affected affected, int percent, String cause) {
        return percent >= SILENT_PERCENT ? silence(affected, cause) : gaps(affected, cause);
    }
}
