package org.traugw.gateway.control;

import java.util.List;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;

/** The page at {@code /}: static files that read the API. */
final class StatusPage {
    /** Nothing from outside, and no inline script, even if text from the network were to get into the markup. */
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'";

    /** What {@code status.js} imports. */
    private static final List<String> MODULES = List.of(
            "api",
            "calls",
            "capture",
            "counts",
            "details",
            "dom",
            "facts",
            "history",
            "lines",
            "place",
            "plot",
            "problems",
            "search",
            "token",
            "words");

    private StatusPage() {}

    static void install(Router router) {
        serve(router, "/", "status.html", "text/html");
        serve(router, "/status.js", "status.js", "text/javascript");
        serve(router, "/status.css", "status.css", "text/css");
        for (String module : MODULES) {
            serve(router, "/page/" + module + ".js", "page/" + module + ".js", "text/javascript");
        }
    }

    private static void serve(Router router, String path, String file, String type) {
        Response response = Response.resource(StatusPage.class, file, type).with("Content-Security-Policy", POLICY);
        router.add("GET", path, request -> response);
    }
}
