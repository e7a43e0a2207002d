package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** One run of the command, within the test's JVM. */
record Invocation(int status, String out, String err) {
    static Invocation traugw(Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status =
                Main.execute(out, err, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Invocation(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Returns the output of a run that has to succeed. */
    String output() {
        assertThat(status).as("exit status, with the message: %s", err).isZero();
        return out;
    }

    List<String> lines() {
        return output().lines().toList();
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(output());
    }

    /** Returns the message of a run that has to refuse its input. */
    String refusal() {
        assertThat(status).as("exit status, with the message: %s", err).isEqualTo(2);
        assertThat(err).startsWith("traugw: ").doesNotContain("Exception", "\tat ");
        return err;
    }
}
