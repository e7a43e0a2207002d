package org.traugw.gateway.abis.signalling;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.wire.RslPdu;

/**
 * What one RSL message says of a radio channel. It is all that outlives the message, and has no room for a key or an identity.
 *
 * @param destination of a command, and of an activation for an assignment or a handover
 * @param mode of an activation or a mode modify
 */
public record RslEvent(
        Kind kind,
        ChannelId channel,
        long time,
        @Nullable Destination destination,
        @Nullable Mode mode) {

    public enum Kind {
        ACTIVATION,
        MODE_MODIFY,
        /** The BTS has carried out the activation or the mode modify. */
        ACK,
        NACK,
        /** The mobile is told to go to another channel. */
        COMMAND,
        ASSIGNMENT_COMPLETE,
        HANDOVER_COMPLETE,
        /** The mobile has not reached the other channel, and is back. */
        FAILURE,
        /** The SACCH is deactivated, with which a release begins. */
        DEACTIVATION,
        /** The RF channel release, or its acknowledgement. */
        RELEASE,
        /** Messages of the channel's TRX may have gone unheard. The channel's number means nothing. */
        GAP
    }

    /**
     * What a command says of the new channel, and that channel's activation says too.
     *
     * @param number the channel number
     * @param description the three octets of TS 44.018 10.5.2.5, which have the frequency or the hopping sequence; or {@link #UNTOLD}
     * @param reference of a handover, or {@link #UNTOLD}; 0 in an assignment
     */
    public record Destination(boolean handover, int number, int description, int reference) {
        /** Stands for what an activation leaves out. */
        public static final int UNTOLD = RslPdu.ABSENT;

        /** Tells whether nothing that this activation says is against a command's meaning it. */
        public boolean admits(Destination command) {
            return handover == command.handover
                    && number == command.number
                    && (description == UNTOLD || description == command.description)
                    && (reference == UNTOLD || reference == command.reference);
        }
    }

    /**
     * What a channel is to run.
     *
     * @param signalling whether it is neither speech nor data
     * @param codec null unless it is speech of a known version
     * @param modeSet bit n stands for AMR's mode n; 0 if none is given
     * @param initialMode the number of AMR's first mode, or -1
     */
    public record Mode(boolean signalling, @Nullable Codec codec, int modeSet, int initialMode) {}
}
