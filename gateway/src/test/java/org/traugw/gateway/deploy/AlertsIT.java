package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.traugw.gateway.testing.Outside;

class AlertsIT {
    @Test
    void theRulesPassTheirUnitTests() {
        assertThat(Outside.run(
                        "promtool",
                        "test",
                        "rules",
                        Project.ROOT.resolve("metrics/alerts.test.yaml").toString()))
                .contains("SUCCESS");
    }

    @Test
    void eachHasAUnitTestAndAParagraph() throws IOException {
        List<String> alerts = Project.tree("metrics/alerts.yaml").findValuesAsText("alert");

        assertThat(Project.tree("metrics/alerts.test.yaml").findValuesAsText("alertname"))
                .hasSameElementsAs(alerts);
        assertThat(Project.text("docs/alerts.md")
                        .lines()
                        .filter(line -> line.startsWith("### "))
                        .map(line -> line.substring(4)))
                .containsExactlyElementsOf(alerts);
    }
}
