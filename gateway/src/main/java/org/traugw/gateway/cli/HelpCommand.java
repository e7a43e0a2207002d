package org.traugw.gateway.cli;

import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "help", description = "Prints the usage of traugw, or of a command.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class HelpCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "COMMAND", description = "Such as run, or convert uplink.")
    private List<String> names = new ArrayList<>();

    @Override
    public void run() {
        CommandLine command = spec.root().commandLine();
        for (String name : names) {
            command = command.getSubcommands().get(name);
            if (command == null) {
                throw new InputException("there is no command " + Names.quote(String.join(" ", names)));
            }
        }
        command.usage(command.getOut());
    }
}
