package org.traugw.gateway.media.quality;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.ModeSet;

/** The E-model of ITU-T G.107 without its terms for delay and echo, which a gateway cannot know. It estimates MOS-LQ. */
final class EModel {
    /** The rating of a connection that has G.107's default for every parameter. */
    private static final double CLEAN_RATING = 93.2;

    /** Bpl. It is G.113's for EFR, and assumed for the other codecs. */
    private static final double LOSS_ROBUSTNESS = 10;

    /** Ie from 4.75 to 12.2 kbit/s. The last is EFR's; the others are our own, and lead up to HR's. */
    private static final int[] AMR_IMPAIRMENT = {23, 21, 18, 15, 12, 11, 7, 5};

    /** Ie from 6.60 to 12.65 kbit/s (G.113 table IV.1), on the wideband scale. */
    private static final int[] AMR_WB_IMPAIRMENT = {41, 26, 13};

    /** Bpl. It is G.113's for 12.65 kbit/s, and assumed for the other modes. */
    private static final double AMR_WB_LOSS_ROBUSTNESS = 4.3;

    /** The wideband scale is longer by this factor, and a clean connection is at its top (G.107.1). */
    private static final double WIDEBAND_SCALE = 1.29;

    private EModel() {}

    /** Returns Ie, by how much a codec lowers the rating when no frame is lost (G.113 appendix I). */
    static int impairment(Codec codec, int mode) {
        return switch (codec) {
            case FR -> 20;
            case EFR -> 5;
            case HR -> 23;
            case AMR -> AMR_IMPAIRMENT[Amr.isMode(mode) ? mode : Amr.HIGHEST_MODE];
            case AMR_WB -> AMR_WB_IMPAIRMENT[ModeSet.WIDEBAND.contains(mode) ? mode : AmrWb.HIGHEST_CARRIED];
            case DATA_4800, DATA_9600, DATA_14400, DATA_4800_HR -> throw new IllegalArgumentException("not speech");
        };
    }

    /**
     * Returns the MOS, from 1 to 4.5.
     *
     * @param lossPercent Ppl, the share of speech frames that were concealed
     * @param meanRun how many of them came in a row, on average
     */
    static double mos(@Nullable Codec codec, double impairment, double lossPercent, double meanRun) {
        // BurstR. Where nearly all is lost its formula tends to 0, which would rate silence as clean speech.
        double burstRatio = Math.max(1, meanRun * (1 - lossPercent / 100));
        boolean wideband = codec == Codec.AMR_WB;
        double robustness = wideband ? AMR_WB_LOSS_ROBUSTNESS : LOSS_ROBUSTNESS;
        double impaired = impairment + (95 - impairment) * lossPercent / (lossPercent / burstRatio + robustness);
        double rating = wideband ? 100 - impaired / WIDEBAND_SCALE : CLEAN_RATING - impaired;
        return rating < 6.5 ? 1 : 1 + 0.035 * rating + 7e-6 * rating * (rating - 60) * (100 - rating);
    }
}
