package org.traugw.gateway.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.tools.sim.FreePorts;

/** Writes a release's lists. {@code released/add} runs it with that release's jars on the class path. */
public final class ReleaseRecorder {
    private static final Pattern KEYS = Pattern.compile("the keys here are (.+)");

    /** The program has no list of its routes outside the API. */
    private static final List<String> PAGES =
            List.of("/", "/status.css", "/status.js", "/metrics", "/healthz", "/readyz");

    private ReleaseRecorder() {}

    /** Takes the unpacked release, its folder under {@code released}, and an empty folder to work in. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path program = Path.of(args[0]);
        Path release = Path.of(args[1]);
        Path scratch = Path.of(args[2]);
        Files.write(release.resolve("commands.txt"), CommandNames.read());
        Files.write(release.resolve("chart.txt"), ChartNames.read(program));
        Files.write(release.resolve("configuration.txt"), configurationNames(release, scratch));
        recordServer(program, release, scratch);
    }

    /** Learns each section's keys and each key's choices from the way that the program refuses a wrong one. */
    private static Set<String> configurationNames(Path release, Path scratch) throws IOException {
        Set<String> names = new TreeSet<>();
        for (SampleConfiguration sample : SampleConfiguration.of(release)) {
            String refusal = check(sample.text(), scratch);
            if (!refusal.isEmpty()) {
                throw new IllegalStateException(sample.file() + " is refused: " + refusal);
            }
            for (Map.Entry<String, String> section : sample.sections().entrySet()) {
                String pointer = section.getKey();
                Matcher keys = KEYS.matcher(check(sample.spoiled(pointer, SampleConfiguration.UNKNOWN_KEY), scratch));
                if (!keys.find()) {
                    throw new IllegalStateException(
                            "the program lists no keys at '" + pointer + "' of " + sample.file());
                }
                for (String key : keys.group(1).split(", ", -1)) {
                    String name = section.getValue() + key;
                    names.add(name);
                    if (sample.tree().at(pointer).has(key)) {
                        CommandNames.choices(check(sample.spoiled(pointer, key), scratch))
                                .forEach(value -> names.add(name + "=" + value));
                    }
                }
            }
        }
        // The program offers this choice, but always refuses it.
        names.remove("tunnels[].bsc.type=trau-rtp");
        return names;
    }

    private static String check(String configuration, Path scratch) throws IOException {
        return CommandNames.refusal(
                "check",
                Files.writeString(scratch.resolve("check.yaml"), configuration).toString());
    }

    private static void recordServer(Path program, Path release, Path scratch)
            throws IOException, InterruptedException {
        ServerNames server = new ServerNames(release, FreePorts.block(ServerNames.PORTS));
        Path file = Files.writeString(scratch.resolve("run.yaml"), server.configuration(scratch));
        Process gateway = new ProcessBuilder(program.resolve("bin/traugw").toString(), "run", file.toString())
                .inheritIO()
                .start();
        try {
            Http http = new Http(server.port());
            while (!isReady(http)) {
                if (!gateway.isAlive()) {
                    throw new IllegalStateException("the gateway did not start");
                }
                Thread.sleep(100);
            }
            List<String> paths = new ArrayList<>(PAGES);
            JsonNode api =
                    new YAMLMapper().readTree(http.get("/api/v1/openapi.yaml").body());
            api.get("paths").fieldNames().forEachRemaining(path -> paths.add("/api/v1" + path));
            Files.write(release.resolve("routes.txt"), server.routes(paths));
            Files.write(release.resolve("answers.txt"), server.answers());
            Files.write(release.resolve("metrics.txt"), server.metrics());
        } finally {
            gateway.destroyForcibly().waitFor();
        }
    }

    private static boolean isReady(Http http) {
        try {
            return http.get("/readyz").statusCode() == 200;
        } catch (UncheckedIOException e) {
            return false;
        }
    }
}
