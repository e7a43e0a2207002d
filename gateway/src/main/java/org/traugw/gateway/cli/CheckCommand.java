package org.traugw.gateway.cli;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.ConfigWarnings;
import org.traugw.gateway.config.HeapBudget;
import org.traugw.gateway.text.Inputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "check",
        description = "Validates a configuration and warns of what cannot work, without binding anything.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CheckCommand implements Runnable {
    @ParentCommand
    private Main main;

    @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
    private Path file;

    @Override
    public void run() {
        Config config = ConfigFile.load(file);
        Stream.concat(ConfigWarnings.of(config).stream(), HeapBudget.obstacle(config).stream())
                .forEach(warning -> main.warn(Inputs.name(file) + ": warning: " + warning));
        main.out().println(Inputs.name(file) + " is valid: " + config.summary());
    }
}
