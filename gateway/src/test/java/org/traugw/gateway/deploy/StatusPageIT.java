package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.Event;

/** The status page in Chromium, on a real gateway. */
class StatusPageIT {
    private static final String SPEAKING = "ds/e1-1/s-2/su16-0";
    private static final String BROKEN = "ds/e1-1/s-2/su16-2";
    private static final String SILENT = "ds/e1-1/s-3/su16-4";
    private static final String TOKEN = "the-token-of-this-test";

    @AutoClose
    private static Browser browser;

    @TempDir
    static Path profile;

    @TempDir
    Path folder;

    @AutoClose
    private Program gateway;

    private Loopback site;

    @BeforeAll
    static void openBrowser() throws IOException {
        browser = new Browser(profile);
    }

    @Test
    void theGridFollowsTheCallsAndAClickShowsOne() throws IOException {
        start("");
        browser.open(page(), 1600, 900);
        String idle = cell(SPEAKING, "idle").getCssValue("background-color");
        assertThat(browser.count(".grid button")).isEqualTo(8);
        browser.awaitText("#summary", "^version \\d.* up \\d");

        try (Program call = Program.calls(site.config(), 1);
                Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(bsc.create(SILENT)).startsWith("200 ");
            WebElement speaking = cell(SPEAKING, "call");
            assertThat(speaking.getText()).isEqualTo("AMR");
            assertThat(List.of(
                            idle,
                            speaking.getCssValue("background-color"),
                            cell(SILENT, "waiting").getCssValue("background-color")))
                    .doesNotHaveDuplicates();

            speaking.click();
            browser.awaitText("#details", SPEAKING + ".*origin\\s+mgcp.*packets received\\s+[1-9].*good on the radio");

            call.sigterm();
            browser.awaitText("#summary", " calls 1$");
        }
        assertThat(requests())
                .as("nothing from outside, and no list that has a loop read every call's counts")
                .isNotEmpty()
                .allMatch(url -> url.startsWith(page()))
                .noneMatch(url -> url.matches(".*/v1/(calls|subslots)"));
        assertThat(strings("""
                        return import("./page/counts.js").then(({ COUNTS }) => Object.values(COUNTS).flatMap(Object.keys))
                        """))
                .as("counts.js has words for each count")
                .containsExactlyInAnyOrderElementsOf(Arrays.stream(Event.values())
                        .map(event -> event.name().toLowerCase(Locale.ROOT))
                        .toList());

        gateway.close();
        browser.awaitText("#problems", "^The gateway does not answer");
    }

    @Test
    void aBrokenCallIsNamedPlottedCapturedAndFoundAfterItsEnd() throws IOException {
        start("", "http: {", "http: {token: " + TOKEN + ", ");
        try (Program calls = Program.calls(site.config(), 2)) {
            browser.open(page(), 1600, 900);
            cell(BROKEN, "call");
            browser.awaitText("#problems", "^No problems$");

            JsonNode call = api("GET", "/calls", "").get(1);
            String id = call.get("id").asText();
            String stranger = Pattern.quote(call.get("mgw").asText());
            api("PATCH", "/calls/" + id, "{\"mgw\": \"127.0.0.1:" + FreePorts.block(2) + "\"}");
            browser.awaitText("#problems", "^Problems with 1 call\\s+" + BROKEN + ".*hears nothing.*" + stranger);
            cell(BROKEN, "troubled");
            cell(SPEAKING, "call");

            browser.follow(BROKEN);
            browser.awaitText("#details", "hears nothing.*last wrong source\\s+" + stranger);
            browser.awaitText("#plot", "Downlink frames concealed\\s+worst \\d+ of 50");
            assertThat(browser.count("svg[data-key=downlink-concealed] .concealed"))
                    .isPositive();

            captureWithTheToken();
            searchTheCalls(call);

            api("DELETE", "/calls/" + id, "");
            browser.awaitText("#details", "The call ended at .*hears nothing.*estimated MOS");
            calls.sigterm();
            browser.awaitText("#summary", " calls 0$");
            searchTheHistory(id);
        }
    }

