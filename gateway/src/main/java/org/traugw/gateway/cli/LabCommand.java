package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.LogLevel;
import org.traugw.gateway.tools.lab.Lab;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "lab",
        description = "Makes calls between simulated mobiles, through the gateway and Osmocom's BSC and core network.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class LabCommand implements Callable<Integer> {
    private static final String INSIDE = "--inside-namespace";

    @ParentCommand
    private Main main;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the files go. Default: ${DEFAULT-VALUE}.")
    private Path out = Path.of("lab-out");

    @Option(
            names = "--restarts",
            description = "Goes on to kill the gateway, bsc-link and osmo-bsc in turn, with a new call after each.")
    private boolean restarts;

    @Option(
            names = "--standby",
            description = "Goes on with a call during which the gateway is killed, and a standby takes over.")
    private boolean standby;

    @Option(
            names = "--handover",
            description = "Runs two cells instead, with an imported configuration, and moves a call between them.")
    private boolean handover;

    @Option(names = "--osmux", description = "Has the core network ask for Osmux, and makes only calls in AMR.")
    private boolean osmux;

    /** A JVM cannot change its namespace, so the command starts itself again with this option. */
    @Option(names = INSIDE, hidden = true)
    private boolean inside;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (handover && restarts) {
            throw new InputException("--handover and --restarts are different runs; give one of them");
        }
        if (osmux && handover) {
            throw new InputException("--osmux: does not go with --handover");
        }
        if (inside) {
            // The simulated site would warn of the outages that the lab itself causes.
            Logging.start(new Config.Log(false, LogLevel.ERROR));
            Lab.Steps steps = new Lab.Steps(restarts, standby, handover, osmux);
            return new Lab(out).run(steps, main.out()) ? ExitCode.OK : ExitCode.SOFTWARE;
        }
        List<String> arguments = new ArrayList<>(List.of("lab", INSIDE, "--out=" + out));
        if (restarts) {
            arguments.add("--restarts");
        }
        if (standby) {
            arguments.add("--standby");
        }
        if (handover) {
            arguments.add("--handover");
        }
        if (osmux) {
            arguments.add("--osmux");
        }
        int status = Lab.enterNamespace(arguments);
        return status == ExitCode.OK || status == ExitCode.USAGE ? status : ExitCode.SOFTWARE;
    }
}
