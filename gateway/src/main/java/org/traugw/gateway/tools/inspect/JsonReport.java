package org.traugw.gateway.tools.inspect;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.OutputStream;

/** One JSON object, written as it grows: {@code frames}, one on each line, if they are listed; then the summary's keys. */
final class JsonReport implements Report {
    private static final String OPEN_FRAMES = "{\n  \"frames\" : [";

    private final ObjectMapper mapper = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);
    private final OutputStream out;
    private final boolean listing;
    private boolean started;

    JsonReport(OutputStream out, boolean listing) {
        this.out = out;
        this.listing = listing;
    }

    @Override
    public void frame(Frame frame) {
        Report.write(out, (started ? "," : OPEN_FRAMES) + "\n    " + json(mapper.writer(), frame));
        started = true;
    }

    @Override
    public void summary(Summary summary) {
        String object = json(mapper.writerWithDefaultPrettyPrinter(), summary);
        String opening = listing ? (started ? "" : OPEN_FRAMES) + "\n  ]," : "{";
        Report.write(out, opening + object.substring(1) + "\n");
    }

    private static String json(ObjectWriter writer, Object value) {
        try {
            return writer.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
