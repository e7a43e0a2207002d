package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.ServedRig.FIRST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.testing.Rig;

/** Each of the cases that open the troubleshooting page takes one command. */
class SupportCasesTest {

    /** Runs the command that the troubleshooting page gives for a case. */
    private static Invocation solve(String supportCase, String address) throws IOException {
        String row = Files.readAllLines(Path.of("../docs/troubleshooting.md")).stream()
                .filter(line -> line.startsWith("| " + supportCase))
                .findFirst()
                .orElseThrow();
        String command = row.replaceFirst(".*?`traugw ([^`]+)`.*", "$1");
        return traugw((Object[]) (command + " --address " + address).split(" "));
    }

    @Test
    void oneWayAudio() throws IOException {
        try (ServedRig site = new ServedRig("")) {
            String id = site.call(FIRST, "a1");
            site.talk(5, Rig.MGW, 0);
            assertThat(solve("One-way audio", site.address()).lines()).containsExactly("calls 1, with problems 0");

            site.talk(5, 6002, 0);

            String cause = "mobile hears nothing.*127.0.0.1:6002";
            assertThat(solve("One-way audio", site.address()).output()).containsPattern(id + ".*Harbour.*" + cause);
            assertThat(site.command("calls", id).output()).containsPattern("^problem +" + cause);
            assertThat(site.command("status").output())
                    .containsPattern("(?s)PROBLEMS\n.*call " + id + "[^\n]*" + cause + ".*VERDICT\n[^\n]*" + cause);
        }
    }

    @Test
    void aBadCallSomeMinutesAgo() throws IOException {
        try (ServedRig site = new ServedRig("")) {
            String bad = site.call(FIRST, "a1");
            site.talk(3, Rig.MGW, 0);
            site.talk(4, Rig.MGW, 15);
            site.talk(5, Rig.MGW, 0);
            site.hangUp(FIRST);
            String sound = site.call(FIRST, "a2");
            site.talk(5, Rig.MGW, 0);
            site.hangUp(FIRST);

            assertThat(solve("A bad call", site.address()).output())
                    .containsPattern(bad + ".*Harbour.*mobile")
                    .doesNotContain(sound);
        }
    }

    @Test
    void aNewSite(@TempDir Path folder) throws IOException {
        try (LocalServer gateway = new LocalServer(folder, "")) {
            gateway.call(FIRST);
            gateway.append("  - {<<: *site, line: 2, name: Hill, account: hill}\n");

            assertThat(solve("A new site", gateway.address()).output())
                    .contains("line 2: the octoi tunnel of hill", "is added", "calls ended 0");
            assertThat(gateway.command("status").output())
                    .containsPattern("\n2 +bts .* waiting .* Hill\n")
                    .contains("calls 1");
        }
    }
}
