package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.ServedRig.ELSEWHERE;
import static org.traugw.gateway.cli.ServedRig.FIRST;
import static org.traugw.gateway.cli.ServedRig.SECOND;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.traugw.gateway.testing.Rig;

class LineCommandTest {
    private ServedRig site;

    @BeforeEach
    void start() throws IOException {
        site = new ServedRig("");
    }

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void aLineOutOfServiceRefusesNewCallsAndCarriesThoseThatItHas() throws IOException {
        List<byte[]> mgw = site.rig.network.listen(Rig.MGW);
        String id = site.call(FIRST, "a1");
        site.talk(1, Rig.MGW, 0);
        int before = mgw.size();

        assertThat(site.command("line", "harbour", "out").lines())
                .containsExactly("line 1 (Harbour) is out of service, with 1 call");
        assertThat(site.crcx(SECOND, "a2")).startsWith("501 ").contains("line 1 is out of service");
        assertThat(site.crcx(FIRST, "a3")).as("one that would evict").startsWith("501 ");
        assertThat(site.crcx(ELSEWHERE, "a4")).startsWith("200 ");
        assertThat(site.rig.ask("MDCX 99 " + FIRST + "@mgw MGCP 1.0\nC: a1\nI: " + id + "\nM: sendrecv\n"))
                .startsWith("200 ");
        site.talk(1, Rig.MGW, 0);
        assertThat(mgw).hasSize(before + 50);
        assertThat(site.rig.metric("service", "1", "out")).isOne();
        assertThat(site.command("status").output()).contains("line 1 (Harbour) is out of service");

        assertThat(site.command("line", 1, "in", "--json")
                        .json()
                        .get("in-service")
                        .asBoolean())
                .isTrue();
        assertThat(site.crcx(SECOND, "a5")).startsWith("200 ");
        assertThat(site.rig.metric("service", "out")).isZero();
    }

    @Test
    void waitReturnsAfterTheLastCallThatCanEnd() throws IOException {
        site.close();
        site = new ServedRig(Rig.call("").replace("su16-0", "su16-6"));
        site.call(FIRST, "a1");
        site.call(SECOND, "a2");
        site.call(ELSEWHERE, "a3");
        List<String> leaving = new ArrayList<>(List.of(FIRST, SECOND));
        site.whenAsked("calls", () -> site.hangUp(leaving.remove(0)));

        assertThat(site.command("line", 1, "out", "--wait"))
                .isEqualTo(new Invocation(
                        0,
                        "line 1 (Harbour) is out of service, with 1 fixed call\n",
                        "traugw: waiting for 1 call to end\n"));
    }

    @Test
    void waitFailsIfTheLineIsPutBackMeanwhile() {
        site.whenAsked("calls", () -> site.rig.gateway.setInService(1, true));

        assertThat(site.command("line", 1, "out", "--wait"))
                .isEqualTo(new Invocation(1, "", "traugw: line 1 (Harbour) has been put back in service\n"));
    }

    @Test
    void aSlipChangesNothing() {
        assertThat(site.command("line", 1, "off").refusal()).contains("'out' or 'in'");
        assertThat(site.command("line", 3, "out").refusal()).contains("there is no line '3'");
        assertThat(site.command("line", 1, "in", "--wait").refusal()).contains("only with 'out'");

        assertThat(site.rig.metric("service", "in")).isEqualTo(2);
    }
}
