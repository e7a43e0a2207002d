package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.text.LogLevel;
import org.traugw.gateway.tools.sim.FreePorts;

class LogLevelTest {
    private static final String PATH = "/api/v1/log-level";

    private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    private final Level before = root.getLevel();
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();
    private final int port = FreePorts.block(1);
    private final Http http = new Http(port);
    private final String config = "http: {listen: '127.0.0.1:" + port + "'}\ntunnels: []\n";

    LogLevelTest() throws IOException {}

    @BeforeEach
    void listen() {
        LogLevel.INFO.apply();
        log.start();
        root.addAppender(log);
    }

    @AfterEach
    void restore() {
        root.detachAppender(log);
        root.setLevel(before);
    }

    private List<String> lines(String start) {
        synchronized (log) {
            return log.list.stream()
                    .map(ILoggingEvent::getFormattedMessage)
                    .filter(line -> line.startsWith(start))
                    .toList();
        }
    }

    private int put(String level) {
        return http.send("PUT", PATH, "{\"level\": \"" + level + "\"}").statusCode();
    }

    @Test
    void theApiChangesItAndAReloadOnlyIfTheFilesLevelHasChanged() throws IOException {
        AtomicReference<String> file = new AtomicReference<>(config);
        try (Server server = Server.start(ConfigFile.parse(config), () -> ConfigFile.parse(file.get()))) {
            assertThat(put("loud")).isEqualTo(400);
            assertThat(put("error")).isEqualTo(200);
            assertThat(put("info")).isEqualTo(200);
            assertThat(put("warn")).isEqualTo(200);
            assertThat(lines("the log level"))
                    .containsExactly(
                            "the log level changes from info to error",
                            "the log level changes from error to info",
                            "the log level changes from info to warn");

            file.set(config + "drain-s: 5");
            server.reload();
            assertThat(http.get(PATH).body()).contains("\"warn\"");

            file.set(config + "log: {level: error, format: json}");
            assertThat(http.get("/api/v1/reload").body()).contains("log.level");
            assertThat(root.getLevel()).as("after a dry run").isEqualTo(Level.WARN);
            assertThat(server.reload().needsRestart()).containsExactly("log.format");
            assertThat(root.getLevel()).isEqualTo(Level.ERROR);
        }
    }

    @Test
    void atDebugEachMgcpCommandAndReplyIsOneLine() {
        try (Rig rig = new Rig("mgcp:\n" + Rig.CLEARMODE)) {
            rig.ask(Mgcp.crcx(1, "ds/e1-1/s-2/su16-0", Rig.MGW, Mgcp.AMR));
            assertThat(lines("MGCP")).isEmpty();

            LogLevel.DEBUG.apply();
            rig.ask(Mgcp.crcx(2, "ds/e1-1/s-2/su16-2", Rig.MGW, Mgcp.AMR));
            rig.ask("\033[2J\\n\nINFO forged");
        }

        List<String> lines = lines("MGCP");
        assertThat(lines).hasSize(3);
        assertThat(lines.get(0))
                .startsWith("MGCP from 127.0.0.1:2727: CRCX 2 ds/e1-1/s-2/su16-2@mgw MGCP 1.0\\r\\nC: 1a\\r\\n")
                .contains("\\r\\na=fmtp:112 octet-align=0\\r\\n");
        assertThat(lines.get(1)).startsWith("MGCP to 127.0.0.1:2727: 200 2 ").contains("\\r\\nm=audio ");
        assertThat(lines.get(2)).endsWith(": \\u001b[2J\\\\n\\r\\nINFO forged");
    }
}
