package org.traugw.gateway.cli;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.Layout;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.FilterReply;
import java.nio.charset.StandardCharsets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.text.LogLevel;
import org.traugw.gateway.tools.load.MakeBelieve;

/** Sets up Logback, to standard error. */
final class Logging {
    private static final int QUEUE = 4096;

    private Logging() {}

    static void warningsOnly() {
        start(new Config.Log(false, LogLevel.WARN));
    }

    static void start(Config.Log config) {
        LoggerContext context = context();
        context.reset();
        context.addTurboFilter(new NoMakeBelieve());
        Layout<ILoggingEvent> layout = config.json() ? new JsonLayout() : new TextLayout();
        layout.setContext(context);
        layout.start();

        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setLayout(layout);
        encoder.setCharset(StandardCharsets.UTF_8);
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();

        // A slow reader of the log must not stall the media path.
        AsyncAppender queue = new AsyncAppender();
        queue.setContext(context);
        queue.setQueueSize(QUEUE);
        queue.setDiscardingThreshold(0);
        queue.setNeverBlock(true);
        queue.addAppender(console);
        queue.start();

        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(queue);
        config.level().apply();
        context.getLogger("io.netty").setLevel(Level.WARN);
        // It warns on a host that has only loopback, of an id that nothing here uses.
        context.getLogger("io.netty.util.internal.MacAddressUtil").setLevel(Level.ERROR);
    }

    /** Writes out what is queued. Nothing is logged afterwards. */
    static void flush() {
        context().stop();
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }

    /** Keeps out the calls that the process plays to itself. */
    private static final class NoMakeBelieve extends TurboFilter {
        @Override
        public FilterReply decide(
                Marker marker,
                ch.qos.logback.classic.Logger logger,
                Level level,
                String format,
                Object[] arguments,
                Throwable cause) {
            return MakeBelieve.isThisThread() ? FilterReply.DENY : FilterReply.NEUTRAL;
        }
    }
}
