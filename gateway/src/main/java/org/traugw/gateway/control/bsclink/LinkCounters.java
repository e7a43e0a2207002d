package org.traugw.gateway.control.bsclink;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.metrics.GatewayMetrics;

/** Counts what {@code bsc-link} passes and drops, and warns of the drops that no change of state has explained. */
final class LinkCounters {
    /** Why a frame or a packet was dropped. */
    enum Drop {
        NO_GATEWAY(null),
        NO_BSC(null),
        STALE("the gateway's packets are over half a second old"),
        UNKNOWN_SOURCE("a packet is not from the gateway's address and port"),
        GATEWAY_MALFORMED("a packet from the gateway's address is not a message of a gateway"),
        BSC_MALFORMED("a packet on a line's socket is not a message of the unixsocket driver"),
        BSC_OTHER_VERSION("a packet on a line's socket is not of version 1 of the unixsocket driver"),
        BSC_BAD_LENGTH("a frame of osmo-bsc does not have 3 to 264 octets"),
        BSC_FLOOD("osmo-bsc sends far more frames than a line can carry"),
        BSC_NOT_READING("osmo-bsc does not read its socket"),
        SOCKET_ERROR(null);

        private final @Nullable String warning;

        Drop(@Nullable String warning) {
            this.warning = warning;
        }
    }

    private final Consumer<Direction> passed;
    private final Consumer<Drop> dropped;
    private final RateLimitedLog log = new RateLimitedLog(LinkCounters.class);

    LinkCounters(GatewayMetrics metrics) {
        passed = metrics.counters("bsc.link.frames", "LAPD frames passed on", "direction", Direction.class);
        dropped = metrics.counters("bsc.link.dropped", "Frames and packets that were dropped", "reason", Drop.class);
    }

    void passed(Direction direction) {
        passed.accept(direction);
    }

    void drop(Drop reason) {
        dropped.accept(reason);
        if (reason.warning != null) {
            log.warn(() -> "dropped: " + reason.warning);
        }
    }
}
