package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.tunnel.E1;
import org.traugw.gateway.tunnel.TunnelOptions;

/** Reads one entry of {@code tunnels}. */
final class TunnelReader {
    private TunnelReader() {}

    static String[] keys() {
        return new String[] {
            "line",
            "type",
            "timeslots",
            "subslot",
            "listen",
            "peer",
            "payload-type",
            "packet-frames",
            "dscp",
            "reorder-ms",
            "round-trip-ms",
            "time-alignment"
        };
    }

    static TunnelConfig read(Section section, Claims claims) {
        int line = section.required("line", Values.integer(0, Endpoint.MAX_LINE));
        TunnelType type = section.required("type", Values.choice(TunnelType.values()));
        List<Integer> timeslots = timeslots(section, type);

        SubSlot subSlot = null;
        if (type == TunnelType.TRAU_RTP) {
            subSlot = section.required("subslot", Endpoint::parseSubSlot);
            section.forbid("does not apply to trau-rtp, which carries whole frames", "packet-frames", "time-alignment");
        } else {
            section.forbid("applies only to trau-rtp", "subslot");
        }

        InetSocketAddress listen = section.required("listen", Values::socketAddress);
        claims.listen(listen, section, "listen");
        InetSocketAddress peer = section.required("peer", Values.peerOf(listen.getAddress()));
        if (peer.equals(listen)) {
            throw section.error("peer", "is the tunnel's own address");
        }

        TunnelConfig tunnel = new TunnelConfig(
                line,
                type,
                timeslots,
                subSlot,
                listen,
                peer,
                section.optional("payload-type", MediaReader::payloadType).orElse(null),
                section.integer("dscp", 0, 63, SocketProfile.DSCP_EF),
                new TunnelOptions(
                        section.optional("packet-frames", Values.integer(1, 1600))
                                .orElse(null),
                        E1.FRAMES_PER_MILLI * section.integer("reorder-ms", 0, 400, 50)),
                section.flag("time-alignment", type != TunnelType.TRAU_RTP),
                section.integer("round-trip-ms", 0, 2000, 200));
        claims.carry(tunnel.endpoints(), section, "timeslots");
        return tunnel;
    }

    private static List<Integer> timeslots(Section section, TunnelType type) {
        List<Integer> timeslots = section.list("timeslots", Values.numbers(1, 31)).stream()
                .flatMap(List::stream)
                .toList();
        if (timeslots.isEmpty()) {
            throw section.error("timeslots", "is required");
        }
        if (Set.copyOf(timeslots).size() < timeslots.size()) {
            throw section.error("timeslots", "names a timeslot twice");
        }
        if (timeslots.size() > 1) {
            throw section.error("timeslots", "a " + type + " tunnel carries one timeslot");
        }
        return timeslots;
    }
}
