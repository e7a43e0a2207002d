package org.traugw.gateway.cli;

import static org.traugw.gateway.cli.ApiText.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.files.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "capture",
        description = "Records a call of a running gateway as a pcap. SIGINT ends it early, and keeps what it has.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CaptureCommand extends RemoteCommand {
    private static final long POLL_MILLIS = 200;

    @Parameters(
            paramLabel = "CALL",
            description = "Its id, the BSC's call id, or an endpoint. On one without a call, it waits for the next.")
    private String call;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "OUT",
            required = true,
            description = "The file to write; - is standard output.")
    private Path target;

    @Option(names = "--seconds", paramLabel = "S", description = "For how long, up to 120. Default: ${DEFAULT-VALUE}.")
    private int seconds = 10;

    @Option(names = "--next", description = "Waits for the endpoint's next call, even if it has one now.")
    private boolean next;

    @Override
    int run(ApiClient api) throws IOException, InterruptedException {
        boolean piped = target.toString().equals("-");
        if (piped && json) {
            throw new InputException("standard output cannot take both the capture and --json");
        }
        try (OutputFile file = piped ? null : new OutputFile(target)) {
            CountDownLatch stop = new CountDownLatch(1);
            Signals.onStop(stop::countDown);
            JsonNode capture = follow(api, start(api), stop);
            if (!capture.hasNonNull("call")) {
                throw new IOException("the capture has ended before a call came to " + text(capture, "endpoint"));
            }
            byte[] pcap = api.download(resource(capture));
            try (OutputStream out = file == null ? main.output() : file.stream()) {
                out.write(pcap);
            }
            if (file == null) {
                return ExitCode.OK;
            }
            file.commit();
            ObjectNode result = JsonNodeFactory.instance
                    .objectNode()
                    .put("call", text(capture, "call"))
                    .put("endpoint", text(capture, "endpoint"))
                    .put("file", target.toString())
                    .put("octets", pcap.length);
            return show(
                    result,
                    out -> out.println(
                            target + ": " + pcap.length + " octets, for 'traugw inspect' and 'traugw convert'"));
        }
    }

    private JsonNode start(ApiClient api) throws IOException {
        Optional<JsonNode> present = next ? Optional.empty() : Lookup.call(api, call);
        String subject;
        if (present.isPresent()) {
            subject = "calls/" + ApiClient.encode(text(present.get(), "id"));
        } else if (next || call.contains("/")) {
            Endpoint endpoint = Lookup.endpoint(call);
            subject = "subslots/" + endpoint.line() + "/" + endpoint.timeslot() + "/" + endpoint.subSlot();
        } else {
            throw Lookup.noCall(call);
        }
        return api.send("POST", subject + "/captures", Map.of("seconds", seconds));
    }

    /** Tells of each of its states, and returns it once it is complete. */
    private JsonNode follow(ApiClient api, JsonNode started, CountDownLatch stop)
            throws IOException, InterruptedException {
        JsonNode capture = started;
        String told = "";
        while (!text(capture, "state").equals("complete")) {
            String news = capture.hasNonNull("call")
                    ? "recording call " + text(capture, "call") + " on " + text(capture, "endpoint") + " for " + seconds
                            + " s"
                    : "waiting for the next call on " + text(capture, "endpoint");
            if (!news.equals(told)) {
                main.warn(news);
                told = news;
            }
            if (stop.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                return api.send("DELETE", resource(capture), Map.of());
            }
            // Another process may have taken over, and have given the same id to another capture.
            capture = api.get("captures")
                    .valueStream()
                    .filter(kept -> Stream.of("id", "endpoint")
                            .allMatch(key -> kept.path(key).equals(started.path(key))))
                    .findFirst()
                    .orElseThrow(() -> new IOException("the gateway no longer has the capture"));
        }
        return capture;
    }

    private static String resource(JsonNode capture) {
        return "captures/" + ApiClient.encode(text(capture, "id"));
    }
}
