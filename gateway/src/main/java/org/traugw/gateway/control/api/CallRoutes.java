package org.traugw.gateway.control.api;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.MediaReader;
import org.traugw.gateway.config.Section;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.Subcircuits;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Gateway;

/** Creates and changes calls. A body has the keys of an entry of {@code calls} in the configuration. */
final class CallRoutes {
    private final Gateway gateway;

    CallRoutes(Gateway gateway) {
        this.gateway = gateway;
    }

    Response create(Request request) {
        Section body = Section.root(Json.parse(request.body()), MediaReader.callKeys("endpoint", "mgw", "mode"));
        List<Endpoint> endpoints = MediaReader.endpoints(body);
        MediaSpec media = MediaReader.media(body, endpoints, gateway.config().speech());
        List<Integer> subcircuits = MediaReader.subcircuits(body, media, Subcircuits.lowest(endpoints.size()));
        CallSpec spec =
                new CallSpec(endpoints, subcircuits, media, mgw(body), mode(body, ConnectionMode.SENDRECV), null);
        String id = gateway.calls()
                .create(spec, CallInfo.Origin.API, CallId.NONE, false)
                .id();
        return Json.response(201, gateway.calls().status(id)).with("Location", Api.BASE + "/calls/" + id);
    }

    /** What the body leaves out stays, except that a new codec starts from its own format and payload type. */
    Response change(Request request) {
        CallInfo call = gateway.calls().info(request.variables().get(0));
        JsonNode json = Json.parse(request.body());
        Section body = Section.root(json, MediaReader.callKeys("endpoint", "mgw", "mode"));
        CallSpec before = call.spec();
        List<Endpoint> endpoints = body.mentions("endpoint") ? MediaReader.endpoints(body) : before.endpoints();
        MediaSpec media = MediaReader.changed(body, endpoints, before.media());
        if (media.codec() == null
                && !media.format().isIuUp()
                && !media.format().isPcm()
                && call.origin() == CallInfo.Origin.MGCP) {
            throw body.error("codec", "a call set up over MGCP must have one");
        }
        CallSpec next = (body.mentions("mgw") ? before.toward(mgw(body), null) : before)
                .with(media, mode(body, before.mode()))
                .on(endpoints, MediaReader.subcircuits(body, media, Subcircuits.after(before, endpoints)));
        if (next.onThoseOf(before).equals(next)) {
            gateway.calls().modify(call.id(), next);
        } else if (call.origin() == CallInfo.Origin.MGCP) {
            throw body.error("endpoint", "a call set up over MGCP has one sub-slot, in the first subcircuit");
        } else {
            gateway.calls().regroup(call.id(), next);
        }
        return Json.response(200, gateway.calls().status(call.id()));
    }

    private @Nullable InetSocketAddress mgw(Section body) {
        return body.optional(
                        "mgw",
                        Values.numericPeerOf(gateway.config().rtp().ports().address()))
                .orElse(null);
    }

    private static ConnectionMode mode(Section body, ConnectionMode otherwise) {
        return body.optional("mode", Values.choice(ConnectionMode.values())).orElse(otherwise);
    }
}
