package org.traugw.gateway.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "reload",
        description = "Has a running gateway read its configuration file again, and shows what changed.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ReloadCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Parameters(paramLabel = "ADDRESS", arity = "0..1", description = "Its http.listen. Default: ${DEFAULT-VALUE}.")
    private String address = "127.0.0.1:9460";

    @Option(names = "--dry-run", description = "Only shows what would change, and how many calls would end.")
    private boolean dryRun;

    @Option(names = "--token-file", paramLabel = "FILE", description = "Holds its http.token; - is standard input.")
    private @Nullable Path tokenFile;

    @Override
    public Integer call() throws IOException {
        JsonNode report = new ApiClient(address, token()).send(dryRun ? "GET" : "POST", "reload");
        report.path("changes").forEach(change -> main.out().println(ApiClient.printable(change.asText())));
        report.path("needs-restart")
                .forEach(key -> main.out().println(ApiClient.printable(key.asText()) + " needs a restart"));
        report.path("warnings").forEach(warning -> main.warn("warning: " + ApiClient.printable(warning.asText())));
        main.out()
                .printf(
                        dryRun
                                ? "dry run: changes %d, calls that would end %d%n"
                                : "reloaded: changes %d, calls ended %d%n",
                        report.path("changes").size(),
                        report.path("calls-ended").asInt());
        return ExitCode.OK;
    }

    private @Nullable String token() {
        if (tokenFile == null) {
            return null;
        }
        try (InputStream in = Inputs.open(tokenFile)) {
            String line = new BufferedReader(Inputs.text(in)).readLine();
            if (line == null || !line.strip().matches("[!-~]+")) {
                throw new InputException(
                        Inputs.name(tokenFile) + ": expected a token of ASCII characters without spaces");
            }
            return line.strip();
        } catch (IOException e) {
            throw Inputs.failure(tokenFile, e);
        }
    }
}
