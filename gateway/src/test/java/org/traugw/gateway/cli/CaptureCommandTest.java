package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.ServedRig.FIRST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.testing.Rig;

class CaptureCommandTest {
    private ServedRig site;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        site = new ServedRig("");
    }

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void aCallIsRecordedForInspect() throws IOException {
        String id = site.call(FIRST, "a1");
        site.talk(1, Rig.MGW, 0);
        site.whenAsked("captures", () -> site.talk(1, Rig.MGW, 0));
        Path file = folder.resolve("call.pcap");

        Invocation capture = site.command("capture", "a1", "--seconds", 2, "-o", file, "--json");

        assertThat(capture.err()).isEqualTo("traugw: recording call " + id + " on " + FIRST + " for 2 s\n");
        assertThat(capture.json().get("octets").asLong()).isEqualTo(Files.size(file));
        assertThat(traugw("inspect", file).output())
                .containsPattern("127.0.0.1:5002 > 127.0.0.1:16000\n.*packets 10[01],");
    }

    @Test
    void onAnEndpointItWaitsForTheNextCall() throws IOException {
        site.call(FIRST, "a1");
        List<String> later = new ArrayList<>();
        site.whenAsked("captures", () -> {
            site.hangUp(FIRST);
            later.add(site.call(FIRST, "a2"));
            site.talk(2, Rig.MGW, 0);
        });
        Path file = folder.resolve("next.pcap");

        Invocation capture = site.command("capture", FIRST, "--next", "--seconds", 1, "-o", file, "--json");

        assertThat(capture.err()).contains("waiting for the next call on " + FIRST);
        assertThat(later).containsExactly(capture.json().get("call").asText());
        assertThat(traugw("inspect", file).output()).contains("127.0.0.1:5002 > ");
    }

    @Test
    void whatCannotWorkIsRefusedBeforeACaptureStarts() throws IOException {
        String id = site.call(FIRST, "a1");
        Path file = Files.writeString(folder.resolve("old.pcap"), "kept");

        assertThat(site.command("capture", id, "-o", folder.resolve("no/call.pcap"))
                        .refusal())
                .contains("no such file");
        assertThat(site.command("capture", id, "-o", file, "--seconds", 0).refusal())
                .contains("from 1 to 120");
        assertThat(site.command("capture", id, "-o", file, "--next").refusal()).contains("is not an endpoint");
        assertThat(site.command("capture", "ff", "-o", file).refusal()).contains("there is no call 'ff'");
        assertThat(site.command("capture", "ds/e1-9/s-2/su16-0", "-o", file).refusal())
                .contains("no tunnel ends");
        assertThat(site.command("capture", id, "-o", "-", "--json").refusal()).contains("both");

        assertThat(file).hasContent("kept");
        assertThat(new ApiClient(site.address(), null).get("captures")).isEmpty();
    }
}
