package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.demo.Demo;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(name = "demo", description = "Runs the gateway between a simulated BTS and a simulated MGW on loopback.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DemoCommand implements Callable<Integer> {
    private static final int MAX_SECONDS = 3600;

    @ParentCommand
    private Main main;

    @Option(names = "--seconds", paramLabel = "S", description = "How long the calls last. Default: ${DEFAULT-VALUE}.")
    private double seconds = 12;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the files go. Default: ${DEFAULT-VALUE}.")
    private Path out = Path.of("demo-out");

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!(seconds >= 0.1 && seconds <= MAX_SECONDS)) {
            throw new InputException("--seconds: expected 0.1 to " + MAX_SECONDS);
        }
        Logging.warningsOnly();
        return new Demo(out, main.out()).run((int) Math.round(seconds * 50)) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
