package org.traugw.codec;

/** The service on a traffic channel. */
public enum Codec {
    FR("fr", true),
    EFR("efr", true),
    AMR("amr", true),
    HR("hr", true),
    /** Data at an intermediate rate of 8 kbit/s: user rates up to 4.8 kbit/s. */
    DATA_4800("data4800", false),
    /** Data at an intermediate rate of 16 kbit/s. */
    DATA_9600("data9600", false),
    /** Data with 14.5 kbit/s channel coding, in E-TRAU frames. */
    DATA_14400("data14400", false),
    /** Data on a half-rate channel. */
    DATA_4800_HR("data4800-hr", false),
    /** Wideband AMR, up to 12.65 kbit/s. */
    AMR_WB("amr-wb", true);

    private final String label;
    private final boolean speech;

    Codec(String label, boolean speech) {
        this.label = label;
        this.speech = speech;
    }

    public boolean isSpeech() {
        return speech;
    }

    /** Tells whether this is AMR or AMR-WB, which share their frame classes and procedures (TS 48.060 clause 6). */
    public boolean isMultirate() {
        return this == AMR || this == AMR_WB;
    }

    /** Returns the name that users write, such as {@code efr}. */
    @Override
    public String toString() {
        return label;
    }
}
