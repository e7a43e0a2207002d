package org.traugw.gateway.runtime.diagnosis;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;
import org.slf4j.spi.NOPLoggingEventBuilder;
import org.traugw.gateway.net.Addresses;

/** Logs each finding when it begins and when it is over. Use one for each second, and close it. */
public final class FindingLog implements AutoCloseable {
    /** A line, or one of its calls. */
    record Subject(
            int line, @Nullable String call, @Nullable String endpoint) {}

    private static final Logger LOG = LoggerFactory.getLogger(FindingLog.class);

    /** When an MGW dies, a thousand calls have the same thing to say. Their records will still hold it. */
    private static final int LINES_PER_SECOND = 20;

    private int warnings;
    private int notes;

    void found(Subject subject, Finding finding) {
        about(subject, Level.WARN, ++warnings)
                .addKeyValue("reason", finding.reason())
                .log("{}", finding.text());
    }

    void over(Subject subject, Finding finding) {
        about(subject, Level.INFO, ++notes)
                .addKeyValue("reason", finding.reason())
                .addKeyValue("since", finding.since())
                .log("problem is over");
    }

    /** Tells of a stranger that no finding names, because the peer is heard too. */
    void stranger(Subject subject, String source) {
        about(subject, Level.INFO, ++notes).log("packets were dropped that came {}", source);
    }

    /** Says where packets come from instead of the peer, and names the key that would let them in, if there is one. */
    static String describe(InetSocketAddress stranger, @Nullable InetSocketAddress peer, String key) {
        String from = "from " + Addresses.format(stranger);
        if (peer == null) {
            return from + ", which has not logged in";
        }
        boolean sameHost = stranger.getAddress().equals(peer.getAddress());
        return from + " instead of " + Addresses.format(peer) + (sameHost ? "; if that is the peer, set " + key : "");
    }

    private static LoggingEventBuilder about(Subject subject, Level level, int count) {
        if (count > LINES_PER_SECOND) {
            return NOPLoggingEventBuilder.singleton();
        }
        LoggingEventBuilder event = LOG.atLevel(level).addKeyValue("line", subject.line);
        return subject.call == null
                ? event
                : event.addKeyValue("id", subject.call).addKeyValue("endpoint", subject.endpoint);
    }

    @Override
    public void close() {
        if (warnings > LINES_PER_SECOND) {
            LOG.warn("{} more problems have begun; 'traugw status' lists them", warnings - LINES_PER_SECOND);
        }
    }
}
