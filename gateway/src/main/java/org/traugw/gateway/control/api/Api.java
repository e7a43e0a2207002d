package org.traugw.gateway.control.api;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.Refusal;
import org.traugw.gateway.text.InputException;

/** The routes of the API. */
public final class Api {
    static final String BASE = "/api/v1";

    /** The process around the gateway. */
    @FunctionalInterface
    public interface Host {
        /** Reads the configuration file again. */
        ReloadReport reload(boolean dryRun) throws IOException;

        /** Returns why the last reload failed, or null if it did not. */
        default @Nullable String reloadFailure() {
            return null;
        }

        /** Returns how many warm processes wait to take over. */
        default int standbys() {
            return 0;
        }
    }

    private final Router router;
    private final Supplier<Config.Http> config;
    private final ProxyWarning proxyWarning = new ProxyWarning();

    private Api(Router router, Supplier<Config.Http> config) {
        this.router = router;
        this.config = config;
    }

    public static void install(Router router, Gateway gateway, Host host) {
        ProcessRoutes process = new ProcessRoutes(gateway, host);
        LineRoutes lines = new LineRoutes(gateway);
        CallRoutes calls = new CallRoutes(gateway);
        CaptureRoutes captures = new CaptureRoutes(gateway);
        HistoryRoutes history = new HistoryRoutes(gateway.history());
        OamRoutes oam = new OamRoutes(gateway);
        String oamPath = "/subslots/{line}/{timeslot}/{subslot}/oam";
        new Api(router, () -> gateway.config().http())
                .open(
                        "GET",
                        "/openapi.yaml",
                        request -> Response.resource(Api.class, "openapi.yaml", "application/yaml"))
                .open("GET", "/problems", request -> ok(gateway.diagnosis().problems()))
                .open("GET", "/status", process::status)
                .guarded("GET", "/config", process::configuration)
                .open("GET", "/lines", lines::list)
                .guarded("PUT", "/lines/{line}/service", lines::setService)
                .open("GET", "/subslots", request -> ok(gateway.subSlots(LineRoutes.filter(request))))
                .open(
                        "GET",
                        "/overview/subslots",
                        request -> ok(gateway.overview().subSlots(LineRoutes.filter(request))))
                .open("GET", "/overview/calls", request -> ok(gateway.overview().calls()))
                .open("GET", oamPath, oam::read)
                .guarded("PUT", oamPath, oam::send)
                .guarded("DELETE", oamPath, oam::cancel)
                .open("GET", "/calls", request -> ok(gateway.calls().status(LineRoutes.filter(request))))
                .guarded("POST", "/calls", calls::create)
                .open("GET", "/calls/{id}", request -> ok(gateway.calls().status(id(request))))
                .open(
                        "GET",
                        "/calls/{id}/seconds",
                        request -> ok(gateway.diagnosis().seconds(id(request))))
                .guarded("PATCH", "/calls/{id}", calls::change)
                .guarded("DELETE", "/calls/{id}", request -> ok(gateway.calls().release(id(request))))
                .guarded("POST", "/calls/{id}/captures", captures::start)
                .guarded("POST", "/subslots/{line}/{timeslot}/{subslot}/captures", captures::arm)
                .guarded("GET", "/captures", request -> captures.list())
                .guarded("GET", "/captures/{id}", captures::download)
                .guarded("DELETE", "/captures/{id}", captures::stop)
                .open("GET", "/log-level", request -> LogLevelRoutes.read())
                .guarded("PUT", "/log-level", LogLevelRoutes::change)
                .open("GET", "/history", history::search)
                .open("GET", "/history/{id}", history::read)
                .guarded("GET", "/reload", request -> reload(host, true))
                .guarded("POST", "/reload", request -> reload(host, asksForDryRun(request)));
    }

    /** However it is spelt: taking a dry run for a real one could end calls. */
    private static boolean asksForDryRun(Request request) {
        return request.query().entrySet().stream()
                .anyMatch(parameter -> parameter.getKey().matches("(?i)dry.?run")
                        && !parameter.getValue().equals(List.of("false")));
    }

    private static Response reload(Host host, boolean dryRun) {
        try {
            return ok(host.reload(dryRun));
        } catch (IOException e) {
            return Json.error(409, String.valueOf(e.getMessage()));
        }
    }

    private Api guarded(String method, String path, Function<Request, Response> handler) {
        return open(
                method, path, request -> Access.check(request, config.get()).orElseGet(() -> handler.apply(request)));
    }

    private Api open(String method, String path, Function<Request, Response> handler) {
        router.add(method, BASE + path, request -> {
            proxyWarning.notice(request, config.get());
            try {
                return handler.apply(request);
            } catch (InputException e) {
                return Json.error(400, String.valueOf(e.getMessage()));
            } catch (Refusal e) {
                return Json.error(status(e.reason()), String.valueOf(e.getMessage()));
            }
        });
        return this;
    }

    private static int status(Refusal.Reason reason) {
        return switch (reason) {
            case UNKNOWN_ENDPOINT, UNKNOWN_CALL -> 404;
            case BUSY, OVERLAP, FIXED_CALL -> 409;
            case UNREACHABLE, NO_CODEC -> 400;
            case NO_RESOURCES, DRAINING -> 503;
        };
    }

    private static String id(Request request) {
        return request.variables().get(0);
    }

    private static Response ok(Object value) {
        return Json.response(200, value);
    }
}
