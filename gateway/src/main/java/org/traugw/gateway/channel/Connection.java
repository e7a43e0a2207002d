package org.traugw.gateway.channel;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.procedure.ServiceOptions;

/** The far side of a traffic channel. The channel works without one, and calls it on its line's loop. */
public interface Connection {
    ServiceOptions options();

    /** Returns the codec that it names, or null if it follows the uplink. */
    @Nullable
    Codec codec();

    /**
     * Takes every 20 ms of an allocated channel.
     *
     * @param number runs on while the channel is idle
     * @param damaged whether the frame was lost, or had errors, on its way from the BTS
     */
    void uplink(TrafficFrame frame, long number, boolean damaged);

    /** Gives the next 20 ms for the BTS. The frame comes as {@code NO_DATA} of the channel's codec, and may stay so. */
    void downlink(TrafficFrame frame);

    /** Hears that time alignment has delayed the next downlink frame by so many steps of 125 µs. */
    void shift(int steps);
}
