package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.event.KeyValuePair;

class TextLayoutTest {
    private static String layout(String message, Throwable cause, KeyValuePair... pairs) {
        Logger logger = (Logger) LoggerFactory.getLogger(TextLayoutTest.class);
        LoggingEvent event = new LoggingEvent("", logger, Level.INFO, message, cause, null);
        event.setTimeStamp(1_700_000_000_050L);
        Arrays.stream(pairs).forEach(event::addKeyValuePair);
        return new TextLayout().doLayout(event);
    }

    @Test
    void onlyAValueThatCouldBeMisreadIsQuoted() {
        assertThat(layout(
                        "call ended",
                        null,
                        new KeyValuePair("seconds", 3),
                        new KeyValuePair("call_id", ""),
                        new KeyValuePair("line_name", "Höhe \"7\" reason=x\nINFO")))
                .isEqualTo("2023-11-14T22:13:20.050Z INFO  call ended seconds=3 call_id= "
                        + "line_name=\"Höhe \\\"7\\\" reason=x\\nINFO\"\n");
    }

    @Test
    void noMessageOrExceptionStartsARecordOrSteersATerminal() {
        String text = layout("one\r\ntwo \033[2J\u0085", new IOException("three\nfour"));

        assertThat(text).contains("one\n    two \\u001b[2J\\u0085\n    java.io.IOException: three\n    four\n");
        assertThat(text.lines().skip(1)).allMatch(line -> line.startsWith("    "));
    }
}
