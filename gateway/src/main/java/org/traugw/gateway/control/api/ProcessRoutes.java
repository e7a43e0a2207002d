package org.traugw.gateway.control.api;

import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigWriter;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.text.LogLevel;
import org.traugw.gateway.text.Version;

/** Tells of the process itself: its state, and the configuration that is in force. */
final class ProcessRoutes {
    record ProcessState(
            String version,
            String started,
            long uptimeS,
            String role,
            int standbys,
            boolean draining,
            @Nullable String reloadError,
            long calls,
            String logLevel) {}

    private final Gateway gateway;
    private final Api.Host host;

    ProcessRoutes(Gateway gateway, Api.Host host) {
        this.gateway = gateway;
        this.host = host;
    }

    Response status(Request request) {
        Config config = gateway.config();
        RuntimeMXBean jvm = ManagementFactory.getRuntimeMXBean();
        String failure = host.reloadFailure();
        // The message may quote any value of the file.
        if (failure != null && !Access.isTrusted(request, config.http())) {
            failure = "the cause is in the log, and is shown to requests with the token";
        }
        return Json.response(
                200,
                new ProcessState(
                        Version.NUMBER,
                        Instant.ofEpochMilli(jvm.getStartTime()).toString(),
                        TimeUnit.MILLISECONDS.toSeconds(jvm.getUptime()),
                        config.process().standby() ? "active" : "single",
                        host.standbys(),
                        gateway.calls().isDraining(),
                        failure,
                        config.calls().size() + gateway.calls().transientCalls(),
                        LogLevel.current().toString()));
    }

    Response configuration(Request request) {
        return Json.response(200, ConfigWriter.write(gateway.config()));
    }
}
