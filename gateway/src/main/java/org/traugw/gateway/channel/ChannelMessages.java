package org.traugw.gateway.channel;

import java.util.Arrays;
import org.traugw.codec.Rate;

/**
 * The messages that travel through traffic channels. One is done with before the next starts, so all the channels of a
 * tunnel share these, and find them in the cache.
 */
public final class ChannelMessages {

    private final Uplink[] uplink =
            Arrays.stream(Rate.values()).map(Uplink::new).toArray(Uplink[]::new);
    private final Downlink[] downlink =
            Arrays.stream(Rate.values()).map(Downlink::new).toArray(Downlink[]::new);

    Uplink uplink(Rate rate) {
        return uplink[rate.ordinal()];
    }

    Downlink downlink(Rate rate) {
        return downlink[rate.ordinal()];
    }
}
