package org.traugw.gateway.control.api;

import io.netty.handler.codec.http.HttpHeaderNames;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;

/** Who may change things and take captures. */
final class Access {
    private static final String BEARER = "Bearer ";

    private Access() {}

    /** Returns the refusal, if the request is not allowed. */
    static Optional<Response> check(Request request, Config.Http config) {
        if (config.token() != null) {
            String given = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
            boolean right = given.regionMatches(true, 0, BEARER, 0, BEARER.length())
                    && MessageDigest.isEqual(
                            bytes(given.substring(BEARER.length()).strip()), bytes(config.token()));
            return right
                    ? Optional.empty()
                    : Optional.of(Json.error(401, "this needs the bearer token").with("WWW-Authenticate", "Bearer"));
        }
        if (!config.listen().getAddress().isLoopbackAddress()) {
            return Optional.of(Json.error(403, "this needs http.token to be set, as HTTP is not bound to loopback"));
        }
        // A web page can make its visitor's browser post to loopback, or point its own name there.
        String host = request.headers().get(HttpHeaderNames.HOST, "localhost");
        boolean local = host.matches("(?i)(localhost|127[.\\d]+|\\[::1])(:\\d+)?")
                && request.headers()
                        .get(HttpHeaderNames.ORIGIN, "http://" + host)
                        .equals("http://" + host);
        return local ? Optional.empty() : Optional.of(Json.error(403, "a request from another site needs a token"));
    }

    /** Tells whether an open route may show this request what is, or may quote, a credential. */
    static boolean isTrusted(Request request, Config.Http config) {
        return check(request, config).isEmpty();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
