package org.traugw.gateway.control.mgcp;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.EndReason;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.Refusal;
import org.traugw.gateway.runtime.Status;

/** CRCX, MDCX and DLCX (RFC 3435 2.3.5 to 2.3.9). */
final class Connections {
    private final Gateway gateway;
    private final Endpoints endpoints;

    Connections(Gateway gateway, Endpoints endpoints) {
        this.gateway = gateway;
        this.endpoints = endpoints;
    }

    MgcpReply create(MgcpCommand command) {
        Endpoint endpoint = endpoints.named(command);
        if (command.get("I") != null) {
            throw new MgcpFailure(MgcpFailure.ILLEGAL_COMBINATION, "the gateway chooses the connection id");
        }
        String callId = command.id("C");
        if (callId == null) {
            throw new MgcpFailure(MgcpFailure.WRONG_CALL_ID, "a call id is needed");
        }
        refuseSecondLeg(command, endpoint, callId);
        Config.Mgcp config = gateway.config().mgcp();
        List<CallSpec> choices = choices(command, endpoint, endpoint.subSlot().rate(), null);
        CallId id = new CallId(callId, asksToIgnoreCallId(command));
        boolean evict = config != null && config.evict();
        CallInfo call = carryOut(choices, spec -> gateway.calls().create(spec, CallInfo.Origin.MGCP, id, evict));
        List<String> lines = new ArrayList<>(List.of("I: " + call.id()));
        lines.addAll(OsmuxParameter.answer(call.spec()));
        return MgcpReply.ok(200, lines, describe(call));
    }

    /**
     * For a handover to an IP BTS, osmo-bsc asks the call's endpoint for a second connection, and has no SDP for it yet.
     * A refusal makes the handover fail and keeps the call. The successor of an orphan comes with an SDP.
     */
    private void refuseSecondLeg(MgcpCommand command, Endpoint endpoint, String callId) {
        boolean sameCall = endpoints.connections(endpoint).stream().anyMatch(call -> Endpoints.hasCallId(call, callId));
        if (sameCall && command.sdp().isEmpty()) {
            throw new MgcpFailure(MgcpFailure.CONNECTION_LIMIT, "the call has its one connection");
        }
    }

    MgcpReply modify(MgcpCommand command) {
        List<CallInfo> connections = endpoints.connections(endpoints.named(command));
        if (connections.isEmpty()) {
            throw new MgcpFailure(MgcpFailure.NO_CONNECTION, "the endpoint has no connection");
        }
        if (command.get("I") == null) {
            throw new MgcpFailure(MgcpFailure.WRONG_CONNECTION_ID, "a connection id is needed");
        }
        CallInfo call = Endpoints.withId(connections, command.id("I"));
        checkCallId(command, call);
        CallInfo changed = carryOut(
                choices(command, call.name(), rate(call), call.spec()),
                spec -> gateway.calls().modify(call.id(), spec));
        // osmo-bsc forgets our address if the reply does not repeat it.
        return MgcpReply.ok(200, OsmuxParameter.answer(changed.spec()), describe(changed));
    }

    /** Takes the best choice. If that needs transcoding and is refused, the best that needs none has its turn. */
    private static CallInfo carryOut(List<CallSpec> choices, Function<CallSpec, CallInfo> action) {
        CallSpec best = choices.get(0);
        try {
            return action.apply(best);
        } catch (Refusal e) {
            return action.apply(choices.stream()
                    .filter(other -> best.media().format().isPcm()
                            && !other.media().format().isPcm())
                    .findFirst()
                    .orElseThrow(() -> e));
        }
    }

    MgcpReply delete(MgcpCommand command) {
        if (command.isWildcard()) {
            return deleteAll(command);
        }
        List<CallInfo> connections = endpoints.connections(endpoints.named(command));
        if (connections.isEmpty()) {
            throw new MgcpFailure(MgcpFailure.WRONG_CONNECTION_ID, "the endpoint has no connection");
        }
        if (command.get("I") == null) {
            ofCall(command, connections).forEach(call -> gateway.calls().release(call.id()));
            return MgcpReply.ok(List.of());
        }
        CallInfo call = Endpoints.withId(connections, command.id("I"));
        checkCallId(command, call);
        return MgcpReply.ok(250, List.of(statistics(gateway.calls().release(call.id()))), List.of());
    }

    /** Returns the connections that a command without a connection id means. Among several, no call id is ignored. */
    private static List<CallInfo> ofCall(MgcpCommand command, List<CallInfo> connections) {
        if (connections.size() == 1) {
            checkCallId(command, connections.get(0));
            return connections;
        }
        String callId = command.id("C");
        List<CallInfo> meant = connections.stream()
                .filter(call -> callId == null || Endpoints.hasCallId(call, callId))
                .toList();
        if (meant.isEmpty()) {
            throw new MgcpFailure(MgcpFailure.WRONG_CALL_ID, "the connections belong to other calls");
        }
        return meant;
    }

