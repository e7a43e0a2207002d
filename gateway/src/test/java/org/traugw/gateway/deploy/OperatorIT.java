package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What takes real processes: the status file, and the commands' environment and signals. */
class OperatorIT {
    private static final String ENDPOINT = "ds/e1-1/s-2/su16-0";

    @TempDir
    Path folder;

    @Test
    void theStatusFileFollowsTheProcessAndAnInterruptedCaptureIsKept() throws Exception {
        Loopback site = Loopback.write(folder, "");
        Files.writeString(site.config(), Files.readString(site.config()).replace("http: {", "http: {token: s3cret, "));
        Path status = Files.writeString(folder.resolve("status"), "draining\n");
        try (Program gateway = run(site, status)
                        .awaitUntil(() -> Files.readString(status).equals("active\n"));
                Bsc bsc = new Bsc(site.mgcp())) {
            assertThat(site.http().get("/readyz").statusCode()).isEqualTo(200);
            assertThat(status.toFile().setLastModified(0)).isTrue();
            gateway.awaitUntil(() -> status.toFile().lastModified() > 0);

            String reply = captureTheNextCall(site, bsc);

            gateway.sigterm();
            gateway.awaitUntil(() -> Files.readString(status).equals("draining\n"));
            bsc.delete(ENDPOINT, reply);
            assertThat(gateway.awaitExit()).isZero();
            assertThat(status).doesNotExist();
        }
    }

    private String captureTheNextCall(Loopback site, Bsc bsc) throws Exception {
        Path pcap = folder.resolve("call.pcap");
        try (Program capture = new Program(
                folder,
                "env",
                "TRAUGW_ADDRESS=127.0.0.1:" + site.http().port(),
                "TRAUGW_TOKEN_FILE=" + Files.writeString(folder.resolve("token"), "s3cret"),
                Project.launcher(),
                "capture",
                ENDPOINT,
                "--seconds=120",
                "--out=" + pcap)) {
            capture.awaitUntil(() -> capture.output().contains("waiting for the next call"));
            String reply = bsc.create(ENDPOINT);
            capture.awaitUntil(() -> capture.output().contains("recording call"));
            capture.sigterm();

            assertThat(capture.awaitExit()).as(capture.output()).isZero();
            assertThat(pcap).isNotEmptyFile();
            assertThat(site.http()
                            .send("GET", "/api/v1/captures", "", "Authorization", "Bearer s3cret")
                            .body())
                    .contains("\"complete\"");
            return reply;
        }
    }

    @Test
    void aStatusFileThatCannotBeWrittenStopsTheStart() throws Exception {
        try (Program gateway = run(Loopback.write(folder, ""), folder.resolve("missing/status"))) {
            assertThat(gateway.awaitExit()).isEqualTo(2);
            assertThat(gateway.output()).contains("missing/status: no such file or directory");
        }
    }

    private Program run(Loopback site, Path status) throws IOException {
        return new Program(
                folder,
                Project.launcher(),
                "run",
                "--status-file=" + status,
                site.config().toString());
    }
}
