package org.traugw.gateway.cli;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** A command to a running gateway: where that is, the token for it, and whether the answer is wanted as JSON. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
abstract class RemoteCommand implements Callable<Integer> {
    static final String LINE_HELP = "Only this line, by its number or name.";

    private static final String USUAL_ADDRESS = "127.0.0.1:9460";

    @ParentCommand
    Main main;

    @Option(names = "--json", description = "Writes the API's JSON.")
    boolean json;

    @Option(
            names = {"-a", "--address"},
            paramLabel = "ADDRESS",
            description = "The gateway's http.listen. Default: TRAUGW_ADDRESS, or else " + USUAL_ADDRESS + ".")
    private @Nullable String address;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds its http.token; - is standard input. Default: TRAUGW_TOKEN_FILE.")
    private @Nullable Path tokenFile;

    /** Returns the exit status. */
    abstract int run(ApiClient api) throws IOException, InterruptedException;

    /** Returns the address, for a command that also takes it as its argument. */
    @Nullable
    String addressArgument() {
        return null;
    }

    @Override
    public final Integer call() throws IOException, InterruptedException {
        if (address != null && addressArgument() != null) {
            throw new InputException("the address is given twice");
        }
        String where = Optional.ofNullable(address == null ? addressArgument() : address)
                .or(() -> environment("TRAUGW_ADDRESS"))
                .orElse(USUAL_ADDRESS);
        String token = Optional.ofNullable(tokenFile)
                .or(() -> environment("TRAUGW_TOKEN_FILE").map(Path::of))
                .map(RemoteCommand::token)
                .orElse(null);
        return run(new ApiClient(where, token));
    }

    private static Optional<String> environment(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty());
    }

    private static String token(Path file) {
        try (InputStream in = Inputs.open(file)) {
            String line = new BufferedReader(Inputs.text(in)).readLine();
            if (line == null || !line.strip().matches("[!-~]+")) {
                throw new InputException(Inputs.name(file) + ": expected a token of ASCII characters without spaces");
            }
            return line.strip();
        } catch (IOException e) {
            throw Inputs.failure(file, e);
        }
    }

    /** Prints an answer as JSON if that is wanted, and otherwise in words. Returns the exit status of success. */
    final int show(JsonNode answer, Consumer<PrintWriter> inWords) throws IOException {
        if (json) {
            // JSON itself escapes only some of the characters that a terminal obeys.
            main.out()
                    .println(new JsonMapper()
                            .writerWithDefaultPrettyPrinter()
                            .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                            .writeValueAsString(answer));
        } else {
            inWords.accept(main.out());
        }
        return ExitCode.OK;
    }
}
