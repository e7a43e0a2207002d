package org.traugw.gateway.control.api;

import java.util.LinkedHashMap;
import java.util.Map;
import org.traugw.gateway.config.Section;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.runtime.Gateway;

/** Starts captures, and keeps the last few. Only the HTTP thread uses it. */
final class CaptureRoutes {
    private static final int KEPT = 4;

    record Started(String id, int seconds, String url) {}

    private final Gateway gateway;
    private final Map<String, CallCapture> captures = new LinkedHashMap<>();
    private int started;

    CaptureRoutes(Gateway gateway) {
        this.gateway = gateway;
    }

    Response start(Request request) {
        Section body = Section.root(Json.parse(request.body().isBlank() ? "{}" : request.body()), "seconds");
        int seconds = body.integer("seconds", 1, CallCapture.MAX_SECONDS, 10);
        if (captures.values().stream().filter(CallCapture::isRunning).count() == KEPT) {
            return Json.error(503, KEPT + " captures are running");
        }
        CallCapture capture = gateway.calls().capture(request.variables().get(0), seconds);
        if (captures.size() == KEPT) {
            captures.values()
                    .remove(captures.values().stream()
                            .filter(old -> !old.isRunning())
                            .findFirst()
                            .orElseThrow());
        }
        String id = Integer.toString(++started);
        captures.put(id, capture);
        String url = Api.BASE + "/captures/" + id;
        return Json.response(201, new Started(id, seconds, url)).with("Location", url);
    }

    Response download(Request request) {
        CallCapture capture = captures.get(request.variables().get(0));
        if (capture == null) {
            return Json.error(404, "there is no such capture; the last " + KEPT + " are kept");
        }
        String state = capture.isRunning() ? "running" : "complete";
        return new Response(200, "application/vnd.tcpdump.pcap", capture.pcap(), Map.of("Capture-State", state));
    }
}
