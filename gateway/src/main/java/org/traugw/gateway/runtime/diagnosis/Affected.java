package org.traugw.gateway.runtime.diagnosis;

/** Who suffers from a fault. */
enum Affected {
    MOBILE("mobile", "mobile hears nothing", "mobile hears gaps"),
    FAR_END("far-end", "far end hears nothing", "far end hears gaps"),
    BOTH("both", "neither side hears anything", "both sides hear gaps");

    final String label;
    final String silence;
    final String gaps;

    Affected(String label, String silence, String gaps) {
        this.label = label;
        this.silence = silence;
        this.gaps = gaps;
    }

    /** Returns who is affected if at least one of the two is. */
    static Affected of(boolean mobile, boolean farEnd) {
        return mobile && farEnd ? BOTH : mobile ? MOBILE : FAR_END;
    }

    boolean includes(Affected other) {
        return this == BOTH || this == other;
    }

    Affected and(Affected other) {
        return this == other ? this : BOTH;
    }
}
