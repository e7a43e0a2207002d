package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/** What stalls a loop at a first frame is the JVM loading classes, so the test asks the JVM which thread loaded what. */
class FirstUseIT {
    private static final Pattern LOADED = Pattern.compile("(?m)^\\[(\\d+) *] (\\S+) source");

    @Test
    void noFirstCallMakesAMediaLoopLoadAClass(@TempDir Path folder) throws Exception {
        Loopback site = Loopback.write(folder, "threads: 1");
        Path log = folder.resolve("classes.log");
        String options = "JAVA_OPTS=-Xlog:class+load:file=" + log + ":tid:filecount=0";
        try (Program gateway = new Program(
                        folder,
                        "env",
                        options,
                        Project.launcher(),
                        "run",
                        site.config().toString())
                .awaitUntil(() -> site.http().get("/readyz").statusCode() == 200)) {
            String loop = gateway.threads("media").get(0);
            int ready = Files.readString(log).length();
            assertThat(loadedBy(gateway.threads("http").get(0), Files.readString(log)))
                    .as("the log tells threads apart")
                    .isNotEmpty();

            try (Load load = new Load(ConfigFile.load(site.config()))) {
                List<Endpoint> endpoints = Load.endpoints(ConfigFile.load(site.config()), Rate.KBIT_16);
                load.connect(endpoints);
                List<Codec> codecs =
                        List.of(Codec.FR, Codec.EFR, Codec.AMR, Codec.HR, Codec.DATA_9600, Codec.DATA_14400);
                for (int i = 0; i < codecs.size(); i++) {
                    load.call(endpoints.get(i), Samples.of(codecs.get(i)), PayloadFormat.STANDARD, 0);
                }
                load.call(endpoints.get(6), Samples.of(Codec.AMR), PayloadFormat.IUUP, 0);
                load.speak(300);
                await().atMost(Program.PATIENCE).until(() -> !load.isSpeaking());
                assertThat(load.result().uplinkIntact()).isGreaterThan(1000);
                load.release(endpoints.get(0));
                gateway.awaitUntil(() -> site.http().metric("channel_events_total", "released") > 0);
            }

            assertThat(loadedBy(loop, Files.readString(log).substring(ready))).isEmpty();
        }
    }

    private static List<String> loadedBy(String thread, String log) {
        return LOADED.matcher(log)
                .results()
                .filter(line -> line.group(1).equals(thread))
                .map(line -> line.group(2))
                .toList();
    }
}
