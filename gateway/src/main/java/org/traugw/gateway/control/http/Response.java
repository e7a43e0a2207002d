package org.traugw.gateway.control.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** What a route answers. */
@SuppressWarnings("ArrayRecordComponent") // passed on, never compared
public record Response(int status, String contentType, byte[] body, Map<String, String> headers) {
    public static Response of(int status, String contentType, String body) {
        return new Response(status, contentType, body.getBytes(StandardCharsets.UTF_8), Map.of());
    }

    public static Response text(int status, String line) {
        return of(status, "text/plain; charset=utf-8", line + "\n");
    }

    /** Serves a file that lies beside a class. */
    public static Response resource(Class<?> owner, String name, String contentType) {
        try (InputStream in = owner.getResourceAsStream(name)) {
            return new Response(200, contentType + "; charset=utf-8", in.readAllBytes(), Map.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Response with(String header, String value) {
        return new Response(status, contentType, body, Map.of(header, value));
    }
}
