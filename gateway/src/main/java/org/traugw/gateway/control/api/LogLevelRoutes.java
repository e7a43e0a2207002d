package org.traugw.gateway.control.api;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Section;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.text.LogLevel;

/** Reads and changes the level of the log. */
final class LogLevelRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(LogLevelRoutes.class);

    record State(String level) {}

    private LogLevelRoutes() {}

    static Response read() {
        return Json.response(200, new State(LogLevel.current().toString()));
    }

    static Response change(Request request) {
        LogLevel before = LogLevel.current();
        LogLevel next =
                Section.root(Json.parse(request.body()), "level").required("level", Values.choice(LogLevel.values()));
        if (next != before) {
            // The change is told under whichever level logs more, so that a log that falls quiet says why.
            (next.compareTo(before) < 0 ? next : before).apply();
            LOG.info("the log level changes from {} to {}", before, next);
            next.apply();
        }
        return read();
    }
}
