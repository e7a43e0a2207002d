package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "line",
        description = "Takes a line of a running gateway out of service, while its calls go on, or puts it back.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class LineCommand extends RemoteCommand {
    private static final long POLL_MILLIS = 500;

    @Parameters(index = "0", paramLabel = "LINE", description = "Its number or name.")
    private String line;

    @Parameters(index = "1", paramLabel = "out|in", description = "Whether it refuses new calls, or takes them.")
    private String service;

    @Option(names = "--wait", description = "With out: returns when its last call has ended, fixed calls apart.")
    private boolean wait;

    @Override
    int run(ApiClient api) throws IOException, InterruptedException {
        boolean inService = service.equalsIgnoreCase("in");
        if (!inService && !service.equalsIgnoreCase("out")) {
            throw new InputException("expected 'out' or 'in' after the line, not " + Names.quote(service));
        }
        if (inService && wait) {
            throw new InputException("--wait goes only with 'out'");
        }
        int number = Lookup.line(api.get("lines"), line).path("line").asInt();
        JsonNode changed = api.send("PUT", "lines/" + number + "/service", Map.of("in-service", inService));
        JsonNode state = wait ? awaitLastCall(api, number) : changed;
        long calls = state.path("calls").asLong();
        return show(
                state,
                out -> out.println(ApiText.line(state) + (inService ? " is in service" : " is out of service")
                        + ", with " + (calls == 0 ? "no calls" : ApiText.plural(calls, wait ? "fixed call" : "call"))));
    }

    private JsonNode awaitLastCall(ApiClient api, int number) throws IOException, InterruptedException {
        long told = 0;
        while (true) {
            long left = api.get("calls?line=" + number)
                    .valueStream()
                    .filter(call -> !text(call, "origin").equals("configuration"))
                    .count();
            JsonNode state = Lookup.line(api.get("lines"), Integer.toString(number));
            if (state.path("in-service").asBoolean()) {
                throw new IOException(ApiText.line(state) + " has been put back in service");
            }
            if (left == 0) {
                return state;
            }
            if (left != told) {
                main.warn("waiting for " + ApiText.plural(left, "call") + " to end");
                told = left;
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
