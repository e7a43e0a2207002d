package org.traugw.gateway.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "status", description = "Shows the tunnels, sub-slots and calls of a running gateway.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class StatusCommand implements Callable<Integer> {

    @ParentCommand
    private Main main;

    @Parameters(paramLabel = "ADDRESS", arity = "0..1", description = "Its http.listen. Default: ${DEFAULT-VALUE}.")
    private String address = "127.0.0.1:9460";

    @Option(names = "--all", description = "Also lists the sub-slots that are idle and have no call.")
    private boolean all;

    @Override
    public Integer call() throws IOException {
        ApiClient api = new ApiClient(address, null);
        Table tunnels = new Table("LINE", "TOWARD", "TYPE", "TIMESLOTS", "LISTEN", "PEER", "STATE");
        for (JsonNode line : api.get("lines")) {
            for (JsonNode tunnel : line.path("tunnels")) {
                tunnels.add(
                        text(line, "line"),
                        text(tunnel, "toward"),
                        text(tunnel, "type"),
                        ranges(tunnel.path("timeslots")),
                        text(tunnel, "listen"),
                        text(tunnel, "peer"),
                        text(tunnel, "state"));
            }
            if (line.hasNonNull("signalling")) {
                JsonNode lapd = line.get("signalling");
                tunnels.add(
                        text(line, "line"),
                        "bsc-link",
                        "lapd",
                        ranges(lapd.path("timeslots")),
                        "-",
                        text(lapd, "peer"),
                        text(lapd, "state"));
            }
        }
        tunnels.print(main.out());

        Map<String, JsonNode> calls = new HashMap<>();
        api.get("calls").forEach(call -> calls.put(text(call, "id"), call));
        Table subSlots = new Table(
                "ENDPOINT",
                "STATE",
                "CODEC",
                "TIMING",
                "CALL",
                "MGW",
                "SECONDS",
                "SENT",
                "RECEIVED",
                "LOST",
                "JITTER",
                "BUFFER");
        int active = 0;
        for (JsonNode slot : api.get("subslots")) {
            JsonNode call = calls.getOrDefault(text(slot, "call"), slot.path("none"));
            JsonNode quality = call.path("quality");
            boolean idle = text(slot, "state").equals("idle");
            active += idle ? 0 : 1;
            if (all || !idle || !call.isMissingNode()) {
                subSlots.add(
                        text(slot, "endpoint"),
                        text(slot, "state"),
                        text(slot, "codec"),
                        text(slot, "time-alignment"),
                        text(call, "id"),
                        text(call, "mgw"),
                        text(call, "seconds"),
                        text(quality, "packets-sent"),
                        text(quality, "packets-received"),
                        text(quality, "packets-lost"),
                        millis(quality, "jitter-ms"),
                        millis(quality, "buffer-ms"));
            }
        }
        subSlots.print(main.out());
        main.out().println("active sub-slots " + active + ", calls " + calls.size());
        return 0;
    }

    private static String text(JsonNode node, String key) {
        return node.hasNonNull(key) ? node.get(key).asText() : "-";
    }

    private static String millis(JsonNode node, String key) {
        return node.hasNonNull(key) ? text(node, key) + " ms" : "-";
    }

    /** Returns rising numbers as in {@code 1-15,17}. */
    private static String ranges(JsonNode numbers) {
        List<String> ranges = new ArrayList<>();
        for (int first = 0, last = 0; first < numbers.size(); first = ++last) {
            while (numbers.path(last + 1).asInt() == numbers.path(last).asInt() + 1) {
                last++;
            }
            ranges.add(numbers.path(first).asText()
                    + (last > first ? "-" + numbers.path(last).asText() : ""));
        }
        return String.join(",", ranges);
    }
}
