package org.traugw.gateway.control.mgcp;

import java.util.List;
import java.util.Locale;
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
import org.traugw.gateway.runtime.Status;

/** CRCX, MDCX and DLCX (RFC 3435 2.3.5 to 2.3.9). Where the RFC leaves the return code open, it is osmo-mgw's. */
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
        CallSpec spec = spec(command, endpoint, null);
        CallId id = new CallId(callId, asksToIgnoreCallId(command));
        CallInfo call = gateway.calls().create(spec, CallInfo.Origin.MGCP, id, config != null && config.evict());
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
        // osmo-bsc forgets our address if the reply does not repeat it.
        return MgcpReply.ok(
                200, List.of(), describe(gateway.calls().modify(call.id(), spec(command, endpoint, call.spec()))));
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

    /** Returns what a command asks for. What it leaves out stays as it was. */
    private CallSpec spec(MgcpCommand command, Endpoint endpoint, @Nullable CallSpec before) {
        ConnectionMode mode = command.get("M") == null && before != null ? before.mode() : mode(command.get("M"));
        String options = command.get("L");
        List<Offer> offers = options == null ? List.of() : LocalOptions.parse(options);
        Sdp sdp = command.sdp().isEmpty() ? null : Sdp.parse(command.sdp());
        if (sdp != null) {
            offers = sdp.offers();
        }
        MediaSpec media = offers.isEmpty() && before != null
                ? before.media()
                : Encodings.choose(
                        offers, endpoint.subSlot().rate(), gateway.config().speech());
        // Naming the codec again does not undo the payload type and format that the SDP gave it.
        if (sdp == null
                && before != null
                && before.mgw() != null
                && Encodings.name(media).equals(Encodings.name(before.media()))) {
            // A format parameter replaces the format, but not the payload type.
            boolean restated =
                    offers.stream().anyMatch(offer -> !offer.parameters().isEmpty());
            media = restated ? media.withTypesOf(before.media()) : before.media();
        }
        return new CallSpec(
                List.of(endpoint), media, sdp != null ? sdp.address() : before != null ? before.mgw() : null, mode);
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
        return Sdp.describe(call.id(), call.address(), call.spec().media());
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
