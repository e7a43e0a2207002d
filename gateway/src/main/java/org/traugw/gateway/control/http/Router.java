package org.traugw.gateway.control.http;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Picks the route for a request. */
public final class Router {
    private record Route(String method, String template, Pattern pattern, Function<Request, Response> handler) {}

    /** Sees each request before any route does. */
    @FunctionalInterface
    public interface Guard {
        /** Returns the refusal, if the request may not pass. */
        Optional<Response> check(String path, HttpHeaders headers);
    }

    private static final Set<String> PROBES = Set.of("/healthz", "/readyz");

    private final List<Route> routes = new ArrayList<>();
    private final Guard guard;

    public Router() {
        this((path, headers) -> Optional.empty());
    }

    public Router(Guard guard) {
        this.guard = guard;
    }

    /** Tells whether a path is that of the liveness or the readiness probe. */
    public static boolean isProbe(String path) {
        return PROBES.contains(path);
    }

    /** Adds a route. In the template, each {@code {placeholder}} stands for one segment of the path. */
    public Router add(String method, String template, Function<Request, Response> handler) {
        Pattern pattern = Pattern.compile(template.replace(".", "\\.").replaceAll("\\{\\w+}", "([^/]+)"));
        routes.add(new Route(method, template, pattern, handler));
        return this;
    }

    /** Returns every route, as in {@code GET /metrics}. */
    public List<String> routes() {
        return routes.stream().map(route -> route.method + " " + route.template).toList();
    }

    public Response route(String method, String uri, HttpHeaders headers, String body) {
        QueryStringDecoder target = new QueryStringDecoder(uri);
        try {
            target.path();
            target.parameters();
        } catch (IllegalArgumentException e) {
            return Response.text(400, "the URL has a bad percent escape");
        }
        Optional<Response> refusal = guard.check(target.path(), headers);
        if (refusal.isPresent()) {
            return refusal.get();
        }
        List<String> allowed = new ArrayList<>();
        for (Route route : routes) {
            Matcher path = route.pattern.matcher(target.path());
            if (!path.matches()) {
                continue;
            }
            if (route.method.equals(method.equals("HEAD") ? "GET" : method)) {
                List<String> variables = IntStream.rangeClosed(1, path.groupCount())
                        .mapToObj(path::group)
                        .toList();
                return route.handler.apply(new Request(variables, target.parameters(), headers, body));
            }
            allowed.add(route.method);
        }
        return allowed.isEmpty()
                ? Response.text(404, "not found")
                : Response.text(405, "method not allowed").with("Allow", String.join(", ", allowed));
    }
}