    private MgcpReply deleteAll(MgcpCommand command) {
        if (command.get("I") != null) {
            throw new MgcpFailure(MgcpFailure.UNSUPPORTED_FUNCTION, "a connection id needs a single endpoint");
        }
        Predicate<Endpoint> pattern = Endpoints.pattern(command);
        Predicate<CallInfo> named = call -> call.origin() == CallInfo.Origin.MGCP && pattern.test(call.name());
        // An osmo-bsc that was set up for osmo-mgw may also reset rtpbridge/*, of which we have none to clear.
        if (command.localName().startsWith("ds/")
                && endpoints.matching(command).isEmpty()
                && gateway.calls().controlled().values().stream().noneMatch(named)) {
            throw new MgcpFailure(MgcpFailure.UNKNOWN_ENDPOINT, "no endpoint matches");
        }
        String callId = command.id("C");
        gateway.calls().endAll(named.and(call -> callId == null || Endpoints.hasCallId(call, callId)), EndReason.RESET);
        return MgcpReply.ok(List.of());
    }

    /** Returns the calls that would satisfy a command, the best first. What it leaves out stays as it was. */
    private List<CallSpec> choices(MgcpCommand command, Endpoint endpoint, Rate rate, @Nullable CallSpec before) {
        ConnectionMode mode = command.get("M") == null && before != null ? before.mode() : mode(command.get("M"));
        OsmuxIds osmux = OsmuxParameter.read(command, gateway.config().rtp().osmux() != null, before);
        String options = command.get("L");
        List<Offer> local = options == null ? List.of() : LocalOptions.parse(options);
        Sdp sdp = command.sdp().isEmpty() ? null : Sdp.parse(command.sdp());
        Negotiation negotiation = new Negotiation(
                rate,
                gateway.activatedCodec(before == null ? gateway.calls().placeOf(endpoint) : before.endpoint()),
                gateway.config().speech(),
                before == null ? null : before.media());
        List<MediaSpec> choices = negotiation.choices(local, sdp == null ? List.of() : sdp.offers());
        CallSpec call = before != null ? before : new CallSpec(List.of(endpoint), choices.get(0), null, mode);
        CallSpec directed = sdp == null ? call : toward(sdp.address(), call);
        // Where Osmux suits no choice, the first is refused with the reason.
        return choices.stream()
                .sorted(Comparator.comparing(media -> osmux != null && !media.suitsOsmux()))
                .map(media -> directed.with(media, mode).over(osmux))
                .toList();
    }

    private static CallSpec toward(InetSocketAddress farEnd, CallSpec call) {
        if (farEnd.getAddress().isAnyLocalAddress()) {
            return call.onHold();
        }
        return farEnd.getPort() == 0 ? call.toward(null, farEnd) : call.toward(farEnd, null);
    }

    private static ConnectionMode mode(@Nullable String text) {
        return switch (text == null ? "" : text.toLowerCase(Locale.ROOT)) {
            case "sendrecv" -> ConnectionMode.SENDRECV;
            case "sendonly" -> ConnectionMode.SENDONLY;
            case "recvonly" -> ConnectionMode.RECVONLY;
            case "inactive" -> ConnectionMode.INACTIVE;
            case "loopback", "netwloop" -> ConnectionMode.LOOPBACK;
            default -> throw new MgcpFailure(MgcpFailure.BAD_MODE, "missing or unsupported mode");
        };
    }

    private static void checkCallId(MgcpCommand command, CallInfo call) {
        String callId = command.id("C");
        boolean ignored = asksToIgnoreCallId(command) || call.callId().any();
        if (callId != null && !ignored && !Endpoints.hasCallId(call, callId)) {
            throw new MgcpFailure(MgcpFailure.WRONG_CALL_ID, "the connection belongs to another call");
        }
    }

    private static boolean asksToIgnoreCallId(MgcpCommand command) {
        String ignored = command.get("X-OSMO-IGN");
        return ignored != null && ignored.toUpperCase(Locale.ROOT).contains("C");
    }

    static List<String> describe(CallInfo call) {
        return Sdp.local(call.id(), call.announced(), call.spec().media(), rate(call));
    }

    /** A move to half rate takes nothing away from what a command may ask for, and one to full rate adds to it. */
    private static Rate rate(CallInfo call) {
        return call.name().subSlot().rate() == Rate.KBIT_16
                ? Rate.KBIT_16
                : call.spec().endpoint().subSlot().rate();
    }

    /** Returns the connection parameters (3.2.2.7), each of which may have nine digits. */
    static String statistics(Status.CallState call) {
        Status.Quality quality = call.quality();
        String text = "P: PS=%s, OS=%s, PR=%s, OR=%s, PL=%s, JI=%s"
                .formatted(
                        digits(quality.packetsSent()),
                        digits(quality.octetsSent()),
                        digits(quality.packetsReceived()),
                        digits(quality.octetsReceived()),
                        digits(quality.packetsLost()),
                        digits(Math.round(quality.jitterMs())));
        return quality.roundTripMs() == null ? text : text + ", LA=" + digits(Math.round(quality.roundTripMs() / 2));
    }

    private static long digits(long value) {
        return Math.min(value, 999_999_999);
    }
}
