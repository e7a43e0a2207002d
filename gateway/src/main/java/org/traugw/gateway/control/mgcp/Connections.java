package org.traugw.gateway.control.mgcp;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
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
        List<CallSpec> choices = choices(command, endpoint, null);
        CallId id = new CallId(callId, asksToIgnoreCallId(command));
        boolean evict = config != null && config.evict();
        CallInfo call = carryOut(choices, spec -> gateway.calls().create(spec, CallInfo.Origin.MGCP, id, evict));
        return MgcpReply.ok(200, List.of("I: " + call.id()), describe(call));
    }

    /**
     * For a handover to an IP BTS, osmo-bsc asks the call's endpoint for a second connection, and has no SDP for it yet.
     * A refusal makes the handover fail and keeps the call. The successor of an orphan comes with an SDP.
     */
    private void refuseSecondLeg(MgcpCommand command, Endpoint endpoint, String callId) {
        boolean sameCall = endpoints
                .connection(endpoint)
                .filter(call -> Endpoints.sameId(callId, call.callId().text()))
                .isPresent();
        if (sameCall && command.sdp().isEmpty()) {
            throw new MgcpFailure(MgcpFailure.CONNECTION_LIMIT, "the call has its one connection");
        }
    }

    MgcpReply modify(MgcpCommand command) {
        Endpoint endpoint = endpoints.named(command);
        CallInfo call = endpoints
                .connection(endpoint)
                .orElseThrow(() -> new MgcpFailure(MgcpFailure.NO_CONNECTION, "the endpoint has no connection"));
        if (command.get("I") == null) {
            throw new MgcpFailure(MgcpFailure.WRONG_CONNECTION_ID, "a connection id is needed");
        }
        checkIds(command, call);
        CallInfo changed = carryOut(
                choices(command, endpoint, call.spec()), spec -> gateway.calls().modify(call.id(), spec));
        // osmo-bsc forgets our address if the reply does not repeat it.
        return MgcpReply.ok(200, List.of(), describe(changed));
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
        CallInfo call = endpoints
                .connection(endpoints.named(command))
                .orElseThrow(() -> new MgcpFailure(MgcpFailure.WRONG_CONNECTION_ID, "the endpoint has no connection"));
        checkIds(command, call);
        Status.CallState last = gateway.calls().release(call.id());
        return command.get("I") == null
                ? MgcpReply.ok(List.of())
                : MgcpReply.ok(250, List.of(statistics(last)), List.of());
    }

    private MgcpReply deleteAll(MgcpCommand command) {
        if (command.get("I") != null) {
            throw new MgcpFailure(MgcpFailure.UNSUPPORTED_FUNCTION, "a connection id needs a single endpoint");
        }
        // An osmo-bsc that was set up for osmo-mgw may also reset rtpbridge/*, of which we have none to clear.
        if (command.localName().startsWith("ds/") && endpoints.matching(command).isEmpty()) {
            throw new MgcpFailure(MgcpFailure.UNKNOWN_ENDPOINT, "no endpoint matches");
        }
        String callId = command.id("C");
        Predicate<Endpoint> pattern = Endpoints.pattern(command);
        gateway.calls()
                .endAll(
                        call -> call.origin() == CallInfo.Origin.MGCP
                                && pattern.test(call.spec().endpoint())
                                && (callId == null
                                        || Endpoints.sameId(
                                                callId, call.callId().text())),
                        EndReason.RESET);
        return MgcpReply.ok(List.of());
    }

    /** Returns the calls that would satisfy a command, the best first. What it leaves out stays as it was. */
    private List<CallSpec> choices(MgcpCommand command, Endpoint endpoint, @Nullable CallSpec before) {
        ConnectionMode mode = command.get("M") == null && before != null ? before.mode() : mode(command.get("M"));
        String options = command.get("L");
        List<Offer> local = options == null ? List.of() : LocalOptions.parse(options);
        Sdp sdp = command.sdp().isEmpty() ? null : Sdp.parse(command.sdp());
        Negotiation negotiation = new Negotiation(
                endpoint.subSlot().rate(),
                gateway.activatedCodec(before == null ? endpoint : before.endpoint()),
                gateway.config().speech(),
                before == null ? null : before.media());
        List<MediaSpec> choices = negotiation.choices(local, sdp == null ? List.of() : sdp.offers());
        CallSpec call = before != null ? before : new CallSpec(List.of(endpoint), choices.get(0), null, mode);
        CallSpec directed = sdp == null ? call : toward(sdp.address(), call);
        return choices.stream().map(media -> directed.with(media, mode)).toList();
    }

    private static CallSpec toward(InetSocketAddress farEnd, CallSpec call) {
        if (farEnd.getAddress().isAnyLocalAddress()) {
            return call.onHold();
        }
        return farEnd.getPort() == 0
                ? new CallSpec(call.endpoints(), call.media(), null, call.mode(), farEnd)
                : new CallSpec(call.endpoints(), call.media(), farEnd, call.mode());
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

    private void checkIds(MgcpCommand command, CallInfo call) {
        Endpoints.checkIds(
                command, call, asksToIgnoreCallId(command) || call.callId().any());
    }

    private static boolean asksToIgnoreCallId(MgcpCommand command) {
        String ignored = command.get("X-OSMO-IGN");
        return ignored != null && ignored.toUpperCase(Locale.ROOT).contains("C");
    }

    static List<String> describe(CallInfo call) {
        CallSpec spec = call.spec();
        return Sdp.local(
                call.id(),
                call.address(),
                spec.media(),
                spec.endpoint().subSlot().rate());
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