    private void captureWithTheToken() throws IOException {
        browser.click("#capture button");
        browser.awaitText("#token", "needs the gateway's http.token");
        browser.find("#token input").sendKeys("wrong", Keys.ENTER);
        browser.awaitText("#token", "does not accept");
        browser.find("#token input").sendKeys(TOKEN, Keys.ENTER);
        browser.awaitText("#captures", "Capture 1: recording\\s+" + BROKEN);
        browser.click("[data-action=stop]");
        browser.click("[data-action=download]");
        Path pcap = browser.awaitDownload("capture-1_e1-1_s-2_su16-2.pcap");
        assertThat(Outside.run(Project.launcher(), "inspect", pcap.toString())).contains("trau-rtp");
        assertThat(browser.run(
                        "return location.href + JSON.stringify([localStorage, sessionStorage, document.cookie])"))
                .asString()
                .doesNotContain(TOKEN);
    }

    private void searchTheCalls(JsonNode broken) {
        browser.follow("Calls");
        browser.awaitText("#calls", BROKEN + ".*hears nothing.*" + SPEAKING + ".*no problem\\s+2 calls");
        browser.click("[name=problems]");
        awaitOnlyRow("#calls", BROKEN);
        browser.click("[name=problems]");
        search("amr S-2");
        awaitOnlyRow("#calls", SPEAKING);
        search(broken.get("id").asText().toLowerCase(Locale.ROOT));
        awaitOnlyRow("#calls", BROKEN);
        search("no such thing");
        browser.awaitText("#calls", "^No call that is up matches");
    }

    private void searchTheHistory(String broken) {
        browser.follow("Search the history");
        browser.awaitText("#history", "^No ended call matches");
        search(broken);
        awaitOnlyRow("#history", BROKEN + ".*hears nothing");
        search(SPEAKING);
        awaitOnlyRow("#history", SPEAKING + ".*\\d\\.\\d / \\d\\.\\d");
        browser.click("#history td:last-child");
        browser.awaitText("#details", "^" + SPEAKING + "\\s+The call ended");

        browser.open(page() + "#view=history&line=1&since=2020-01-01T00:00:00Z", 1600, 900);
        browser.awaitText("#history", "2 calls, as of");
        // The same keys give a date long past, whether the day or the month comes first, with or without AM.
        browser.find("[name=until]").sendKeys("01012021", Keys.TAB, "0101A");
        browser.awaitText("#history", "^No ended call matches");
    }

    @Test
    void aPhoneShowsEveryTimeslotAndTheGatewaysOwnState() throws IOException {
        String last = "ds/e1-1/s-31/su16-6";
        start(
                "signalling: {listen: \"127.0.0.1:" + FreePorts.block(1) + "\"}\n",
                "timeslots: [2, 3]",
                "name: Hill Farm, lapd: [1], timeslots: [2-31]");
        browser.open(page(), 390, 844);
        browser.awaitText(
                "#lines", "Line 1 · Hill Farm.*account site.*waiting since \\d.*LAPD on timeslot 1 .*no bsc-link");
        assertThat(browser.count(".grid button")).isEqualTo(120);
        assertNothingSticksOut();

        cell(last, "idle").click();
        browser.awaitText("#details", last + "\\s+It has no call");
        assertThat(browser.run("""
                        const { x, y } = document.querySelector("#details h2").getBoundingClientRect();
                        return document.elementFromPoint(x + 5, y + 5)?.textContent;
                        """)).as("the details open on the screen").isEqualTo(last);
        browser.click("#capture button");
        browser.awaitText("#captures", "waiting for a call");

        try (Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(bsc.create(last)).startsWith("200 ");
            for (int timeslot = 2; timeslot < 9; timeslot++) {
                assertThat(bsc.create("ds/e1-1/s-" + timeslot + "/su16-0")).startsWith("200 ");
            }
            api("PUT", "/lines/1/service", "{\"in-service\": false}");
            Files.writeString(site.config(), "tunels: []\n");
            assertThat(site.http().send("POST", "/api/v1/reload", "").statusCode())
                    .isEqualTo(400);
            gateway.sigterm();
            browser.awaitText("#captures", "recording|complete");
            assertNothingSticksOut();

            browser.back();
            browser.eventually(
                    () -> assertThat(browser.find("aside").isDisplayed()).isFalse());
            browser.awaitText(
                    "#problems",
                    "^Problems with the gateway, 1 line and 8 calls.*draining.*reload failed.*tunels.*Hill Farm.*out of service");
            browser.follow("and 7 more calls with this problem");
            browser.awaitText("#calls", last + ".*hears? .*\\n8 calls$");
            assertNothingSticksOut();
        }
    }

