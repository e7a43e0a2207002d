package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.net.Subnet;

/**
 * One tunnel as it is on the wire, toward the BTS or the BSC.
 *
 * @param timeslots all that it carries, in rising order
 * @param subSlot the only one that a {@code trau-rtp} tunnel carries
 * @param peer null for an OCTOI server
 * @param account empty unless the type is OCTOI
 */
public record LinkConfig(
        TunnelType type,
        List<Integer> timeslots,
        @Nullable SubSlot subSlot,
        InetSocketAddress listen,
        @Nullable InetSocketAddress peer,
        String account,
        List<Subnet> allowed,
        boolean rtpHeader,
        @Nullable Integer payloadType,
        int dscp,
        TunnelOptions options) {}
