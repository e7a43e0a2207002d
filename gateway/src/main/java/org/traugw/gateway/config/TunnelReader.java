package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Interleaver;
import org.traugw.gateway.abis.tunnel.Labels;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.net.Subnet;

/** Reads one entry of {@code tunnels}. */
final class TunnelReader {
    private static final int TIMESLOTS = 31;

    /** The next is LAPD's broadcast address. */
    private static final int HIGHEST_TEI = 126;

    // RAD's boxes number their pseudowires, and add this to make the port.
    private static final int HIGHEST_RAD_NUMBER = 8063;
    private static final int RAD_PORTS = 49152;

    private static final List<String> LINK_KEYS = List.of(
            "type",
            "timeslots",
            "listen",
            "peer",
            "label",
            "peer-label",
            "any-source-port",
            "account",
            "allow",
            "rtp-header",
            "payload-type",
            "packet-frames",
            "dscp",
            "reorder-ms");

    private TunnelReader() {}

    static String[] keys() {
        return Stream.concat(
                        LINK_KEYS.stream(),
                        Stream.of("line", "name", "subslot", "round-trip-ms", "time-alignment", "bsc", "lapd", "trx"))
                .toArray(String[]::new);
    }

    static TunnelConfig read(Section section, UsedResources used) {
        int line = section.required("line", Values.integer(0, Endpoint.MAX_LINE), 0);
        TunnelType type = type(section);
        forbidForeignKeys(section, type);
        List<Integer> lapd = timeslots(section, "lapd");
        List<Integer> listed = timeslots(section, "timeslots");
        List<Integer> timeslots = union(listed, lapd);
        if (timeslots.isEmpty() && section.isSound("lapd")) {
            section.report("timeslots", "is required");
        }
        LinkConfig bsc = bsc(section, type, timeslots, used);
        if (bsc != null) {
            if (!Collections.disjoint(lapd, bsc.timeslots())) {
                section.report("lapd", "names a timeslot that 'bsc' passes on");
            }
            timeslots = union(timeslots, bsc.timeslots());
        }
        TunnelConfig tunnel = new TunnelConfig(
                line,
                section.optional("name", Values::name).orElse(null),
                listed,
                link(section, type, timeslots, used),
                bsc,
                lapd,
                transceivers(section, line, used),
                section.flag("time-alignment", type != TunnelType.TRAU_RTP),
                section.integer("round-trip-ms", 0, 2000, 200));
        used.name(tunnel, section);
        if (!section.isSound("line")) {
            used.doubtAllLines();
        } else if (!section.isSound("type", "timeslots", "lapd", "subslot")) {
            used.doubtLine(line);
        } else {
            used.carry(tunnel, section, "timeslots");
        }
        return tunnel;
    }

    private static List<TunnelConfig.Trx> transceivers(Section tunnel, int line, UsedResources used) {
        List<TunnelConfig.Trx> all = new ArrayList<>();
        for (Section section : tunnel.sections("trx", "tei", "timeslot", "cell")) {
            TunnelConfig.Trx trx = new TunnelConfig.Trx(
                    section.required("tei", Values.integer(0, HIGHEST_TEI), 0),
                    section.required("timeslot", Values.integer(1, TIMESLOTS - 1), 1),
                    section.optional("cell", Values::name).orElse(null));
            if (tunnel.isSound("line") && section.isSound("tei", "timeslot")) {
                used.place(line, trx, section);
            }
            all.add(trx);
        }
        return List.copyOf(all);
    }

    private static @Nullable LinkConfig bsc(
            Section tunnel, TunnelType btsType, List<Integer> listed, UsedResources used) {
        if (!tunnel.has("bsc") || !tunnel.isSound("bsc")) {
            return null;
        }
        Section section = tunnel.section("bsc", LINK_KEYS.toArray(String[]::new));
        TunnelType type = type(section);
        if (type == TunnelType.TRAU_RTP) {
            section.report("type", "trau-rtp cannot carry a whole timeslot");
        }
        forbidForeignKeys(section, type);
        List<Integer> timeslots = timeslots(section, "timeslots");
        if (tunnel.isSound("type", "timeslots", "lapd") && section.isSound("timeslots")) {
            if (btsType.bringsWholeLine() && timeslots.isEmpty()) {
                // All that we do not end is the BSC's.
                timeslots = IntStream.rangeClosed(1, TIMESLOTS)
                        .filter(timeslot -> !listed.contains(timeslot))
                        .boxed()
                        .toList();
            }
            if (timeslots.isEmpty()) {
                section.report("timeslots", "is required");
            } else if (!btsType.bringsWholeLine() && !listed.containsAll(timeslots)) {
                section.report("timeslots", "must be among the timeslots of the tunnel to the BTS");
            }
        }
        return link(section, type, section.isSound("timeslots") ? timeslots : List.of(), used);
    }

