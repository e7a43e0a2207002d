package org.traugw.gateway.channel;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;

/**
 * What the BSC has told the BTS to run on a radio channel, in an activation or a mode modify (TS 48.058 9.3.6, 9.3.52).
 *
 * @param codec null for signalling, or a service that is not known
 * @param modeSet bit n stands for mode n of AMR or AMR-WB; 0 if no set was given
 * @param initialMode the number of the start mode, from 0 to 7, or {@link Amr#UNKNOWN}
 */
public record ChannelMode(@Nullable Codec codec, int modeSet, int initialMode) {
    /** Leaves out what cannot be true of such a channel, as the values come from the network. */
    public ChannelMode {
        modeSet &= codec == Codec.AMR ? ModeSet.ALL.mask() : codec == Codec.AMR_WB ? ModeSet.WIDEBAND.mask() : 0;
        initialMode = Amr.isMode(initialMode) && (modeSet & (1 << initialMode)) != 0 ? initialMode : Amr.UNKNOWN;
    }

    /** Tells whether it has a mode set, of which the options allow no mode. */
    public boolean excludes(ServiceOptions options) {
        return modeSet != 0 && commonModes(options) == 0;
    }

    /** Returns the options without the modes that the channel lacks, unless that would leave none. */
    public ServiceOptions narrow(ServiceOptions options) {
        int common = commonModes(options);
        return codec == null || common == 0 ? options : options.withModeSet(codec, new ModeSet(common));
    }

    private int commonModes(ServiceOptions options) {
        return codec == null ? 0 : modeSet & options.modeSet(codec).mask();
    }

    /** Writes it for the process that takes over. */
    public void save(ByteBuffer out) {
        out.put((byte) (codec == null ? -1 : codec.ordinal()));
        out.put((byte) modeSet).put((byte) initialMode);
    }

    /** Reads what {@link #save} has written. */
    public static ChannelMode read(ByteBuffer in) {
        int codec = in.get();
        return new ChannelMode(codec < 0 ? null : Codec.values()[codec], in.get(), in.get());
    }
}
