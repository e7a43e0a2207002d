package org.traugw.gateway.runtime.journal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.CRC32;

/**
 * The form of the journal. A record is a line of its own with its own version and checksum, and is written twice, so that
 * damage in one place loses nothing.
 *
 * <pre>
 * CRC-32 of the JSON, in 8 hex digits | space | JSON | empty line
 * </pre>
 */
final class JournalLines {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private JournalLines() {}

    static byte[] write(JournalRecord record) {
        try {
            return (sealed(MAPPER.writeValueAsString(record)) + "\n\n")
                    .repeat(2)
                    .getBytes(StandardCharsets.UTF_8);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("a record holds only text and numbers", e);
        }
    }

    static JournalRecord read(String line) throws JsonProcessingException {
        String json = line.substring(line.indexOf(' ') + 1);
        if (!line.equals(sealed(json))) {
            throw new IllegalArgumentException("wrong checksum");
        }
        return MAPPER.readValue(json, JournalRecord.class);
    }

    private static String sealed(String json) {
        return checksum(json) + " " + json;
    }

    static String checksum(String text) {
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
