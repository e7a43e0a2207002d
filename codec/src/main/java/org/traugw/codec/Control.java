package org.traugw.codec;

/**
 * The in-band signalling of one TRAU frame (GSM 08.60 3.5), by meaning and not by bit: a flag is true when the thing
 * that it names holds, whatever its polarity on the wire. A frame type ignores what it has no room for.
 */
public final class Control {
    /** Time alignment field: no change in frame timing. The codes 1 to 39 delay by that many steps of 500 µs. */
    public static final int NO_CHANGE = 0;

    public static final int LONGEST_DELAY = 39;

    /** Time alignment field: AMR's Phase Alignment Command. */
    public static final int PAC = 0b111101;

    public static final int DELAY_250 = 0b111110;
    public static final int ADVANCE_250 = 0b111111;

    private boolean valid;
    private boolean hasTimeAlignment;
    private int timeAlignment;
    private int timeAlignmentExtension;
    private boolean phaseAlignment;
    private boolean rif;
    private boolean uplinkFrameError;
    private boolean downlinkFrameError;
    private boolean unreliable;
    private boolean dtxd;
    private boolean taf;
    private boolean tfoEnabled;
    private int tfoMessage;

    Control() {}

    /** Sets every field to its rest value, and marks the whole as not valid. */
    public void clear() {
        valid = false;
        timeAlignment = NO_CHANGE;
        timeAlignmentExtension = 0;
        phaseAlignment = false;
        rif = false;
        uplinkFrameError = false;
        hasTimeAlignment = false;
        downlinkFrameError = false;
        unreliable = false;
        dtxd = false;
        taf = false;
        tfoEnabled = false;
        tfoMessage = 0;
    }

    /** Tells whether a received frame had control bits that may be acted on (4.9.2). */
    public boolean valid() {
        return valid;
    }

    public void setValid(boolean valid) {
        this.valid = valid;
    }

    /** Returns C6 to C11: uplink the adjustment ordered, downlink the adjustment made. */
    public int timeAlignment() {
        return timeAlignment;
    }

    public void setTimeAlignment(int code) {
        timeAlignment = code;
        hasTimeAlignment = true;
    }

    /** Tells whether the frame has a time alignment field. AMR's speech frames at 8 kbit/s do not. */
    public boolean hasTimeAlignment() {
        return hasTimeAlignment;
    }

    /** Returns TAE, a further delay of 0 to 3 steps of 125 µs. Only AMR's No_Speech frames carry it. */
    public int timeAlignmentExtension() {
        return timeAlignmentExtension;
    }

    public void setTimeAlignmentExtension(int steps) {
        timeAlignmentExtension = steps;
    }

    /** Returns PAB, the order to invert the RIF phase. Only AMR's No_Speech frames carry it. */
    public boolean phaseAlignment() {
        return phaseAlignment;
    }

    public void setPhaseAlignment(boolean phaseAlignment) {
        this.phaseAlignment = phaseAlignment;
    }

    /** Returns AMR's Request or Indication Flag. An encoder chooses it, and reports its choice here. */
    public boolean rif() {
        return rif;
    }

    public void setRif(boolean rif) {
        this.rif = rif;
    }

    /** Returns UFE, downlink: the TRAU received the last uplink frame with errors. */
    public boolean uplinkFrameError() {
        return uplinkFrameError;
    }

    public void setUplinkFrameError(boolean error) {
        uplinkFrameError = error;
    }

    /** Returns DFE, the uplink's counterpart of UFE. Only AMR's No_Speech frames at 8 kbit/s carry it. */
    public boolean downlinkFrameError() {
        return downlinkFrameError;
    }

    public void setDownlinkFrameError(boolean error) {
        downlinkFrameError = error;
    }

    /** Returns HR's UFI, uplink: the frame passed the radio's checks, but is in doubt. */
    public boolean unreliable() {
        return unreliable;
    }

    public void setUnreliable(boolean unreliable) {
        this.unreliable = unreliable;
    }

    /** Returns DTXd, uplink: DTX may be applied on the downlink. */
    public boolean dtxd() {
        return dtxd;
    }

    public void setDtxd(boolean dtxd) {
        this.dtxd = dtxd;
    }

    /** Returns the Time Alignment Flag, uplink: this is the frame of the SACCH multiframe in which a SID is due. */
    public boolean taf() {
        return taf;
    }

    public void setTaf(boolean taf) {
        this.taf = taf;
    }

    /** Returns AMR's TFOE, uplink: the BTS enables tandem free operation. */
    public boolean tfoEnabled() {
        return tfoEnabled;
    }

    public void setTfoEnabled(boolean enabled) {
        tfoEnabled = enabled;
    }

    /** Returns AMR's Config_Prot and Message_No, as five bits. */
    public int tfoMessage() {
        return tfoMessage;
    }

    public void setTfoMessage(int bits) {
        tfoMessage = bits;
    }
}
