package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.deploy.Program.PATIENCE;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.FreePorts;

/** Headless Chromium. Elements are named by CSS selectors, and are waited for. */
final class Browser implements AutoCloseable {
    private final Http control = new Http(FreePorts.block(1));
    private final Path downloads;
    private final Program driver;
    private final RemoteWebDriver session;

    Browser(Path folder) throws IOException {
        downloads = Files.createDirectory(folder.resolve("downloads"));
        ChromeOptions options = new ChromeOptions()
                .setBinary(Outside.program("chromium").toFile())
                .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()))
                .addArguments("--headless", "--disable-gpu", "--user-data-dir=" + folder.resolve("data"))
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
        driver = new Program(folder, Outside.program("chromedriver").toString(), "--port=" + control.port())
                .awaitUntil(() -> control.get("/status").statusCode() == 200);
        try {
            session = new RemoteWebDriver(URI.create(url(control.port())).toURL(), options, false);
        } catch (RuntimeException e) {
            driver.close();
            throw e;
        }
        session.manage().timeouts().implicitlyWait(PATIENCE);
    }

    static String url(int port) {
        return "http://127.0.0.1:" + port + "/";
    }

    void open(String url, int width, int height) {
        // A window cannot be made as narrow as a phone's screen.
        String screen = """
                {"cmd": "Emulation.setDeviceMetricsOverride",
                 "params": {"width": %d, "height": %d, "deviceScaleFactor": 1, "mobile": false}}
                """.formatted(width, height);
        String path = "/session/" + session.getSessionId() + "/goog/cdp/execute";
        assertThat(control.send("POST", path, screen).statusCode()).isEqualTo(200);
        session.get(url);
    }

    WebElement find(String selector) {
        return session.findElement(By.cssSelector(selector));
    }

    long count(String selector) {
        return (Long) run("return document.querySelectorAll(arguments[0]).length", selector);
    }

    /** Tries again if the page redraws the element under the pointer. */
    void click(String selector) {
        eventually(() -> find(selector).click());
    }

    void follow(String linkText) {
        eventually(() -> session.findElement(By.partialLinkText(linkText)).click());
    }

    void back() {
        session.navigate().back();
    }

    /** Waits until some part of an element's visible text matches. A dot matches a line's end too. */
    void awaitText(String selector, String regex) {
        eventually(() -> assertThat(find(selector).getText()).containsPattern("(?s)" + regex));
    }

    Object run(String script, Object... arguments) {
        return session.executeScript(script, arguments);
    }

    Path awaitDownload(String name) {
        Path file = downloads.resolve(name);
        eventually(() -> assertThat(file).isNotEmptyFile());
        return file;
    }

    void eventually(ThrowingRunnable check) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(check);
    }

    @Override
    public void close() {
        try (driver) {
            session.quit();
        }
    }
}
