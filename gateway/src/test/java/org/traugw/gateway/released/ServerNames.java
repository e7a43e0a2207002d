package org.traugw.gateway.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Udp;

/** Lists the routes, answers and metrics of a gateway that runs a release's {@code server.yaml} from a port on. */
record ServerNames(Path release, int port) {
    static final int PORTS = 16;

    private static final Pattern PORT = Pattern.compile("PORT\\+(\\d+)");
    private static final Pattern ID = Pattern.compile("(\\w+)/\\{id}");

    /** The values of these labels depend on the configuration, the machine or the traffic. */
    private static final Pattern OPEN_LABEL = Pattern.compile("\\b(line|loop|le|version|transport|code)=\"[^\"]*\"");

    /** Returns the configuration to run, with its state in the given folder. */
    String configuration(Path folder) throws IOException {
        return text("server.yaml").replace("FOLDER", folder.toString());
    }

    /** Returns the routes at these paths, as {@code GET /metrics}, from the answers to a method that none has. */
    Set<String> routes(Collection<String> paths) {
        Set<String> routes = new TreeSet<>();
        for (String path : paths) {
            HttpResponse<String> answer = new Http(port).send("OPTIONS", path.replaceAll("\\{\\w+}", "1"), "");
            answer.headers().firstValue("Allow").stream()
                    .flatMap(Pattern.compile(", *")::splitAsStream)
                    .forEach(method -> routes.add(method + " " + path));
        }
        return routes;
    }

    /** Sends the release's requests, and returns the status of each answer with each of its JSON properties. */
    Set<String> answers() throws IOException {
        Set<String> names = new TreeSet<>();
        Map<String, String> ids = new HashMap<>();
        int number = 0;
        for (String request : text("requests.txt").lines().toList()) {
            String[] parts = request.split(" ", 3);
            String path = ID.matcher(parts[1]).replaceAll(id -> id.group(1) + "/" + ids.get(id.group(1)));
            HttpResponse<String> answer = new Http(port).send(parts[0], path, parts.length > 2 ? parts[2] : "");
            String name = "%02d %s %s %d".formatted(++number, parts[0], parts[1], answer.statusCode());
            names.add(name);
            if (answer.headers().firstValue("Content-Type").orElse("").startsWith("application/json")) {
                JsonNode body = new ObjectMapper().readTree(answer.body());
                addProperties(body, name + " ", names);
                if (answer.statusCode() == 201) {
                    ids.put(
                            path.substring(path.lastIndexOf('/') + 1),
                            body.path("id").asText());
                }
            }
        }
        return names;
    }

    /** Returns the type of each of our metrics, and each series with its labels. */
    Set<String> metrics() throws IOException {
        // The series of an MGCP verb appears with its first command.
        try (Udp agent = new Udp("127.0.0.1", 0)) {
            int transaction = 0;
            for (String verb : List.of("AUEP", "AUCX", "CRCX", "MDCX", "DLCX", "RQNT", "RSIP", "EPCF", "XXXX")) {
                agent.ask("%s %d ds/e1-1/s-2/su16-0@mgw MGCP 1.0\n".formatted(verb, ++transaction), port + 1);
            }
        }
        return new Http(port)
                .get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("traugw_") || line.startsWith("# TYPE traugw_"))
                .map(line -> line.startsWith("#")
                        ? line.substring("# TYPE ".length())
                        : OPEN_LABEL
                                .matcher(line.substring(0, line.lastIndexOf(' ')))
                                .replaceAll("$1"))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private String text(String file) throws IOException {
        return PORT.matcher(Files.readString(release.resolve(file)))
                .replaceAll(offset -> Integer.toString(port + Integer.parseInt(offset.group(1))));
    }

    private static void addProperties(JsonNode node, String path, Set<String> names) {
        if (node.isArray()) {
            node.forEach(item -> addProperties(item, path + "[]", names));
        }
        for (Map.Entry<String, JsonNode> property : node.properties()) {
            names.add(path + "." + property.getKey());
            // The counts name only the events that have happened so far.
            if (!property.getKey().equals("counts")) {
                addProperties(property.getValue(), path + "." + property.getKey(), names);
            }
        }
    }
}
