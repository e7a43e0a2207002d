package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.FreePorts;

/** A real Prometheus, scraping a gateway that carries calls. */
class PrometheusIT {
    private static final Pattern SELECTOR = Pattern.compile("\\b(traugw_\\w+|up(?=\\{))(\\{[^}]*})?");

    @TempDir
    static Path folder;

    private static final List<Program> PROGRAMS = new ArrayList<>();

    private static Loopback site;
    private static Http prometheus;

    @BeforeAll
    static void start() throws IOException {
        String program = Outside.program("prometheus").toString();
        site = Loopback.write(folder, "");
        Program gateway = site.start();
        PROGRAMS.add(gateway);
        prometheus = new Http(FreePorts.block(1));
        Path config = Files.writeString(
                folder.resolve("prometheus.yaml"), """
                global: {scrape_interval: 1s}
                scrape_configs: [{job_name: traugw, static_configs: [{targets: ["127.0.0.1:%d"]}]}]
                """.formatted(site.http().port()));
        Program server = new Program(
                folder,
                program,
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:" + prometheus.port());
        PROGRAMS.add(server);
        PROGRAMS.add(Program.calls(site.config(), 6));
        try (Bsc bsc = new Bsc(site.mgcp())) {
            // A refusal has no series until there has been one.
            assertThat(bsc.create("ds/e1-9/s-2/su16-0")).startsWith("500 ");
        }
        // Nor has a pause, and the gateway may not need a collection for a long time.
        Outside.run(
                Path.of(System.getProperty("java.home"), "bin/jcmd").toString(),
                Long.toString(gateway.pid()),
                "GC.run");
        // The last to come is the round trip, which takes an exchange of RTCP reports.
        server.awaitUntil(
                () -> !query("rate(traugw_rtp_round_trip_seconds_count[1m]) > 0 and on () jvm_gc_pause_seconds_max")
                        .isEmpty());
        // A MOS is known only when a call has ended.
        String id = new ObjectMapper()
                .readTree(site.http().get("/api/v1/calls").body())
                .at("/0/id")
                .asText();
        assertThat(site.http().send("DELETE", "/api/v1/calls/" + id, "").statusCode())
                .isEqualTo(200);
        server.awaitUntil(() -> !query("rate(traugw_call_mos_count[1m]) > 0").isEmpty());
    }

    @AfterAll
    static void stop() {
        PROGRAMS.forEach(Program::close);
    }

    @TestFactory
    Stream<DynamicTest> everyQueryOfTheDashboardReturnsNumbers() throws IOException {
        List<String> queries = Project.tree("metrics/dashboard.json").findValuesAsText("expr");
        assertThat(queries).isNotEmpty();
        return queries.stream()
                .map(query -> dynamicTest(
                        query,
                        () -> assertThat(query(filledIn(query)))
                                .as(query)
                                .isNotEmpty()
                                .allSatisfy(value -> assertThat(value).matches("[0-9.e+-]+"))));
    }

    @Test
    void theDashboardsVariablesOfferTheGatewayAndItsLine() throws IOException {
        List<String> offered = new ArrayList<>();
        for (String query :
                Project.tree("metrics/dashboard.json").get("templating").findValuesAsText("query")) {
            Matcher call = Pattern.compile("label_values\\((.+), (\\w+)\\)").matcher(query);
            if (call.matches()) {
                api("label/" + call.group(2) + "/values?match%5B%5D=", filledIn(call.group(1)))
                        .forEach(value -> offered.add(value.asText()));
            }
        }
        assertThat(offered).containsExactly("127.0.0.1:" + site.http().port(), "1");
    }

    /** The unit tests make their series up, so they cannot tell that a rule names one that does not exist. */
    @Test
    void everySelectorOfTheAlertsFindsASeries() throws IOException {
        Stream<String> selectors = Project.tree("metrics/alerts.yaml").findValuesAsText("expr").stream()
                .flatMap(rule -> SELECTOR.matcher(rule).results().map(MatchResult::group));

        assertThat(selectors)
                .isNotEmpty()
                .allSatisfy(selector -> assertThat(query(selector)).as(selector).isNotEmpty());
    }

    /** A quantile is a number even if every sample has fallen into the last bucket. */
    @ParameterizedTest
    @ValueSource(strings = {"loop_lateness", "jitter_buffer_delay", "rtp_jitter", "rtp_round_trip"})
    void mostSamplesLieInFiniteBuckets(String histogram) throws IOException {
        assertThat(query("sum(traugw_%1$s_seconds_bucket{le='0.5'}) / sum(traugw_%1$s_seconds_count)"
                        .formatted(histogram)))
                .singleElement()
                .satisfies(share -> assertThat(Double.parseDouble(share))
                        .as("share of %s up to 0.5 s", histogram)
                        .isGreaterThan(0.9));
    }

    @Test
    void promtoolAcceptsTheMetrics() throws IOException {
        Outside.program("promtool");
        Path metrics = Files.writeString(
                folder.resolve("metrics.txt"), site.http().get("/metrics").body());

        assertThat(Outside.run("sh", "-c", "promtool check metrics <\"$0\"", metrics.toString()))
                .isEmpty();
    }

    /** Does what Grafana does to a query. */
    private static String filledIn(String query) {
        return query.replace("$__rate_interval", "1m")
                .replace("$instance", "127.0.0.1:" + site.http().port())
                .replace("$line", "1");
    }

    /** Returns the value of each series. */
    private static List<String> query(String query) throws IOException {
        return api("query?query=", query).findValues("value").stream()
                .map(sample -> sample.get(1).asText())
                .toList();
    }

    private static JsonNode api(String route, String argument) throws IOException {
        HttpResponse<String> response =
                prometheus.get("/api/v1/" + route + URLEncoder.encode(argument, StandardCharsets.UTF_8));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return new ObjectMapper().readTree(response.body()).get("data");
    }
}
