package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "log-level", description = "Shows or changes how much a running gateway logs.")
final class LogLevelCommand extends RemoteCommand {
    @Parameters(paramLabel = "LEVEL", arity = "0..1", description = "debug, info, warn or error.")
    private @Nullable String level;

    @Override
    int run(ApiClient api) throws IOException {
        JsonNode state = level == null ? api.get("log-level") : api.send("PUT", "log-level", Map.of("level", level));
        return show(state, out -> out.println(text(state, "level")));
    }
}
