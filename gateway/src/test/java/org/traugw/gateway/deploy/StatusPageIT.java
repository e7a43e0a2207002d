package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.deploy.Program.PATIENCE;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.FreePorts;

/** The status page in Chromium. */
class StatusPageIT {
    private static final String SPEAKING = "ds/e1-1/s-2/su16-0";
    private static final String SILENT = "ds/e1-1/s-3/su16-4";

    private static Program driver;
    private static RemoteWebDriver browser;

    @TempDir
    static Path profile;

    @AutoClose
    private Program gateway;

    private Loopback site;

    @BeforeAll
    static void openBrowser() throws IOException {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Outside.program("chromium").toFile())
                .addArguments("--headless", "--window-size=1600,900", "--user-data-dir=" + profile.resolve("data"))
                // It has no business beyond loopback.
                .addArguments(
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-quic",
                        "--disable-sync",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox"); // or it does not start
        }
        Http http = new Http(FreePorts.block(1));
        driver = new Program(profile, Outside.program("chromedriver").toString(), "--port=" + http.port())
                .awaitUntil(() -> http.get("/status").statusCode() == 200);
        browser = new RemoteWebDriver(URI.create(url(http.port())).toURL(), options, false);
        browser.manage().timeouts().implicitlyWait(PATIENCE);
    }

    @AfterAll
    static void closeBrowser() {
        try (Program running = driver) {
            if (running != null && browser != null) {
                browser.quit();
            }
        }
    }

    @BeforeEach
    void startGateway(@TempDir Path folder) throws IOException {
        site = Loopback.write(folder, "");
        gateway = site.start();
    }

    @Test
    void theGridFollowsTheCallsAndAClickShowsOne() throws IOException {
        String page = url(site.http().port());
        browser.get(page);
        String idle = cell(SPEAKING, "idle").getCssValue("background-color");
        assertThat(browser.findElements(By.cssSelector(".grid button"))).hasSize(8);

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
            awaitText("details", "(?s)" + SPEAKING + ".*origin\\s+mgcp.*packets received\\s+[1-9].*");

            call.sigterm();
            awaitText("summary", ".* calls 1");
        }
        assertThat((List<?>) browser.executeScript(
                        "return performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isNotEmpty()
                .allSatisfy(resource -> assertThat(resource.toString()).startsWith(page));

        gateway.close();
        awaitText("summary", "The gateway does not answer.*");
    }

    /**
     * The gateway lets no markup into a call's id or an address, so a proxy puts it there. The proxy also drops the
     * Content-Security-Policy, which would hide a fault in the script.
     */
    @Test
    void hostileTextStaysText() throws IOException {
        String markup = "<img src=x onerror=document.title=1>";
        HttpServer proxy = HttpServer.create(FreePorts.at(0), 0);
        proxy.createContext("/", exchange -> {
            try (exchange) {
                HttpResponse<String> real =
                        site.http().get(exchange.getRequestURI().toString());
                byte[] body = real.body()
                        .replaceAll(
                                "(\"(call-id|listen|mgw|type|codec)\" ?: ?)(\"[^\"]*\"|null)", "$1\"" + markup + "\"")
                        .getBytes(StandardCharsets.UTF_8);
                exchange.getResponseHeaders().put("Content-Type", real.headers().allValues("Content-Type"));
                exchange.sendResponseHeaders(real.statusCode(), body.length);
                exchange.getResponseBody().write(body);
            }
        });
        proxy.start();
        try (Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(bsc.create(SILENT)).startsWith("200 ");
            browser.get(url(proxy.getAddress().getPort()) + "#" + SILENT);

            awaitText("details", "(?s).*call id\\s+" + Pattern.quote(markup) + ".*");
            awaitText("lines", "(?s).*" + Pattern.quote(markup) + " toward the BTS.*");
            assertThat(cell(SILENT, "waiting").getDomProperty("textContent")).isEqualToIgnoringCase(markup);
            assertThat(browser.executeScript("return document.images.length")).isEqualTo(0L);
            assertThat(browser.getTitle()).isEqualTo("traugw");
        } finally {
            proxy.stop(0);
        }
    }

    private static String url(int port) {
        return "http://127.0.0.1:" + port + "/";
    }

    /** Waits until a sub-slot has the given look. */
    private static WebElement cell(String endpoint, String look) {
        return browser.findElement(By.cssSelector("button.%s[data-endpoint='%s']".formatted(look, endpoint)));
    }

    private static void awaitText(String id, String regex) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(browser.findElement(By.id(id)).getDomProperty("innerText"))
                        .matches(regex));
    }
}
