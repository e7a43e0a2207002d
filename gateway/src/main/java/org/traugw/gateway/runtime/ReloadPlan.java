package org.traugw.gateway.runtime;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigKeys;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.net.Addresses;

/** The difference between what runs and a configuration. Making one changes nothing. */
final class ReloadPlan {
    private final List<TunnelConfig> running;
    private final Config next;
    private final Set<CallInfo> ending = new LinkedHashSet<>();
    /** The calls of controllers whose sub-slots new fixed calls take. */
    private final List<CallInfo> evicted = new ArrayList<>();

    private final Set<Config.FixedCall> newCalls;
    private final List<Regrouping> regroupings = new ArrayList<>();

    /**
     * A fixed data call that gains or loses sub-slots, and goes on.
     *
     * @param meanwhile what it is while the tunnels change: the next, on only the sub-slots that it keeps
     */
    record Regrouping(String id, CallSpec meanwhile, CallSpec next) {}

    ReloadPlan(List<TunnelConfig> running, List<CallInfo> calls, Config next) {
        this.running = running;
        this.next = next;
        Set<Endpoint> kept = new HashSet<>();
        for (TunnelConfig tunnel : running) {
            TunnelConfig successor = sameTunnel(tunnel, next.tunnels());
            if (successor != null) {
                successor.trafficTimeslots().stream()
                        .filter(tunnel.trafficTimeslots()::contains)
                        .forEach(timeslot -> kept.addAll(tunnel.endpoints(timeslot)));
            }
        }
        newCalls = new LinkedHashSet<>(next.calls());
        for (CallInfo call : calls) {
            boolean stays = kept.containsAll(call.spec().endpoints())
                    && (!call.isFixed() || newCalls.remove(new Config.FixedCall(call.spec(), call.address())));
            if (!stays && !(call.isFixed() && regroups(call, kept))) {
                ending.add(call);
            }
        }
        List<Endpoint> taken = Stream.concat(
                        newCalls.stream().map(Config.FixedCall::spec),
                        regroupings.stream().map(Regrouping::next))
                .flatMap(call -> call.endpoints().stream())
                .toList();
        calls.stream()
                .filter(call -> !call.isFixed())
                .filter(call -> call.spec().endpoints().stream()
                        .anyMatch(own -> taken.stream().anyMatch(own::overlaps)))
                .filter(call -> !ending.contains(call) && !call.isStranded())
                .forEach(evicted::add);
    }

    /** Lets a fixed call go on as a new entry that differs only in its sub-slots, if there is one and it keeps any. */
    private boolean regroups(CallInfo call, Set<Endpoint> kept) {
        for (Config.FixedCall entry : newCalls) {
            CallSpec meanwhile = entry.spec()
                    .onlyOn(endpoint ->
                            kept.contains(endpoint) && call.spec().endpoints().contains(endpoint));
            if (!meanwhile.endpoints().isEmpty()
                    && entry.equals(new Config.FixedCall(call.spec().onThoseOf(entry.spec()), call.address()))) {
                regroupings.add(new Regrouping(call.id(), meanwhile, entry.spec()));
                return newCalls.remove(entry);
            }
        }
        return false;
    }

    List<Regrouping> regroupings() {
        return regroupings;
    }

    /** Returns the entry that is another version of a tunnel, if there is one. */
    static @Nullable TunnelConfig sameTunnel(TunnelConfig tunnel, Collection<TunnelConfig> entries) {
        return entries.stream().filter(tunnel::isSameTunnel).findFirst().orElse(null);
    }

    /** Tells whether a call loses its sub-slot, or its own entry. */
    boolean ends(CallInfo call) {
        return ending.contains(call);
    }

    /** Returns the fixed calls that have to be set up. */
    List<Config.FixedCall> newCalls() {
        return List.copyOf(newCalls);
    }

    /** Returns the addresses that have to be bound. */
    Set<InetSocketAddress> newPorts() {
        return Stream.concat(
                        linkPortsOnlyIn(next.tunnels(), running),
                        newCalls.stream().map(Config.FixedCall::listen))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Returns the addresses that are given up before those are bound. */
    List<InetSocketAddress> freedPorts() {
        Stream<InetSocketAddress> ofCalls = ending.stream()
                .filter(CallInfo::isFixed)
                .flatMap(call -> Stream.of(call.address(), Addresses.next(call.address())));
        return Stream.concat(linkPortsOnlyIn(running, next.tunnels()), ofCalls).toList();
    }

    /** Returns the addresses of those sockets of one list that the other list cannot use. */
    private static Stream<InetSocketAddress> linkPortsOnlyIn(List<TunnelConfig> some, List<TunnelConfig> others) {
        Set<InetSocketAddress> shared = TunnelPorts.addresses(others);
        return some.stream().flatMap(tunnel -> {
            TunnelConfig same = sameTunnel(tunnel, others);
            List<LinkConfig> kept = same == null ? List.of() : same.links();
            return tunnel.links().stream()
                    .filter(link -> kept.stream().noneMatch(link::hasSameEnds))
                    .flatMap(link -> link.sharedPorts().isEmpty()
                            ? Stream.of(link.listen())
                            : link.sharedPorts().stream().filter(port -> !shared.contains(port)));
        });
    }

    Changes describe(Config before) {
        List<String> changes = new ArrayList<>();
        for (TunnelConfig tunnel : running) {
            TunnelConfig successor = sameTunnel(tunnel, next.tunnels());
            if (successor == null) {
                changes.add(name(tunnel) + " is removed" + cost(tunnel));
            } else if (!successor.equals(tunnel)) {
                changes.add(name(tunnel) + " changes in place: "
                        + String.join(", ", ConfigKeys.differing(tunnel, successor)) + cost(tunnel));
            }
        }
        next.tunnels().stream()
                .filter(tunnel -> sameTunnel(tunnel, running) == null)
                .forEach(tunnel -> changes.add(name(tunnel) + " is added"));
        ending.stream()
                .filter(CallInfo::isFixed)
                .forEach(call -> changes.add("the fixed call on " + call.spec().endpoint() + " ends"));
        regroupings.forEach(call -> changes.add("the fixed call on " + call.meanwhile.endpoint()
                + " goes on, with the sub-slots " + call.next.endpoints()));
        evicted.forEach(call ->
                changes.add("the call on " + call.spec().endpoint() + " ends, as a fixed call takes its place"));
        newCalls.forEach(
                call -> changes.add("a fixed call is set up on " + call.spec().endpoint()));
        ConfigKeys.differing(before, next).forEach(key -> changes.add(key + " changes"));
        return new Changes(changes, ending.size() + evicted.size());
    }

    private static String name(TunnelConfig tunnel) {
        return "line " + tunnel.line() + ": " + tunnel.bts().describe();
    }

    private String cost(TunnelConfig tunnel) {
        Set<Endpoint> own = new HashSet<>(tunnel.endpoints());
        long calls = ending.stream()
                .filter(call -> own.contains(call.spec().endpoint()))
                .count();
        return calls == 0 ? "" : "; " + calls + (calls == 1 ? " call on it ends" : " calls on it end");
    }
}
