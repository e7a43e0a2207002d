package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.tools.sim.FreePorts;

/** The packaged program's signals, as a shell or nohup hands them down. */
class SignalsIT {
    @TempDir
    Path folder;

    private Program start(Loopback site, String signals) throws IOException {
        Program gateway = new Program(
                folder, "env", signals, Project.launcher(), "run", site.config().toString());
        return gateway.awaitUntil(() -> gateway.output().contains("is ready"));
    }

    @Test
    void eachSignalThatWasIgnoredAtTheStartIsWarnedOf() throws IOException {
        try (Program gateway = start(Loopback.write(folder, "log: {format: json}"), "--ignore-signal=HUP,INT,TERM")) {
            assertThat(JsonLog.read(gateway.output())).isNotEmpty();
            assertThat(gateway.output())
                    .containsPattern("SIGHUP will not work.*traugw reload")
                    .contains("SIGINT will not work", "SIGTERM will not work");
        }
    }

    @Test
    void soItIsByBscLink() throws IOException {
        try (Program link = new Program(
                folder,
                "env",
                "--default-signal",
                "--ignore-signal=HUP,TERM",
                Project.launcher(),
                "bsc-link",
                "--gateway=127.0.0.1:" + FreePorts.block(1),
                "0=" + folder.resolve("abis"))) {
            link.awaitUntil(() -> link.output().contains("SIGTERM will not work"));

            assertThat(link.output()).doesNotContain("SIGHUP", "SIGINT");
        }
    }

    @Test
    void aSecondSigtermStopsAtOnce() throws Exception {
        Loopback site = Loopback.write(folder, "drain-s: 3600");
        try (Program gateway = start(site, "--default-signal");
                Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(bsc.create("ds/e1-1/s-2/su16-0")).startsWith("200 ");
            gateway.sigterm();
            gateway.awaitUntil(() -> site.http().metric("draining") == 1);

            gateway.sigterm();

            assertThat(gateway.awaitExit()).isZero();
            assertThat(gateway.output()).contains("reason=shutdown").doesNotContain("will not work");
        }
    }
}
