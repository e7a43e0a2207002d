package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.traugw.gateway.abis.tunnel.Labels;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.text.Names;

/** The ports and sub-slots that a configuration has given out so far, so that none is given twice. */
final class UsedResources {
    private record Timeslot(int line, int number) {
        static Timeslot of(Endpoint endpoint) {
            return new Timeslot(endpoint.line(), endpoint.timeslot());
        }
    }

    /** The way of a pseudowire's packets in one direction. */
    private record Flow(InetSocketAddress from, InetSocketAddress to) {}

    private final Map<Integer, List<InetSocketAddress>> ports = new HashMap<>();
    private final Map<Timeslot, List<Endpoint>> carried = new HashMap<>();
    private final Set<Endpoint> ended = new HashSet<>();
    private final Map<InetSocketAddress, Set<String>> accounts = new HashMap<>();
    private final Set<InetSocketAddress> labelPorts = new HashSet<>();
    private final Set<Flow> flows = new HashSet<>();
    private final Map<Timeslot, List<Endpoint>> connected = new HashMap<>();
    /** The lines with a faulty tunnel, of which it is not known what they were meant to end. */
    private final Set<Integer> doubtful = new HashSet<>();

    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Integer, List<TunnelConfig.Trx>> transceivers = new HashMap<>();
    private boolean allDoubtful;

    void doubtLine(int line) {
        doubtful.add(line);
    }

    void doubtAllLines() {
        allDoubtful = true;
    }

    void listen(InetSocketAddress address, Section section, String key) {
        if (!section.isSound(key)) {
            return;
        }
        List<InetSocketAddress> taken = ports.computeIfAbsent(address.getPort(), port -> new ArrayList<>());
        for (InetSocketAddress other : taken) {
            if (Addresses.clash(other, address)) {
                section.reportConflict(key, Addresses.format(address) + " is already used by an earlier entry");
                return;
            }
        }
        taken.add(address);
    }

    /** Takes an account at an OCTOI server, whose port other accounts may share. */
    void serve(InetSocketAddress address, String account, Section section) {
        if (!section.isSound("listen", "account")) {
            return;
        }
        if (!accounts.containsKey(address)) {
            listen(address, section, "listen");
        }
        if (!accounts.computeIfAbsent(address, unused -> new HashSet<>()).add(account)) {
            section.reportConflict("account", "is already used at this address by an earlier entry");
        }
    }

    /** Takes a pseudowire with labels, which may share both its ports with others that have labels. */
    void label(InetSocketAddress listen, InetSocketAddress peer, Labels labels, Section section) {
        if (!section.isSound("type", "listen", "label", "peer-label")) {
            return;
        }
        String ownKey = section.has("label") ? "label" : "peer-label";
        InetSocketAddress own = labels.ownSource(listen);
        if (labelPorts.add(listen)) {
            listen(listen, section, "listen");
        }
        if (labelPorts.add(own)) {
            listen(own, section, ownKey);
        }
        if (!flows.add(new Flow(labels.peerSource(peer), listen))) {
            section.reportConflict("peer-label", "is already used by an earlier entry with this peer");
        } else if (!flows.add(new Flow(own, peer))) {
            section.reportConflict(ownKey, "an earlier entry already sends to this peer from port " + labels.own());
        }
    }

    void name(TunnelConfig tunnel, Section section) {
        String name = tunnel.name();
        if (name != null && section.isSound("line")) {
            String earlier = names.putIfAbsent(tunnel.line(), name);
            if (earlier != null && !earlier.equals(name)) {
                section.reportConflict(
                        "name", "an earlier entry has named line " + tunnel.line() + " " + Names.quote(earlier));
            }
        }
    }

    /** Gives a transceiver its TEI and its two timeslots. If two shared either, a call could follow the wrong one. */
    void place(int line, TunnelConfig.Trx trx, Section section) {
        List<TunnelConfig.Trx> earlier = transceivers.computeIfAbsent(line, unused -> new ArrayList<>());
        for (TunnelConfig.Trx other : earlier) {
            if (other.tei() == trx.tei()) {
                section.reportConflict("tei", "an earlier TRX of line " + line + " has TEI " + trx.tei());
                return;
            }
            if (other.uses(trx.timeslot()) || trx.uses(other.timeslot())) {
                section.reportConflict(
                        "timeslot",
                        "a TRX takes two timeslots, and that with TEI " + other.tei() + " has " + other.timeslot()
                                + " and " + (other.timeslot() + 1) + " of line " + line);
                return;
            }
        }
        earlier.add(trx);
    }

    void carry(TunnelConfig tunnel, Section section, String key) {
        List<Endpoint> endpoints = tunnel.bts().timeslots().stream()
                .flatMap(timeslot -> tunnel.endpoints(timeslot).stream())
                .toList();
        for (Endpoint endpoint : endpoints) {
            if (in(carried, endpoint).stream().anyMatch(endpoint::overlaps)) {
                section.reportConflict(
                        key,
                        "timeslot " + endpoint.timeslot() + " of line " + endpoint.line()
                                + " is already in an earlier tunnel");
                doubtLine(tunnel.line());
                return;
            }
        }
        endpoints.forEach(endpoint -> in(carried, endpoint).add(endpoint));
        ended.addAll(tunnel.endpoints());
    }

    void connect(Endpoint endpoint, Section section, String key) {
        if (!ended.contains(endpoint)) {
            if (!allDoubtful && !doubtful.contains(endpoint.line())) {
                section.reportConflict(key, "no tunnel ends " + endpoint);
            }
            return;
        }
        if (in(connected, endpoint).stream().anyMatch(endpoint::overlaps)) {
            section.reportConflict(key, endpoint + " is already used by an earlier call");
            return;
        }
        in(connected, endpoint).add(endpoint);
    }

    private static List<Endpoint> in(Map<Timeslot, List<Endpoint>> table, Endpoint endpoint) {
        return table.computeIfAbsent(Timeslot.of(endpoint), timeslot -> new ArrayList<>());
    }
}
