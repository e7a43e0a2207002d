package org.traugw.codec.frame;

/** How a TRAU frame came over the terrestrial link. The radio's verdict on its content is the frame class. */
public enum Integrity {
    INTACT,
    /** An AMR frame with RIF = 1 whose mode was in a frame that did not arrive. Unusable, but not at fault. */
    UNKNOWN_MODE,
    /** A framing bit is wrong (GSM 08.60 4.8.3). */
    BAD_SYNC,
    BAD_CRC,
    /** The control bits have a combination that is not defined (4.9.1.1). */
    BAD_CONTROL,
    /** A sound uplink frame of another service, which counts only if the next frame is of it too. Unusable. */
    NEW_SERVICE;

    /** Tells whether the receiver should report an uplink frame error. */
    public boolean isError() {
        return this != INTACT && this != UNKNOWN_MODE && this != NEW_SERVICE;
    }
}
