package org.traugw.gateway.media.quality;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;

/**
 * What one listener has heard of a whole call. Pauses are no part of it.
 *
 * @param codec of the last speech, or null if there was none
 * @param impairment the mean Ie of the frames that were heard
 * @param heard speech frames that arrived
 * @param radio frames that were concealed because the BTS did not receive them; likewise {@code tunnel} and {@code core}
 * @param gaps how many runs the concealed frames came in
 * @param longestGap in frames
 * @param longestGapAge how many nanoseconds ago that began
 */
public record Listening(
        @Nullable Codec codec,
        double impairment,
        long heard,
        long radio,
        long tunnel,
        long core,
        long gaps,
        long longestGap,
        long longestGapAge) {

    public long concealed() {
        return radio + tunnel + core;
    }

    public long frames() {
        return heard + concealed();
    }

    public double concealedPercent() {
        return frames() == 0 ? 0 : 100.0 * concealed() / frames();
    }

    public double mos() {
        return EModel.mos(codec, impairment, concealedPercent(), gaps == 0 ? 1 : (double) concealed() / gaps);
    }

    /** Returns the MOS that its codec and modes would have had with no frame concealed. */
    public double cleanMos() {
        return EModel.mos(codec, impairment, 0, 1);
    }

    /** Returns it with a share of the heard frames lost in the core. Nothing tells how they lay, so each is a gap. */
    Listening withCoreLoss(double share) {
        long lost = Math.round(heard * share);
        return new Listening(
                codec, impairment, heard - lost, radio, tunnel, core + lost, gaps + lost, longestGap, longestGapAge);
    }
}
