package org.traugw.gateway.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** Talks to the API of a running gateway. A refusal is thrown in the gateway's words, for bad input as an {@link InputException}. */
final class ApiClient {
    private static final int TIMEOUT_MILLIS = 10_000;
    private static final int MAX_ANSWER = 64 << 20;
    private static final JsonMapper JSON = new JsonMapper();

    /** The server does not have the route at all. */
    private static final class NotServed extends IOException {
        private static final long serialVersionUID = 1;

        NotServed(String message) {
            super(message);
        }
    }

    private final String address;
    private final String base;
    private final @Nullable String token;

    ApiClient(String address, @Nullable String token) {
        this.address = address;
        this.token = token;
        base = (address.matches("https?://.*") ? address : "http://" + address).replaceFirst("/+$", "");
    }

    /** Returns a user's text as a segment of a path, or a value in a query. */
    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    JsonNode get(String resource) throws IOException {
        return send("GET", resource, Map.of());
    }

    /** Returns a missing node if the gateway is of a release that does not have the resource. */
    JsonNode getIfServed(String resource) throws IOException {
        try {
            return get(resource);
        } catch (NotServed e) {
            return MissingNode.getInstance();
        }
    }

    JsonNode send(String method, String resource, Map<String, ?> body) throws IOException {
        JsonNode answer = parse(exchange(method, resource, body));
        if (!answer.isContainerNode()) {
            throw notAGateway();
        }
        return answer;
    }

    byte[] download(String resource) throws IOException {
        return exchange("GET", resource, Map.of());
    }

    private byte[] exchange(String method, String resource, Map<String, ?> body) throws IOException {
        HttpURLConnection connection = open(resource);
        int status;
        byte[] answer;
        try {
            connection.setRequestMethod(method);
            if (!body.isEmpty()) {
                connection.setDoOutput(true);
                connection.setRequestProperty("Content-Type", "application/json");
                JSON.writeValue(connection.getOutputStream(), body);
            }
            status = connection.getResponseCode();
            try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                answer = in == null ? new byte[0] : in.readNBytes(MAX_ANSWER);
            }
        } catch (IOException | IllegalArgumentException e) {
            String why = e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
            throw new IOException("cannot reach a gateway at " + base + ": " + Names.printable(why), e);
        }
        if (status >= 300) {
            throw refusal(status, parse(answer).path("error"), resource);
        }
        return answer;
    }

    private IOException refusal(int status, JsonNode error, String resource) {
        String why = error.asText().lines().map(Names::printable).collect(Collectors.joining("\n"));
        if (status == 421) {
            return new IOException("the host of " + base + " is not among the gateway's http.hosts");
        }
        if (!error.isTextual()) {
            return status == 404
                    ? new NotServed("what answers at " + base + " is not traugw, or is a release that has no /"
                            + resource.replaceFirst("\\?.*", ""))
                    : notAGateway();
        }
        return switch (status) {
            case 400, 404 -> throw new InputException(why);
            case 401 ->
                new IOException(token == null ? why + "; give it with --token-file" : "the gateway has another token");
            default -> new IOException(why);
        };
    }

    private IOException notAGateway() {
        return new IOException("what answers at " + base + " is not traugw");
    }

    private static JsonNode parse(byte[] answer) {
        try {
            return JSON.readTree(answer);
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }

    private HttpURLConnection open(String resource) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(base + "/api/v1/" + resource).toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            connection.setInstanceFollowRedirects(false);
            if (token != null) {
                connection.setRequestProperty("Authorization", "Bearer " + token);
            }
            return connection;
        } catch (IllegalArgumentException | IOException e) {
            throw new InputException(Names.quote(address) + " is not an address such as 127.0.0.1:9460", e);
        }
    }
}
