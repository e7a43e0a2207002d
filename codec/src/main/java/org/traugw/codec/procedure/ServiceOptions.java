package org.traugw.codec.procedure;

import java.util.Objects;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;

/**
 * The choices that the standards leave to the operator. Start from {@link #DEFAULT}; an instance never changes.
 */
public final class ServiceOptions {
    public static final ServiceOptions DEFAULT =
            new ServiceOptions(ModeSet.ALL, ModeSet.WIDEBAND, Amr.HIGHEST_MODE, false, false, false);

    private final ModeSet modeSet;
    private final ModeSet wideband;
    private final int maxMode;
    private final boolean idleSpeechFrames;
    private final boolean badFramesDownlink;
    private final boolean homingFrames;

    private ServiceOptions(
            ModeSet modeSet,
            ModeSet wideband,
            int maxMode,
            boolean idleSpeechFrames,
            boolean badFramesDownlink,
            boolean homingFrames) {
        this.modeSet = modeSet;
        this.wideband = wideband;
        this.maxMode = maxMode;
        this.idleSpeechFrames = idleSpeechFrames;
        this.badFramesDownlink = badFramesDownlink;
        this.homingFrames = homingFrames;
    }

    /** Returns the AMR modes that may pass. By default all do. */
    public ModeSet modeSet() {
        return modeSet;
    }

    /** Returns AMR-WB's own set for that codec, which by default is {@link ModeSet#WIDEBAND}, and AMR's for any other. */
    public ModeSet modeSet(Codec codec) {
        return codec == Codec.AMR_WB ? wideband : modeSet;
    }

    /** Returns these options with another {@link #modeSet(Codec)}. */
    public ServiceOptions withModeSet(Codec codec, ModeSet modes) {
        if (codec != Codec.AMR_WB) {
            return withModeSet(modes);
        }
        int highest = modes.atMost(Amr.HIGHEST_MODE);
        if (highest > AmrWb.HIGHEST_CARRIED) {
            throw new IllegalArgumentException(AmrWb.refusal(highest));
        }
        return new ServiceOptions(modeSet, modes, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }

    public ServiceOptions withModeSet(ModeSet modeSet) {
        return new ServiceOptions(modeSet, wideband, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }

    /** Returns these options without the modes that a sub-slot cannot carry, unless that would leave none. */
    public ServiceOptions within(Rate rate) {
        int carried = modeSet.mask() & ((2 << Amr.highestMode(rate)) - 1);
        return carried == 0 || carried == modeSet.mask() ? this : withModeSet(new ModeSet(carried));
    }

    /** Returns the highest AMR mode that is requested of either end. It does not bind AMR-WB. */
    public int maxMode() {
        return maxMode;
    }

    public ServiceOptions withMaxMode(int maxMode) {
        if (!Amr.isMode(maxMode)) {
            throw new IllegalArgumentException("AMR has the modes 0 to 7, not " + maxMode);
        }
        return new ServiceOptions(modeSet, wideband, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }

    /** Tells whether a silent downlink holds idle speech frames (GSM 08.60 4.5.2), and not encoded silence. */
    public boolean idleSpeechFrames() {
        return idleSpeechFrames;
    }

    public ServiceOptions withIdleSpeechFrames(boolean idleSpeechFrames) {
        return new ServiceOptions(modeSet, wideband, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }

    /** Tells whether AMR's bad, degraded and Onset frames go downlink as they are, which is allowed only in TFO. */
    public boolean badFramesDownlink() {
        return badFramesDownlink;
    }

    public ServiceOptions withBadFramesDownlink(boolean badFramesDownlink) {
        return new ServiceOptions(modeSet, wideband, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }

    /** Tells whether a silent AMR downlink holds decoder homing frames, and not the No_Data frames of 4.5.4. */
    public boolean homingFrames() {
        return homingFrames;
    }

    public ServiceOptions withHomingFrames(boolean homingFrames) {
        return new ServiceOptions(modeSet, wideband, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ServiceOptions that
                && modeSet.equals(that.modeSet)
                && wideband.equals(that.wideband)
                && maxMode == that.maxMode
                && idleSpeechFrames == that.idleSpeechFrames
                && badFramesDownlink == that.badFramesDownlink
                && homingFrames == that.homingFrames;
    }

    @Override
    public int hashCode() {
        return Objects.hash(modeSet, wideband, maxMode, idleSpeechFrames, badFramesDownlink, homingFrames);
    }
}
