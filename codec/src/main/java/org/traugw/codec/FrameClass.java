package org.traugw.codec;

/** What 20 ms of a channel hold: AMR's classes (GSM 08.60 3.5.1.2), with the other services mapped onto them. */
public enum FrameClass {
    /** For FR and EFR: BFI = 0, SID = 0. */
    SPEECH_GOOD,
    SPEECH_DEGRADED,
    /** For FR and EFR: BFI = 1, SID = 0. */
    SPEECH_BAD,
    SID_FIRST,
    /** For FR and EFR the valid SID frame: BFI = 0, SID = 2. */
    SID_UPDATE,
    /** Not in AMR. A frame received well whose SID code word has 2 to 15 errors: BFI = 0, SID = 1. */
    SID_INVALID,
    /** For FR and EFR: BFI = 1, SID = 1 or 2. */
    SID_BAD,
    ONSET,
    /** Nothing usable, for whatever reason. */
    NO_DATA,
    /** An idle speech frame (3.4) or idle data frame (4.5.1). */
    IDLE,
    DATA,
    /** The data frame that opens a 14.5 kbit/s call (4.2). */
    DATA_SYNC;

    public boolean isSpeech() {
        return this == SPEECH_GOOD || this == SPEECH_DEGRADED || this == SPEECH_BAD;
    }

    public boolean isSid() {
        return this == SID_FIRST || this == SID_UPDATE || this == SID_INVALID || this == SID_BAD;
    }
}
