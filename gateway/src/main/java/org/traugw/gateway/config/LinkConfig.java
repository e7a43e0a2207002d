package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.Labels;
import org.traugw.gateway.abis.tunnel.LinkSettings;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Subnet;

/**
 * One tunnel as it is on the wire, toward the BTS or the BSC.
 *
 * @param timeslots all that it carries, in rising order
 * @param subSlot the only one that a {@code trau-rtp} tunnel carries
 * @param peer null for an OCTOI server
 * @param labels the source ports of a pseudowire that follows RAD's convention
 * @param anySourcePort whether the peer is known by its address alone
 * @param account empty unless the type is OCTOI
 */
public record LinkConfig(
        TunnelType type,
        List<Integer> timeslots,
        @Nullable SubSlot subSlot,
        InetSocketAddress listen,
        @Nullable InetSocketAddress peer,
        @Nullable Labels labels,
        boolean anySourcePort,
        String account,
        List<Subnet> allowed,
        boolean rtpHeader,
        @Nullable Integer payloadType,
        int dscp,
        TunnelOptions options) {
    /** Tells whether another entry is the same tunnel between the same ends, so that this one can become it while it runs. */
    public boolean hasSameEnds(@Nullable LinkConfig other) {
        return other != null
                && type == other.type
                && listen.equals(other.listen)
                && Objects.equals(peer, other.peer)
                && Objects.equals(labels, other.labels)
                && account.equals(other.account)
                && Objects.equals(subSlot, other.subSlot)
                && rtpHeader == other.rtpHeader;
    }

    /** Returns where the peer's packets come from, or null for an OCTOI server. */
    public @Nullable InetSocketAddress source() {
        return peer == null || labels == null ? peer : labels.peerSource(peer);
    }

    /** Returns the addresses that it binds together with other links. It is empty if it has its port to itself. */
    public List<InetSocketAddress> sharedPorts() {
        if (labels != null) {
            return List.of(listen, labels.ownSource(listen));
        }
        return peer == null ? List.of(listen) : List.of();
    }

    /** Returns what messages call it, as in {@code the octoi tunnel of site-7 at 192.0.2.1:10013}. */
    public String describe() {
        return "the " + type + " tunnel " + (account.isEmpty() ? "" : "of " + account + " ") + "at "
                + Addresses.format(listen);
    }

    public LinkSettings settings() {
        return new LinkSettings(dscp, anySourcePort, allowed);
    }
}
