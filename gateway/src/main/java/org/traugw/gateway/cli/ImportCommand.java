package org.traugw.gateway.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.traugw.gateway.tools.importer.Import;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "import",
        description = "Prints a configuration for the E1 sites in osmo-bsc's file, and warns of what will not work.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ImportCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "osmo-bsc.cfg, and in any order osmo-mgw.cfg and each osmo-e1d.cfg, if there are any.")
    private List<Path> files;

    @Override
    public Integer call() throws IOException {
        Import result = Import.run(files);
        try (OutputStream out = main.output()) {
            out.write(result.yaml().getBytes(StandardCharsets.UTF_8));
        }
        result.warnings().forEach(warning -> main.warn("warning: " + warning));
        return ExitCode.OK;
    }
}
