package org.traugw.gateway.tools.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Asks the gateway, or bsc-link, over HTTP. */
final class Probe {
    private static final int TIMEOUT_MILLIS = 10_000;
    private static final JsonMapper JSON = new JsonMapper();

    private final String address;

    Probe(String address) {
        this.address = address;
    }

    boolean isReady() {
        try {
            get("/readyz");
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    JsonNode api(String resource) throws IOException {
        return JSON.readTree(get("/api/v1/" + resource));
    }

    String metrics() throws IOException {
        return get("/metrics");
    }

    /** Returns the value of a metric that has no labels. */
    double gauge(String name) throws IOException {
        return metrics()
                .lines()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findAny()
                .orElseThrow(() -> new LabFailure(address + " has no metric " + name));
    }

    private String get(String path) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create("http://" + address + path).toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        try (InputStream in = connection.getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new IOException("cannot get " + path + " from " + address + ": " + e.getMessage(), e);
        }
    }
}
