package org.traugw.gateway.control.api;

import java.util.List;
import java.util.function.Function;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;

/** The paths that start with {@code /subslots/{line}/{timeslot}/{subslot}}. */
final class SubSlotPath {
    private SubSlotPath() {}

    /** Has a handler answer for the sub-slot that the path names. */
    static Response answer(Request request, Function<Endpoint, Response> handler) {
        List<String> terms = request.variables();
        Endpoint endpoint;
        try {
            endpoint = Endpoint.parse("ds/e1-" + terms.get(0) + "/s-" + terms.get(1) + "/" + terms.get(2));
        } catch (IllegalArgumentException e) {
            return Json.error(404, "there is no such sub-slot");
        }
        return handler.apply(endpoint);
    }
}
