package org.traugw.gateway.http;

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

    public Response with(String header, String value) {
        return new Response(status, contentType, body, Map.of(header, value));
    }
}
