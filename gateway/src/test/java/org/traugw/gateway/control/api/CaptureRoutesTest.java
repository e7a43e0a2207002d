package org.traugw.gateway.control.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

class CaptureRoutesTest {
    private static final ApiDescription DESCRIPTION = new ApiDescription();
    private static final String ARM = "/subslots/1/2/su16-0/captures";
    private static final int STRANGER = 5010;

    private final Rig rig = new Rig(Rig.CLEARMODE);
    private final Router router = new Router();
    private final ScriptedBts bts = new ScriptedBts(rig.network);

    @TempDir
    Path folder;

    @BeforeEach
    void install() {
        Api.install(router, rig.gateway, dryRun -> new ReloadReport(dryRun, List.of(), 0, List.of(), List.of()));
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private JsonNode call(int status, String method, String path, String body) {
        Response response = router.route(method, Api.BASE + path, new DefaultHttpHeaders(), body.replace('\'', '"'));
        JsonNode json = Json.parse(new String(response.body(), StandardCharsets.UTF_8));
        assertThat(response.status()).as("%s %s: %s", method, path, json).isEqualTo(status);
        DESCRIPTION.check(method, path, status, json);
        return json;
    }

    private JsonNode createCall(String subSlot) {
        String body = "{'endpoint': 'ds/e1-1/s-2/" + subSlot + "', 'codec': 'amr', 'mgw': '127.0.0.1:5002'}";
        return call(201, "POST", "/calls", body);
    }

    private static int port(JsonNode call) {
        return Integer.parseInt(call.get("listen").asText().replaceAll(".*:", ""));
    }

    private Response download(int id) {
        return router.route("GET", Api.BASE + "/captures/" + id, new DefaultHttpHeaders(), "");
    }

    private String state(int id) {
        return download(id).headers().get("Capture-State");
    }

    /** Returns the source port of each packet, as Wireshark reads them. */
    private List<String> senders(int id) throws IOException {
        Path file = Files.write(folder.resolve("call.pcap"), download(id).body());
        return Outside.run("tshark", "-r", file.toString(), "-T", "fields", "-e", "udp.srcport")
                .lines()
                .toList();
    }

    private void speak(int frames) {
        bts.send(frames, Frames.speech(Codec.AMR, 0));
    }

    @Test
    void anArmedCaptureTakesTheNextCallFromItsFirstPacketAndNoOther() throws IOException {
        String present = createCall("su16-0").get("id").asText();
        assertThat(call(201, "POST", ARM, "{'seconds': 1}").get("state").asText())
                .isEqualTo("armed");
        createCall("su16-2");
        speak(100);
        call(200, "DELETE", "/calls/" + present, "");
        assertThat(state(1)).isEqualTo("armed");
        assertThat(download(1).body()).as("a pcap header alone").hasSize(24);

        JsonNode next = createCall("su16-0");
        rig.network.inject(Rtp.frame(112, 0, "f7c0").bytes(), Rig.MGW, port(next));
        speak(25);
        assertThat(state(1)).isEqualTo("running");
        speak(50);

        assertThat(state(1)).isEqualTo("complete");
        assertThat(call(200, "GET", "/captures", "").at("/0/call")).isEqualTo(next.get("id"));
        List<String> senders = senders(1);
        assertThat(senders).startsWith("5002");
        assertThat(Collections.frequency(senders, Integer.toString(port(next)))).isBetween(50, 51);
    }

    @Test
    void aCallAtTheOtherRateSetsItOffAndItsEndCompletesIt() {
        call(201, "POST", ARM, "");
        String id = createCall("su8-1").get("id").asText();
        assertThat(state(1)).isEqualTo("running");

        call(200, "DELETE", "/calls/" + id, "");
        assertThat(state(1)).isEqualTo("complete");
    }

    @Test
    void aDisarmedOrReplacedCaptureTakesNoCallAndAStoppedOneKeepsWhatItHas() {
        call(201, "POST", ARM, "");
        assertThat(call(200, "DELETE", "/captures/1", "").get("state").asText()).isEqualTo("complete");
        call(201, "POST", ARM, "");
        call(201, "POST", ARM, "");
        createCall("su16-0");
        speak(10);
        assertThat(call(200, "GET", "/captures", ""))
                .map(capture -> capture.get("state").asText() + " " + capture.hasNonNull("call"))
                .containsExactly("complete false", "complete false", "running true");

        call(200, "DELETE", "/captures/3", "");
        byte[] recorded = download(3).body();
        speak(10);
        assertThat(download(3).body()).isEqualTo(recorded).hasSizeGreaterThan(1000);
    }

    @Test
    void aFifthIsRefusedUntilOneIsStopped() {
        List.of(0, 2, 4, 6).forEach(offset -> call(201, "POST", "/subslots/1/2/su16-" + offset + "/captures", ""));
        assertThat(call(503, "POST", ARM, "").get("error").asText()).contains("stop one of 1, 2, 3, 4");

        call(200, "DELETE", "/captures/2", "");
        call(201, "POST", "/subslots/1/2/su16-2/captures", "");
        assertThat(call(200, "GET", "/captures", "").findValuesAsText("id")).containsExactly("1", "3", "4", "5");
        call(404, "DELETE", "/captures/2", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"9/2/su16-0", "1/3/su16-0", "1/2/su16-1", "1/2/x", "one/2/su16-0"})
    void onlyASubSlotThatExistsCanBeArmed(String path) {
        call(404, "POST", "/subslots/" + path + "/captures", "");
        assertThat(call(200, "GET", "/captures", "")).isEmpty();
    }

    @Test
    void refusedPacketsOfEveryKindAreInIt() throws IOException {
        call(201, "POST", ARM, "");
        int port = port(createCall("su16-0"));
        rig.network.inject(Rtp.frame(112, 0, "f7c0").bytes(), STRANGER, port);
        rig.network.inject(new byte[8], STRANGER + 1, port + 1);
        rig.network.inject(Rtp.frame(99, 0, "f7c0").bytes(), Rig.MGW, port);
        rig.network.inject(Rtp.frame(112, 1, "00").bytes(), Rig.MGW, port);
        rig.network.inject(new byte[5], Rig.MGW, port);
        rig.network.run(10);

        assertThat(senders(1)).containsExactly("5010", "5011", "5002", "5002", "5002");
    }

    @ParameterizedTest
    @CsvSource({"20, 40000", "1200, 4000"})
    void aStrangersFloodLeavesRoomForTheCall(int octets, int packets) {
        call(201, "POST", ARM, "");
        int port = port(createCall("su16-0"));
        for (int i = 0; i < packets; i++) {
            rig.network.inject(new byte[octets], STRANGER, port);
        }
        rig.network.run(10);
        int before = download(1).body().length;
        speak(10);

        assertThat(state(1)).isEqualTo("running");
        assertThat(download(1).body()).hasSizeGreaterThan(before);
    }
}
