package org.traugw.gateway.control.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.config.MediaReader;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** Every answer here is also held to the OpenAPI file. */
class ApiTest {
    private static final ApiDescription DESCRIPTION = new ApiDescription();
    private static final String CALL = "{'endpoint': 'ds/e1-1/s-2/su16-0', 'codec': 'amr', 'mgw': '127.0.0.1:5002'}";

    private final HttpHeaders headers = new DefaultHttpHeaders();
    private Rig rig;
    private Router router;
    private ScriptedBts bts;

    @BeforeEach
    void start() {
        start("");
    }

    private void start(String more) {
        rig = new Rig(Rig.CLEARMODE + more);
        router = new Router();
        Api.install(
                router,
                rig.gateway,
                dryRun -> new ReloadReport(dryRun, List.of("a change"), 1, List.of("threads"), List.of()));
        bts = new ScriptedBts(rig.network);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private JsonNode call(int status, String method, String path, String body) {
        Response response = router.route(method, "/api/v1" + path, headers, body.replace('\'', '"'));
        JsonNode json = Json.parse(new String(response.body(), StandardCharsets.UTF_8));
        assertThat(response.status()).as("%s %s: %s", method, path, json).isEqualTo(status);
        DESCRIPTION.check(method, path, status, json);
        return json;
    }

    private JsonNode get(String path) {
        return call(200, "GET", path, "");
    }

    private String create() {
        return "/calls/" + call(201, "POST", "/calls", CALL).get("id").asText();
    }

    @Test
    void theDescriptionHasExactlyTheRoutesAndTheKeysOfACall() {
        assertThat(router.routes()).containsExactlyInAnyOrderElementsOf(DESCRIPTION.operations(false));
        assertThat(DESCRIPTION.properties("CallSettings"))
                .containsExactlyInAnyOrder(MediaReader.callKeys("mgw", "mode"));
        assertThat(router.route("GET", "/api/v1/openapi.yaml", headers, "").body())
                .asString()
                .startsWith("openapi:");
        assertThat(call(200, "POST", "/reload", "").at("/needs-restart/0").asText())
                .isEqualTo("threads");
    }

    @Test
    void aDryRunIsNeverTakenForAReload() {
        assertThat(get("/reload").get("dry-run").asBoolean()).isTrue();
        assertThat(Stream.of("?dry-run", "?dry-run=true", "?dryRun=1", "?dry_run=yes", "?dry-run=false", ""))
                .map(query ->
                        call(200, "POST", "/reload" + query, "").get("dry-run").asBoolean())
                .containsExactly(true, true, true, true, false, false);
    }

    @Test
    void theOverviewAgreesWithTheFullLists() {
        bts.send(2, Frames.speech(Codec.AMR, 0));
        create();
        bts.send(4, Frames.speech(Codec.AMR, 0));

        for (String list : List.of("/subslots", "/calls")) {
            JsonNode brief = get("/overview" + list);
            JsonNode full = get(list);
            assertThat(brief).isNotEmpty().hasSameSizeAs(full);
            for (int i = 0; i < brief.size(); i++) {
                // The two are read at different moments.
                assertThat(brief.get(i).properties())
                        .filteredOn(property -> !property.getKey().equals("seconds"))
                        .isSubsetOf(full.get(i).properties());
            }
        }
        assertThat(get("/overview/subslots?line=2")).isEmpty();
        call(400, "GET", "/overview/subslots?line=two", "");
    }

    @Test
    void aCallIsCreatedListedChangedAndDeleted() {
        List<byte[]> mgw = rig.network.listen(Rig.MGW);
        bts.send(2, Frames.speech(Codec.AMR, 0));
        String call = create();
        bts.send(4, Frames.speech(Codec.AMR, 0));

        assertThat(get("/lines").at("/0/tunnels/0/state").asText()).isEqualTo("up");
        assertThat(get("/subslots?line=1").get(0).toString()).contains("\"active\"", "\"amr\"", call.substring(7));
        assertThat(get("/subslots?line=2")).isEmpty();
        assertThat(get("/calls").at("/0/quality/packets-sent").asInt()).isEqualTo(4);
        assertThat(get(call).at("/counts/radio_good").asInt())
                .as("since the call began")
                .isEqualTo(4);

        call(200, "PATCH", call, "{'payload': 'octet-aligned', 'payload-type': 97}");
        bts.send(1, Frames.speech(Codec.AMR, 0));
        assertThat(Rtp.parse(mgw.get(4))).matches(packet -> packet.type() == 97 && packet.octets().length == 33);
        assertThat(call(200, "PATCH", call, "{'codec': 'fr', 'mgw': null}")
                        .get("payload")
                        .asText())
                .isEqualTo("standard");

        call(409, "POST", "/calls", CALL);
        call(200, "DELETE", call, "");
        call(404, "GET", call, "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'codec'   | 'codek'     | 400 | did you mean 'codec'
            'amr'     | 'opus'      | 400 | codec: 'opus' is not one of
            127.0.0.1 | localhost   | 400 | expected an IP address
            }         | ``          | 400 | not JSON
            s-2       | s-9         | 404 | no tunnel ends
            """)
    void aBadBodyIsExplained(String good, String bad, int status, String message) {
        assertThat(call(status, "POST", "/calls", CALL.replace(good, bad))
                        .get("error")
                        .asText())
                .contains(message);
    }

    @Test
    void theProcessAndItsConfigurationAreDescribed() {
        start(Rig.call(""));
        call(201, "POST", "/calls", CALL.replace("su16-0", "su16-2"));

        assertThat(get("/status").get("calls").asInt()).isEqualTo(2);
        assertThat(get("/calls?line=1")).hasSize(2);
        assertThat(get("/calls?line=2")).isEmpty();
        call(400, "GET", "/calls?line=one", "");
        assertThat(router.route("GET", "/api/v1/config", headers, "").body())
                .asString()
                .contains("\"round-trip-ms\":200");
    }

    @Test
    void aLineIsTakenOutOfServiceOnlyByAClearRequest() {
        call(400, "PUT", "/lines/1/service", "{}");
        call(400, "PUT", "/lines/1/service", "{'in-service': 'maybe'}");
        call(400, "PUT", "/lines/one/service", "{'in-service': false}");
        call(404, "PUT", "/lines/2/service", "{'in-service': false}");
        assertThat(get("/lines").at("/0/in-service").asBoolean()).isTrue();

        call(200, "PUT", "/lines/1/service", "{'in-service': false}");
        call(503, "POST", "/calls", CALL);
    }

    @Test
    void aTunnelTellsSinceWhenItHasHadItsState() {
        rig.network.run(100_000);
        bts.send(1500, Frames.speech(Codec.FR, 0));
        assertThat(secondsInState()).isBetween(29L, 31L);

        rig.network.run(10_000);
        assertThat(secondsInState()).isBetween(9L, 11L);
    }

    private long secondsInState() {
        Instant since = Instant.parse(get("/lines").at("/0/tunnels/0/since").asText());
        return Duration.between(since, Instant.now()).toSeconds();
    }

    @Test
    void aFixedCallCannotBeChanged() {
        start(Rig.call(""));

        call(409, "DELETE", "/calls/" + get("/calls").at("/0/id").asText(), "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http: {token: s3cret}            | Authorization | Bearer wrong       | 401
            http: {token: s3cret}            | Accept        | */*                | 401
            http: {listen: '0.0.0.0:9460'}   | Authorization | Bearer s3cret      | 403
            http:                            | Origin        | http://example.org | 403
            http:                            | Host          | rebound.example    | 403
            """)
    void whatNeedsTheTokenIsRefusedAndReadingIsNot(String config, String header, String value, int status) {
        start(config);
        headers.set(header, value);

        for (String operation : DESCRIPTION.operations(false)) {
            String method = operation.split(" ", 2)[0];
            String path = operation.split(" /api/v1", 2)[1].replaceAll("\\{\\w+}", "1");
            if (DESCRIPTION.operations(true).contains(operation)) {
                call(status, method, path, CALL);
            } else {
                assertThat(method).isEqualTo("GET");
                assertThat(router.route(method, "/api/v1" + path, headers, "").status())
                        .isIn(200, 404);
            }
        }
    }

    @Test
    void theTokenOpensIt() {
        start("http: {token: s3cret, listen: '0.0.0.0:9460'}");
        headers.set("Authorization", "bearer s3cret");

        assertThat(get(create()).get("origin").asText()).isEqualTo("api");
    }

    @Test
    void anOamFrameIsRepeatedUntilAcknowledgedAndTheBtsOwnIsReported() {
        String path = "/subslots/1/2/su16-0/oam";
        String data = "5a".repeat(33);
        call(400, "PUT", path, "{'data': '5a'}");
        call(404, "GET", "/subslots/1/9/su16-0/oam", "");
        call(200, "PUT", path, "{'data': '" + data + "'}");

        bts.send(130, Frames.speech(Codec.FR, 0));
        assertThat(get(path).get("pending").asText()).isEqualTo(data);
        sendOam(data);
        sendOam("c3".repeat(33));
        bts.send(130, Frames.speech(Codec.FR, 0));

        assertThat(bts.downlink())
                .filteredOn(frame -> frame.type() == FrameType.OAM)
                .map(frame -> frame.position() / 320)
                .containsExactly(0, 64, 128);
        assertThat(get(path).toString()).isEqualTo("{\"received\":\"" + "c3".repeat(33) + "\",\"pending\":null}");
        call(200, "PUT", path, "{'data': '" + data + "'}");
        assertThat(call(200, "DELETE", path, "").get("pending").isNull()).isTrue();
    }

    private void sendOam(String data) {
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        OamFrame.encode(HexFormat.of().parseHex(data), Direction.UPLINK, frame);
        bts.send(ScriptedBts.bits(frame));
    }

    @Test
    void aCaptureHoldsBothLegsOfOneCallAndEndsByItself(@TempDir Path folder) throws IOException {
        String call = create();
        call(400, "POST", call + "/captures", "{'seconds': 9999}");
        String url = call(201, "POST", call + "/captures", "{'seconds': 1}")
                .get("url")
                .asText();

        for (int number = 0; number < 100; number++) {
            rig.network.inject(Rtp.frame(112, number, "f7c0").bytes(), Rig.MGW, 16000);
            bts.send(1, Frames.speech(Codec.AMR, number));
        }

        Response response = router.route("GET", url, headers, "");
        assertThat(response.headers()).containsEntry("Capture-State", "complete");
        Path file = Files.write(folder.resolve("call.pcap"), response.body());
        List<String> senders = Outside.run(
                        "tshark",
                        "-r",
                        file.toString(),
                        "-Y",
                        "udp.srcport != 16001",
                        "-T",
                        "fields",
                        "-e",
                        "ip.src",
                        "-e",
                        "udp.srcport")
                .lines()
                .toList();
        assertThat(List.of("192.0.2.1\t4000", "192.0.2.2\t4000", "127.0.0.1\t5002", "127.0.0.1\t16000"))
                .allSatisfy(sender ->
                        assertThat(Collections.frequency(senders, sender)).isBetween(50, 51));
    }
}
