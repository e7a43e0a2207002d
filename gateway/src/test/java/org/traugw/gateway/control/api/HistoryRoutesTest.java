package org.traugw.gateway.control.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.runtime.history.CallRecord;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.ScriptedBts;

/** Every answer here is also held to the OpenAPI file. */
class HistoryRoutesTest {
    private static final ApiDescription DESCRIPTION = new ApiDescription();
    private static final String ENDPOINT = "ds/e1-1/s-2/su16-0";

    private final Rig rig = new Rig(Rig.CLEARMODE + "mgcp:\n");
    private final Router router = new Router();
    private String id;

    /** Makes a call to which the MGW sends nothing. */
    @BeforeEach
    void makeCall() {
        Api.install(router, rig.gateway, dryRun -> new ReloadReport(dryRun, List.of(), 0, List.of(), List.of()));
        id = Mgcp.id(rig.ask(Mgcp.crcx(1, ENDPOINT, Rig.MGW, "3")));
        ScriptedBts bts = new ScriptedBts(rig.network);
        for (int second = 0; second < 8; second++) {
            bts.send(Frames.speech(Codec.FR, 0, 50));
            rig.keepHouse();
        }
        rig.ask(Mgcp.dlcx(2, ENDPOINT, id));
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private JsonNode get(int status, String path) {
        Response response = router.route("GET", "/api/v1" + path, new DefaultHttpHeaders(), "");
        JsonNode json = Json.parse(new String(response.body(), StandardCharsets.UTF_8));
        assertThat(response.status()).as("%s: %s", path, json).isEqualTo(status);
        DESCRIPTION.check("GET", path, status, json);
        return json;
    }

    @Test
    void anEndedCallIsInTheHistoryWithWhatWasWrongWithIt() {
        JsonNode record = get(200, "/history/" + id);

        assertThat(get(404, "/calls/" + id).get("error").asText()).contains("/history");
        assertThat(get(200, "/history?problems=true")).containsExactly(record);
        assertThat(record.get("verdict").asText())
                .startsWith("mobile hears nothing")
                .isEqualTo(record.at("/problems/0/text").asText());
        assertThat(record.get("listen").asText()).isEqualTo("127.0.0.1:16000");
        assertThat(record.at("/uplink/mos").asDouble()).isEqualTo(3.74);
        get(404, "/history/0");
    }

    /** Enters a copy of the call's record, as one of the first of May 2001. */
    private void enter(String name, int line, String from, String to, boolean troubled) throws IOException {
        ObjectNode record = (ObjectNode) get(200, "/history/" + id);
        record.put("id", name).put("call-id", "bsc-" + name).put("line", line).put("troubled", troubled);
        record.put("started", "2001-05-01T" + from + ":00Z").put("ended", "2001-05-01T" + to + ":00Z");
        record.putArray("endpoints").add("ds/e1-" + line + "/s-3/su16-0");
        rig.gateway.history().add(Json.MAPPER.treeToValue(record, CallRecord.class));
    }

    @ParameterizedTest
    @CsvSource({
        "limit=3, C B A",
        "limit=1&line=&call=&endpoint=&since=&until=&problems=, C",
        "line=7, C A",
        "line=7&line=8&limit=2, C B",
        "line=9, ''",
        "call=b, B",
        "call=BSC-A, A",
        "call=bsc, ''",
        "endpoint=DS/E1-8/s-3/su16-0, B",
        "line=7&problems=true, A",
        "line=7&problems=false, C A",
        "until=2001-05-01T10:04:59Z, A",
        "since=2001-05-01T10:07:00Z&until=2001-05-01T10:07:00Z, B A",
        "since=2001-05-01T12:11+02:00&until=2002-01-01T00:00:00%2B01:00, C B"
    })
    void itIsSearchedNewestFirst(String query, String found) throws IOException {
        enter("A", 7, "10:00", "10:10", true);
        enter("B", 8, "10:05", "10:15", true);
        enter("C", 7, "10:20", "10:30", false);

        assertThat(String.join(" ", get(200, "/history?" + query).findValuesAsText("id")))
                .isEqualTo(found);
    }

    @ParameterizedTest
    @CsvSource({
        "line=north, line: expected a whole number",
        "limit=0, limit: expected a whole number from 1 to 5000",
        "since=10m, since: expected a time with its zone",
        "until=2001-05-01T10:00:00, until: expected a time with its zone",
        "problems=maybe, problems: ",
        "call=1&call=2, call: it may be given only once"
    })
    void aBadSearchNamesItsParameter(String query, String error) {
        assertThat(get(400, "/history?" + query).get("error").asText()).startsWith(error);
    }
}
