package org.traugw.gateway.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** Talks to the API of a running gateway. */
final class ApiClient {
    private static final int TIMEOUT_MILLIS = 10_000;

    private final String address;
    private final String base;
    private final @Nullable String token;

    ApiClient(String address, @Nullable String token) {
        this.address = address;
        this.token = token;
        base = (address.matches("https?://.*") ? address : "http://" + address).replaceFirst("/+$", "");
    }

    JsonNode get(String resource) throws IOException {
        return send("GET", resource);
    }

    /** Returns the answer. The gateway's refusal is thrown with its own words, for bad input as an {@link InputException}. */
    JsonNode send(String method, String resource) throws IOException {
        HttpURLConnection connection = open(resource);
        int status;
        JsonNode answer;
        try {
            connection.setRequestMethod(method);
            status = connection.getResponseCode();
            try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                answer = new JsonMapper().readTree(in == null ? InputStream.nullInputStream() : in);
            }
        } catch (JsonProcessingException e) {
            throw new IOException("what answers at " + base + " is not traugw", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException("cannot reach a gateway at " + base + ": " + e.getMessage(), e);
        }
        if (status < 400) {
            return answer;
        }
        String why = printable(answer.path("error").asText("what answers at " + base + " is not traugw"));
        if (status == HttpURLConnection.HTTP_BAD_REQUEST) {
            throw new InputException(why);
        }
        throw new IOException(why);
    }

    private HttpURLConnection open(String resource) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(base + "/api/v1/" + resource).toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            if (token != null) {
                connection.setRequestProperty("Authorization", "Bearer " + token);
            }
            return connection;
        } catch (IllegalArgumentException | IOException e) {
            throw new InputException(Names.quote(address) + " is not an address such as 127.0.0.1:9460", e);
        }
    }

    /** Returns text from the network without the control characters that a terminal would obey. */
    static String printable(String text) {
        return text.replaceAll("[\\p{C}&&[^\\n]]", "?");
    }
}