    private static TunnelType type(Section section) {
        return section.required("type", Values.choice(TunnelType.values()), TunnelType.CESOPSN);
    }

    private static void forbidForeignKeys(Section section, TunnelType type) {
        if (section.isSound("type")) {
            section.forbid("does not apply to " + type, type.foreignKeys().toArray(String[]::new));
        }
    }

    /** Refuses what a type lacks or cannot use. It is left out if the type is in doubt, while the values are still read. */
    private static void checkKeys(Section section, TunnelType type, int timeslots, boolean rtpHeader) {
        if (timeslots > 1 && type != TunnelType.OCTOI && !type.isPseudowire()) {
            section.report("timeslots", "a " + type + " tunnel carries one timeslot");
        }
        if (type == TunnelType.OCTOI) {
            section.require("account");
        } else {
            section.require("peer");
        }
        if (type == TunnelType.TRAU_RTP) {
            section.require("subslot");
        }
        if (section.has("peer")) {
            section.forbid("applies only to a server, which has no 'peer'", "allow");
        }
        if (type.isPseudowire() && !rtpHeader && section.isSound("rtp-header")) {
            section.forbid("needs 'rtp-header'", "payload-type");
        }
    }

    private static LinkConfig link(Section section, TunnelType type, List<Integer> timeslots, UsedResources used) {
        boolean octoi = type == TunnelType.OCTOI;
        boolean rtpHeader = section.flag("rtp-header", false);
        if (section.isSound("type")) {
            checkKeys(section, type, timeslots.size(), rtpHeader);
        }
        String account = section.optional("account", Values::account).orElse("");
        SubSlot subSlot = section.optional("subslot", Endpoint::parseSubSlot).orElse(null);
        InetSocketAddress listen = section.required("listen", Values::socketAddress, Values.UNREAD_ADDRESS);
        InetSocketAddress peer =
                section.optional("peer", Values.peerOf(listen.getAddress())).orElse(null);
        if (listen.equals(peer)) {
            section.report("peer", "is the tunnel's own address");
        }
        boolean anySourcePort = section.flag("any-source-port", false);
        Labels labels = labels(section, anySourcePort);
        if (octoi && !section.has("peer")) {
            used.serve(listen, account, section);
        } else if (labels != null && peer != null) {
            used.label(listen, peer, labels, section);
        } else if (section.isSound("type")) {
            used.listen(listen, section, "listen");
        }
        // osmo-e1d buffers 25 ms, and our downlink stands still while we wait.
        int reorderMillis = section.integer("reorder-ms", 0, 400, octoi ? 20 : 50);
        return new LinkConfig(
                type,
                timeslots,
                subSlot,
                listen,
                peer,
                labels,
                anySourcePort,
                account,
                section.has("allow") ? section.list("allow", Subnet::parse) : Subnet.ANY,
                rtpHeader,
                section.optional("payload-type", MediaReader::payloadType).orElse(null),
                Dscp.read(section),
                new TunnelOptions(
                        section.optional("packet-frames", Values.integer(1, Interleaver.MAX_FRAMES))
                                .orElse(null),
                        E1.FRAMES_PER_MILLI * reorderMillis));
    }

    private static @Nullable Labels labels(Section section, boolean anySourcePort) {
        if (!section.has("peer-label")) {
            section.forbid("needs 'peer-label'", "label");
            return null;
        }
        if (anySourcePort) {
            section.report("any-source-port", "cannot go with 'peer-label', which knows the line by its source port");
        }
        int peer = label(section, "peer-label", RAD_PORTS);
        return new Labels(label(section, "label", peer), peer);
    }

    private static int label(Section section, String key, int otherwise) {
        int number = section.integer(key, 1, 0xffff, otherwise);
        return number <= HIGHEST_RAD_NUMBER ? RAD_PORTS + number : number;
    }

    private static List<Integer> union(List<Integer> some, List<Integer> others) {
        return Stream.concat(some.stream(), others.stream()).distinct().sorted().toList();
    }

    private static List<Integer> timeslots(Section section, String key) {
        List<Integer> timeslots = section.list(key, Values.numbers(1, TIMESLOTS)).stream()
                .flatMap(List::stream)
                .sorted()
                .toList();
        if (Set.copyOf(timeslots).size() < timeslots.size()) {
            section.report(key, "names a timeslot twice");
            return List.of();
        }
        return timeslots;
    }
}
