package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Reads a log as a collector does. */
final class JsonLog {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private JsonLog() {}

    /** Returns the records, and asserts that every line is one. */
    static List<JsonNode> read(String log) throws IOException {
        assertThat(log.lines().filter(line -> !line.startsWith("{")).limit(3))
                .as("lines that are not JSON")
                .isEmpty();
        List<JsonNode> records = new ArrayList<>();
        for (String line : log.lines().toList()) {
            JsonNode record = JSON.readTree(line);
            assertThat(Instant.parse(record.path("time").asText())).isBeforeOrEqualTo(Instant.now());
            assertThat(record.path("level").asText()).isIn("INFO", "WARN");
            assertThat(record.path("message").asText()).isNotBlank();
            records.add(record);
        }
        return records;
    }
}
