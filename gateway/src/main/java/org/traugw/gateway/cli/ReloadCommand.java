package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "reload",
        description = "Has a running gateway read its configuration file again, and shows what changed.")
final class ReloadCommand extends RemoteCommand {
    @Parameters(paramLabel = "ADDRESS", arity = "0..1", description = "The same as --address.")
    private @Nullable String address;

    @Option(names = "--dry-run", description = "Only shows what would change, and how many calls would end.")
    private boolean dryRun;

    @Override
    @Nullable
    String addressArgument() {
        return address;
    }

    @Override
    int run(ApiClient api) throws IOException {
        JsonNode report = api.send(dryRun ? "GET" : "POST", "reload", Map.of());
        return show(report, out -> {
            report.path("changes").forEach(change -> out.println(text(change)));
            report.path("needs-restart").forEach(key -> out.println(text(key) + " needs a restart"));
            report.path("warnings").forEach(warning -> main.warn("warning: " + text(warning)));
            out.printf(
                    dryRun
                            ? "dry run: changes %d, calls that would end %d%n"
                            : "reloaded: changes %d, calls ended %d%n",
                    report.path("changes").size(),
                    report.path("calls-ended").asInt());
        });
    }
}
