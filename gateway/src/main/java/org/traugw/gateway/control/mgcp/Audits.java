package org.traugw.gateway.control.mgcp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Gateway;

/** AUEP and AUCX (RFC 3435 2.3.10, 2.3.11). Requested items that an endpoint does not have are left out. */
final class Audits {
    /** Keeps a reply within the 4000 octets that every MGCP entity must take. */
    private static final int MAX_NAMES = 100;

    private final Gateway gateway;
    private final Endpoints endpoints;

    Audits(Gateway gateway, Endpoints endpoints) {
        this.gateway = gateway;
        this.endpoints = endpoints;
    }

    MgcpReply endpoint(MgcpCommand command) {
        if (command.localName().equals("null")) {
            return MgcpReply.ok(List.of()); // osmo-bsc's keepalive
        }
        if (command.isWildcard()) {
            return names(command);
        }
        Endpoint endpoint = endpoints.named(command);
        List<String> lines = new ArrayList<>();
        if (requested(command).contains("I")) {
            lines.add(endpoints.connections(endpoint).stream()
                    .map(call -> " " + call.id())
                    .collect(Collectors.joining(",", "I:", "")));
        }
        if (requested(command).contains("A")) {
            lines.add("A: a:" + Encodings.names() + ", p:20, m:sendrecv;sendonly;recvonly;inactive;loopback;netwloop");
        }
        return MgcpReply.ok(lines);
    }

    private MgcpReply names(MgcpCommand command) {
        List<Endpoint> matching = endpoints.matching(command);
        if (matching.isEmpty()) {
            throw new MgcpFailure(MgcpFailure.UNKNOWN_ENDPOINT, "no endpoint matches");
        }
        if (matching.size() > MAX_NAMES) {
            throw new MgcpFailure(MgcpFailure.RESPONSE_TOO_LARGE, "more than " + MAX_NAMES + " endpoints match");
        }
        String domain = command.endpoint().replaceFirst("^[^@]*@?", "");
        String suffix = "@" + (domain.matches("[-\\w.\\[\\]:]{1,64}") ? domain : "mgw");
        return MgcpReply.ok(
                matching.stream().map(endpoint -> "Z: " + endpoint + suffix).toList());
    }

    MgcpReply connection(MgcpCommand command) {
        CallInfo call = Endpoints.withId(endpoints.connections(endpoints.named(command)), command.id("I"));
        List<String> requested = requested(command);
        List<String> lines = new ArrayList<>();
        for (String item : requested) {
            switch (item) {
                case "C" -> lines.add("C: " + call.callId().text());
                case "M" -> lines.add("M: " + call.spec().mode());
                case "L" -> lines.add("L: p:20, a:" + Encodings.name(call.spec().media()));
                case "P" -> lines.add(Connections.statistics(gateway.calls().status(call.id())));
                default -> {}
            }
        }
        // The local description goes first; one that does not exist is just its version line (3.3.7).
        List<String> sdp = new ArrayList<>(requested.contains("LC") ? Connections.describe(call) : List.of());
        if (requested.contains("RC")) {
            sdp.addAll(sdp.isEmpty() ? List.of() : List.of(""));
            sdp.addAll(
                    call.spec().mgw() == null
                            ? List.of("v=0")
                            : Sdp.remote(
                                    call.id(), call.spec().mgw(), call.spec().media()));
        }
        return MgcpReply.ok(200, lines, sdp);
    }

    private static List<String> requested(MgcpCommand command) {
        String items = command.get("F");
        return items == null
                ? List.of()
                : Arrays.stream(items.toUpperCase(Locale.ROOT).split(",", -1))
                        .map(String::strip)
                        .distinct()
                        .toList();
    }
}
