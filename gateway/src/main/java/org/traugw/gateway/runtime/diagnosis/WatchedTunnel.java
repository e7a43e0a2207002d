package org.traugw.gateway.runtime.diagnosis;

import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.net.Addresses;

/** A tunnel as diagnosis sees it. Only what its loop publishes for other threads is read. */
public record WatchedTunnel(LinkConfig config, Link link, boolean towardBts) {
    boolean carries(Endpoint endpoint) {
        return towardBts
                && config.timeslots().contains(endpoint.timeslot())
                && (config.subSlot() == null || config.subSlot().equals(endpoint.subSlot()));
    }

    Tunnel.State state() {
        return link.tunnel().state();
    }

    /** Returns for how many whole seconds it has not been up, or {@link LineEvidence#UP}. */
    int secondsDown() {
        return state() == Tunnel.State.UP
                ? LineEvidence.UP
                : (int) TimeUnit.NANOSECONDS.toSeconds(link.tunnel().timeInState());
    }

    /** Names it by its address. An OCTOI account would say more, but is a credential. */
    String name() {
        return "the tunnel " + (towardBts ? "" : "to the BSC ") + "at " + Addresses.format(config.listen());
    }

    /** Says where a stranger's packets come from, and what to set if they are the peer's. */
    String describe(InetSocketAddress stranger) {
        String key = config.labels() == null ? "any-source-port" : "peer-label to " + stranger.getPort();
        return FindingLog.describe(stranger, config.source(), key);
    }
}
