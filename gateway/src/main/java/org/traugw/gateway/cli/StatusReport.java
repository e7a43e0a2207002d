package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.ranges;
import static org.traugw.gateway.cli.ApiText.text;
import static org.traugw.gateway.cli.ApiText.time;
import static org.traugw.gateway.cli.ApiText.verdict;
import static org.traugw.gateway.text.Names.printable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What {@code status} prints: first what is wrong, then the tunnels, then the sub-slots with their calls. */
final class StatusReport {
    /** One cause may strike hundreds of calls, which must not push the other causes off the screen. */
    private static final int CALLS_PER_REASON = 3;

    /** The counts that say something of a tunnel's health, as against those of its traffic. */
    private static final Pattern TUNNEL_FAULT = Pattern.compile("(tunnel|lapd)_(?!(uplink|downlink|connected)$).*");

    private final JsonNode process;
    private final JsonNode lines;
    private final JsonNode calls;
    private final JsonNode subSlots;
    private final boolean allCounts;

    StatusReport(JsonNode state, boolean allCounts) {
        process = state.path("status");
        lines = state.path("lines");
        calls = state.path("calls");
        subSlots = state.path("subslots");
        this.allCounts = allCounts;
    }

    static boolean isActive(JsonNode subSlot) {
        return !text(subSlot, "state").equals("idle");
    }

    boolean hasProblems() {
        return !problems().isEmpty();
    }

    void print(PrintWriter out) {
        if (process.isObject()) {
            out.println(heading());
            List<String> problems = problems();
            out.println(problems.isEmpty() ? "no problems" : "\nPROBLEMS");
            problems.forEach(out::println);
            out.println();
        }
        tunnels().print(out);
        printCounts(out);
        subSlots().print(out);
        long active = subSlots.valueStream().filter(StatusReport::isActive).count();
        out.println("active sub-slots " + active + ", calls " + calls.size());
    }

    private String heading() {
        String role = text(process, "role");
        return "traugw " + text(process, "version") + ", up "
                + Times.format(Duration.ofSeconds(process.path("uptime-s").asLong())) + ", role " + role
                + (role.equals("single") ? "" : ", standbys " + text(process, "standbys"))
                + ", log level " + text(process, "log-level");
    }

    private List<String> problems() {
        List<String> problems = new ArrayList<>();
        if (process.path("draining").asBoolean()) {
            problems.add("the gateway is draining: it refuses new calls, and exits when its present ones have ended");
        }
        if (process.hasNonNull("reload-error")) {
            problems.add("the last reload failed, so the configuration from before it is in force:");
            process.get("reload-error").asText().lines().forEach(error -> problems.add("  " + printable(error)));
        }
        for (JsonNode line : lines) {
            if (!line.path("in-service").asBoolean(true)) {
                problems.add(ApiText.line(line) + " is out of service: it refuses new calls");
            }
            line.path("problems").forEach(problem -> problems.add(ApiText.line(line) + describe(problem)));
        }
        calls.valueStream()
                .filter(call -> !call.path("problems").isEmpty())
                .collect(Collectors.groupingBy(
                        call -> call.at("/problems/0/reason").asText(), LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> addCalls(alike, problems));
        return problems;
    }

    private static void addCalls(List<JsonNode> alike, List<String> problems) {
        alike.stream()
                .limit(CALLS_PER_REASON)
                .map(call ->
                        "call " + text(call, "id") + " on " + text(call, "endpoint") + describe(call.at("/problems/0")))
                .forEach(problems::add);
        if (alike.size() > CALLS_PER_REASON) {
            problems.add(
                    "  and " + (alike.size() - CALLS_PER_REASON) + " more like these; see 'traugw calls --problems'");
        }
    }

    private static String describe(JsonNode problem) {
        return ", since " + time(problem, "since") + ": " + text(problem, "text");
    }

    private Table tunnels() {
        Table table = new Table("LINE", "TOWARD", "TYPE", "TIMESLOTS", "LISTEN", "PEER", "STATE")
                .optional("SINCE", "ACCOUNT", "STRANGER", "NAME");
        for (JsonNode line : lines) {
            line.path("tunnels")
                    .forEach(tunnel -> addTunnel(table, line, text(tunnel, "toward"), text(tunnel, "type"), tunnel));
            if (line.hasNonNull("signalling")) {
                addTunnel(table, line, "bsc-link", "lapd", line.get("signalling"));
            }
        }
        return table;
    }

    private static void addTunnel(Table table, JsonNode line, String toward, String type, JsonNode tunnel) {
        table.add(
                text(line, "line"),
                toward,
                type,
                ranges(tunnel.path("timeslots")),
                text(tunnel, "listen"),
                text(tunnel, "peer"),
                text(tunnel, "state"),
                time(tunnel, "since"),
                text(tunnel, "account"),
                text(tunnel, "stranger"),
                text(line, "name"));
    }

    private void printCounts(PrintWriter out) {
        Table table = new Table("LINE", allCounts ? "COUNT" : "TUNNEL FAULTS SINCE THE START");
        for (JsonNode line : lines) {
            List<String> counts = line.path("counts")
                    .propertyStream()
                    .filter(count ->
                            allCounts || TUNNEL_FAULT.matcher(count.getKey()).matches())
                    .map(count -> count.getKey() + " " + text(count.getValue()))
                    .toList();
            if (allCounts) {
                counts.forEach(count -> table.add(text(line, "line"), count));
            } else if (!counts.isEmpty()) {
                table.add(text(line, "line"), String.join(", ", counts));
            }
        }
        table.print(out);
    }

    private Table subSlots() {
        Map<String, JsonNode> byId = new HashMap<>();
        calls.forEach(call -> byId.put(text(call, "id"), call));
        Table table = new Table(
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
                "BUFFER",
                "VERDICT");
        for (JsonNode slot : subSlots) {
            JsonNode call = byId.getOrDefault(text(slot, "call"), MissingNode.getInstance());
            JsonNode quality = call.path("quality");
            table.add(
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
                    ApiText.millis(quality, "jitter-ms"),
                    ApiText.millis(quality, "buffer-ms"),
                    verdict(call));
        }
        return table;
    }
}
