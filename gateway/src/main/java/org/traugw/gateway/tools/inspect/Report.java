package org.traugw.gateway.tools.inspect;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints an inspection: first the frames, if they are asked for, then the summary. Failures to write are unchecked. */
interface Report {
    /** 20 ms of a sub-slot, with its {@link FrameFields}. */
    record Frame(
            double time,
            @Nullable Integer stream,
            @Nullable Integer timeslot,
            String subSlot,
            @JsonAnyGetter Map<String, Object> fields) {}

    void frame(Frame frame);

    void summary(Summary summary);

    static void write(OutputStream out, String text) {
        try {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
