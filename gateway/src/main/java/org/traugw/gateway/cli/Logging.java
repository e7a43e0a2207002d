package org.traugw.gateway.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the commands need of Logback. */
final class Logging {
    private Logging() {}

    static void warningsOnly() {
        context().getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
    }

    /** Writes out what is queued. Nothing is logged afterwards. */
    static void flush() {
        context().stop();
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }
}
