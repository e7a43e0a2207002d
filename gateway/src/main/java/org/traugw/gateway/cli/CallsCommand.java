package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;
import static org.traugw.gateway.cli.ApiText.verdict;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "calls", description = "Lists the calls of a running gateway, or shows or ends one.")
final class CallsCommand extends RemoteCommand {
    @Parameters(
            paramLabel = "CALL",
            arity = "0..1",
            description = "Shows all about one call: its id, the BSC's call id, or its endpoint.")
    private @Nullable String call;

    @Option(names = "--line", paramLabel = "LINE", description = LINE_HELP)
    private @Nullable String line;

    @Option(names = "--problems", description = "Only the calls with which something is wrong.")
    private boolean problems;

    @Option(names = "--end", description = "Ends CALL. The BSC is not told, so its parties hear silence.")
    private boolean end;

    @Override
    int run(ApiClient api) throws IOException {
        if (call == null) {
            if (end) {
                throw new InputException("--end needs the call to end");
            }
            return list(api);
        }
        if (line != null || problems) {
            throw new InputException("--line and --problems are for the list, not for one call");
        }
        String wanted = call;
        JsonNode found = Lookup.call(api, wanted).orElseThrow(() -> Lookup.noCall(wanted));
        if (!end) {
            return show(found, out -> Details.print(found, out));
        }
        JsonNode last = api.send("DELETE", "calls/" + ApiClient.encode(text(found, "id")), Map.of());
        return show(
                last,
                out -> out.println("call " + text(last, "id") + " on " + text(last, "endpoint") + " has ended, after "
                        + text(last, "seconds") + " s"));
    }

    private int list(ApiClient api) throws IOException {
        JsonNode lines = api.get("lines");
        JsonNode all = api.get("calls" + Lookup.lineQuery(lines, line));
        List<JsonNode> troubled =
                all.valueStream().filter(one -> !one.path("problems").isEmpty()).toList();
        JsonNode shown = problems ? JsonNodeFactory.instance.arrayNode().addAll(troubled) : all;
        return show(shown, out -> {
            table(shown, lines).print(out);
            out.println("calls " + all.size() + ", with problems " + troubled.size());
        });
    }

    private static Table table(JsonNode calls, JsonNode lines) {
        Map<Integer, String> names = new HashMap<>();
        lines.forEach(line -> names.put(line.path("line").asInt(), text(line, "name")));
        Table table =
                new Table("ID", "ENDPOINT").optional("NAME", "CALL-ID").columns("CODEC", "MGW", "SECONDS", "VERDICT");
        for (JsonNode call : calls) {
            table.add(
                    text(call, "id"),
                    text(call, "endpoint"),
                    names.getOrDefault(Lookup.endpoint(text(call, "endpoint")).line(), ApiText.NONE),
                    text(call, "call-id"),
                    text(call, call.hasNonNull("codec") ? "codec" : "bts-codec"),
                    text(call, "mgw"),
                    text(call, "seconds"),
                    verdict(call));
        }
        return table;
    }
}