    /**
     * The gateway lets no markup into a call's id or an address, so a proxy puts it there. The proxy also drops the
     * Content-Security-Policy, which would hide a fault in the script.
     */
    @Test
    void hostileTextStaysText() throws IOException {
        start("");
        String markup = "<img src=x onerror=document.title=1>";
        String shown = Pattern.quote(markup);
        String keys = "call-id|listen|mgw|type|codec|name|line-name|account|stranger|text|verdict|version|reload-error";
        HttpServer proxy = HttpServer.create(FreePorts.at(0), 0);
        proxy.createContext("/", exchange -> {
            try (exchange) {
                HttpResponse<String> real =
                        site.http().get(exchange.getRequestURI().toString());
                byte[] body = real.body()
                        .replaceAll("(\"(" + keys + ")\":)(\"[^\"]*\"|null)", "$1\"" + markup + "\"")
                        .getBytes(StandardCharsets.UTF_8);
                exchange.getResponseHeaders().put("Content-Type", real.headers().allValues("Content-Type"));
                exchange.sendResponseHeaders(real.statusCode(), body.length);
                exchange.getResponseBody().write(body);
            }
        });
        proxy.start();
        try (Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(bsc.delete(SPEAKING, bsc.create(SPEAKING))).startsWith("250 ");
            assertThat(bsc.create(SILENT)).startsWith("200 ");
            browser.open(Browser.url(proxy.getAddress().getPort()) + "#" + SILENT, 1600, 900);

            browser.awaitText("#details", "call id\\s+" + shown);
            browser.awaitText("#lines", "Line 1 · " + shown + ".*" + shown + " toward the BTS");
            browser.awaitText("#summary", shown);
            browser.awaitText("#problems", shown);
            assertThat(browser.find("[data-endpoint='" + SILENT + "']").getDomProperty("textContent"))
                    .isEqualToIgnoringCase(markup);
            browser.follow("Calls");
            browser.awaitText("#calls", shown);
            browser.follow("History");
            browser.awaitText("#history", shown);
            browser.click("#history td a");
            browser.awaitText("#details", "The call ended.*" + shown);
            assertThat(browser.count("img")).isZero();
            assertThat(browser.run("return document.title")).isEqualTo("traugw");
        } finally {
            proxy.stop(0);
        }
    }

    private void start(String moreKeys) throws IOException {
        start(moreKeys, "", "");
    }

    private void start(String moreKeys, String old, String replacement) throws IOException {
        site = Loopback.write(folder, moreKeys);
        Files.writeString(site.config(), Files.readString(site.config()).replace(old, replacement));
        gateway = site.start();
    }

    private String page() {
        return Browser.url(site.http().port());
    }

    private JsonNode api(String method, String path, String body) throws IOException {
        HttpResponse<String> response =
                site.http().send(method, "/api/v1" + path, body, "Authorization", "Bearer " + TOKEN);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return new JsonMapper().readTree(response.body());
    }

    /** Waits until a sub-slot has the given look. */
    private static WebElement cell(String endpoint, String look) {
        return browser.find("button.%s[data-endpoint='%s']".formatted(look, endpoint));
    }

    private static void search(String text) {
        browser.find("[name=find]").sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
    }

    private static void awaitOnlyRow(String list, String regex) {
        browser.awaitText(list, regex + ".*\\n1 call\\b");
        assertThat(browser.count(list + " tbody tr")).isOne();
    }

    private static void assertNothingSticksOut() {
        assertThat(strings("""
                        return [...document.body.querySelectorAll("*")]
                          .filter((node) => node.getBoundingClientRect().right > 390).map((node) => node.outerHTML)
                        """)).as("what lies beyond the screen's right edge").isEmpty();
    }

    private static List<String> requests() {
        return strings("return performance.getEntriesByType('resource').map((entry) => entry.name)");
    }

    private static List<String> strings(String script) {
        return ((List<?>) browser.run(script)).stream().map(String::valueOf).toList();
    }
}
