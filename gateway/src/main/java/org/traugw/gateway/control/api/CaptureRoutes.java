package org.traugw.gateway.control.api;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Section;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.text.Names;

/** Starts and arms captures, and keeps the last few. Thread-safe. */
final class CaptureRoutes {
    private static final int KEPT = 4;

    /** The call is null until an armed capture has one. */
    record Description(
            String id,
            int seconds,
            String url,
            String state,
            String endpoint,
            @Nullable String call) {}

    private final Gateway gateway;
    private final Map<String, CallCapture> captures = new LinkedHashMap<>();
    private int started;

    CaptureRoutes(Gateway gateway) {
        this.gateway = gateway;
    }

    Response start(Request request) {
        return add(
                request, seconds -> gateway.calls().capture(request.variables().get(0), seconds));
    }

    Response arm(Request request) {
        return SubSlotPath.answer(
                request, endpoint -> add(request, seconds -> gateway.calls().captureNext(endpoint, seconds)));
    }

    private synchronized Response add(Request request, IntFunction<CallCapture> maker) {
        Section body = Section.root(Json.parse(request.body().isBlank() ? "{}" : request.body()), "seconds");
        int seconds = body.integer("seconds", 1, CallCapture.MAX_SECONDS, 10);
        Optional<CallCapture> oldest = captures.values().stream()
                .filter(old -> old.state() == CallCapture.State.COMPLETE)
                .findFirst();
        if (captures.size() == KEPT && oldest.isEmpty()) {
            return Json.error(
                    503,
                    KEPT + " captures are armed or running; stop one of " + String.join(", ", captures.keySet())
                            + " with DELETE " + Api.BASE + "/captures/ID");
        }
        CallCapture capture = maker.apply(seconds);
        if (captures.size() == KEPT) {
            captures.values().remove(oldest.orElseThrow());
        }
        String id = Integer.toString(++started);
        captures.put(id, capture);
        Description description = describe(id, capture);
        return Json.response(201, description).with("Location", description.url());
    }

    synchronized Response list() {
        return Json.response(
                200,
                captures.entrySet().stream()
                        .map(entry -> describe(entry.getKey(), entry.getValue()))
                        .toList());
    }

    Response download(Request request) {
        return withCapture(request, (id, capture) -> {
            // The state is read first, so that a file that is called complete has every packet.
            Map<String, String> state = Map.of("Capture-State", Names.label(capture.state()));
            return new Response(200, "application/vnd.tcpdump.pcap", capture.pcap(), state);
        });
    }

    /** What it has recorded stays, to be downloaded. */
    Response stop(Request request) {
        return withCapture(request, (id, capture) -> {
            capture.stop();
            return Json.response(200, describe(id, capture));
        });
    }

    private synchronized Response withCapture(Request request, BiFunction<String, CallCapture, Response> handler) {
        String id = request.variables().get(0);
        CallCapture capture = captures.get(id);
        return capture == null
                ? Json.error(404, "there is no such capture; the last " + KEPT + " are kept")
                : handler.apply(id, capture);
    }

    private static Description describe(String id, CallCapture capture) {
        return new Description(
                id,
                capture.seconds(),
                Api.BASE + "/captures/" + id,
                Names.label(capture.state()),
                capture.endpoint().toString(),
                capture.call());
    }
}
