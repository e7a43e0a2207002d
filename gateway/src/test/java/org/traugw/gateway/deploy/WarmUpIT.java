package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.tools.load.Load;

class WarmUpIT {
    @Test
    void aLoneGatewayServesAtOnceAndRehearsesUnseenUntilItsFirstCall(@TempDir Path folder) throws Exception {
        Loopback site = Loopback.write(folder, "");
        Files.writeString(site.config(), Files.readString(site.config()).replace("[2, 3]", "[1-31]"));
        try (Program gateway = site.start()) {
            // The rehearsal's own gateway has a media loop too.
            gateway.awaitUntil(() -> gateway.threads("media").size() > 1
                    && !gateway.threads("load").isEmpty());
            assertThat(site.http().metric("calls_started_total", "mgcp")).isZero();

            Config config = ConfigFile.load(site.config());
            try (Load load = new Load(config)) {
                List<Endpoint> first = Load.endpoints(config, Rate.KBIT_16).subList(0, 1);
                load.connect(first);
                load.call(first.get(0), Codec.EFR);
                gateway.awaitUntil(() -> gateway.threads("rehearsal").isEmpty()
                        && gateway.threads("media").size() == 1);
            }

            gateway.awaitUntil(() -> gateway.output().contains("call ended"));
            assertThat(gateway.output())
                    .containsOnlyOnce("call ended")
                    .containsOnlyOnce("is ready on")
                    .doesNotContain("has failed");
            assertThat(site.http().metric("calls_started_total", "mgcp")).isOne();
        }
    }
}
