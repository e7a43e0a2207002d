package org.traugw.gateway.text;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import org.slf4j.LoggerFactory;

/** How much the process logs, from the most to the least. */
public enum LogLevel {
    DEBUG,
    INFO,
    WARN,
    ERROR;

    /** Returns the level that is in force. */
    public static LogLevel current() {
        for (LogLevel level : values()) {
            if (root().isEnabledFor(Level.toLevel(level.name()))) {
                return level;
            }
        }
        return ERROR;
    }

    /** Puts it in force for the whole process. */
    public void apply() {
        root().setLevel(Level.toLevel(name()));
    }

    private static Logger root() {
        return (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    }

    @Override
    public String toString() {
        return Names.label(this);
    }
}
