package org.traugw.gateway.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.traugw.gateway.text.Names;

/**
 * The time, the level, the message and its {@code key=value} pairs. Whatever a message holds, only a record starts at the left
 * margin, and no control character reaches a terminal.
 */
final class TextLayout extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[ \"=]");
    private static final String CONTINUATION = "\n    ";

    @Override
    public String doLayout(ILoggingEvent event) {
        StringBuilder line = new StringBuilder()
                .append(TIME.format(event.getInstant()))
                .append(String.format(" %-5s ", event.getLevel()))
                .append(indented(event.getFormattedMessage()));
        if (event.getKeyValuePairs() != null) {
            event.getKeyValuePairs()
                    .forEach(pair ->
                            line.append(' ').append(pair.key).append('=').append(value(pair.value)));
        }
        if (event.getThrowableProxy() != null) {
            String trace = ThrowableProxyUtil.asString(event.getThrowableProxy());
            line.append(CONTINUATION).append(indented(trace.replace("\t", "  ")));
        }
        return line.append('\n').toString();
    }

    private static String indented(String text) {
        return text.lines().map(Names::escapeControls).collect(Collectors.joining(CONTINUATION));
    }

    /** As logfmt has it. */
    private static String value(Object value) {
        String text = Names.escape(String.valueOf(value));
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\\\"") + '"' : text;
    }
}
