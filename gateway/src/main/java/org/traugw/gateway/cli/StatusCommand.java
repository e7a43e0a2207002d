package org.traugw.gateway.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description = "Shows what is wrong with a running gateway, and its tunnels, sub-slots and calls.")
final class StatusCommand extends RemoteCommand {
    private static final int NOT_WELL = 3;

    @Parameters(paramLabel = "ADDRESS", arity = "0..1", description = "The same as --address.")
    private @Nullable String address;

    @Option(names = "--line", paramLabel = "LINE", description = LINE_HELP + " Adds all its counts.")
    private @Nullable String line;

    @Option(names = "--all", description = "Also lists the sub-slots that are idle and have no call.")
    private boolean all;

    @Option(names = "--check", description = "Exits with 3 if it shows a problem.")
    private boolean check;

    @Override
    @Nullable
    String addressArgument() {
        return address;
    }

    @Override
    int run(ApiClient api) throws IOException {
        ObjectNode state = JsonNodeFactory.instance.objectNode();
        JsonNode lines = api.get("lines");
        String query = Lookup.lineQuery(lines, line);
        JsonNode process = api.getIfServed("status");
        state.set("status", process.isObject() ? process : null);
        state.set("lines", line == null ? lines : state.arrayNode().add(Lookup.line(lines, line)));
        state.set("calls", api.get("calls" + query));
        state.putArray("subslots")
                .addAll(api.get("subslots" + query)
                        .valueStream()
                        .filter(slot -> all || StatusReport.isActive(slot) || slot.hasNonNull("call"))
                        .toList());

        StatusReport report = new StatusReport(state, line != null);
        show(state, report::print);
        return check && report.hasProblems() ? NOT_WELL : ExitCode.OK;
    }
}
