package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.traugw.codec.Codec;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.tools.importer.Import;

/** Sets the lab up in its folder and its network namespace, and runs the scenario. */
public final class Lab {
    private static final String STANDBY = "state: {directory: state, standby: true}\n";
    private static final String TWO_LOOPS = "\n# The lab adds the rest. Each line gets its own loop.\nthreads: 2\n";
    private static final List<String> IMPORTED = List.of("osmo-bsc.cfg", "osmo-e1d-north.cfg", "osmo-e1d-south.cfg");

    /** With a larger batch factor, osmo-mgw 1.10 corrupts the chunk in which the mode changes. */
    private static final String MGW_OSMUX = """
            mgcp
             osmux on
             osmux bind-ip 127.0.0.1
             osmux port 1982
             osmux batch-factor 1
            """;

    private final Path folder;

    public Lab(Path folder) {
        this.folder = folder;
    }

    /**
     * What follows the first three calls. With {@code handover}, moves between two cells take their place, and with
     * {@code osmux} one call.
     */
    public record Steps(boolean restarts, boolean standby, boolean handover, boolean osmux) {
        /** Returns the codec for a call, which with Osmux can only be AMR. */
        Codec codec(Codec usual) {
            return osmux ? Codec.AMR : usual;
        }
    }

    /** Runs traugw with these arguments in a new network namespace, and returns its exit status. */
    public static int enterNamespace(List<String> arguments) throws IOException, InterruptedException {
        Tool.require(EnumSet.complementOf(EnumSet.of(Tool.CC)));
        Optional<String> obstacle = CodecLibrary.obstacle(null);
        if (obstacle.isPresent()) {
            throw new LabFailure("the lab decodes what the mobiles hear, and %s. On Debian:%n  %s"
                    .formatted(obstacle.get(), "sudo apt-get install libgsm1 libopencore-amrnb0"));
        }
        return Namespace.run(Installation.traugw(arguments.toArray(String[]::new)));
    }

    /** Tells whether every step succeeded. Call it in the namespace, on a thread that lasts as long as the process. */
    public boolean run(Steps steps, PrintWriter out) throws IOException, InterruptedException {
        try (FileChannel lock = openLock()) {
            if (lock.tryLock() == null) {
                throw new InputException("--out " + folder + ": another lab is running there");
            }
            removeResults();
            Namespace.bringLoopbackUp();
            out.println("mobiles -- BTS <-- OCTOI --> traugw <-- bsc-link, MGCP --> osmo-bsc -- osmo-stp -- osmo-msc");
            out.println("All run in a network namespace. Their configurations and logs are in " + folder);
            try {
                play(steps, new Progress(out));
            } catch (LabFailure e) {
                out.printf("%nFAILED: %s%n", e.getMessage());
                return false;
            }
            out.printf(
                    "%nOK: %s.%n",
                    steps.handover
                            ? "speech went on through every move, and reached nobody else"
                            : "every call carried its speech bit for bit, both ways");
            return true;
        }
    }

    private void configureOsmux() throws IOException {
        Path gateway = folder.resolve("traugw.yaml");
        Files.writeString(gateway, Files.readString(gateway).replace("\nrtp:\n", "\nrtp:\n  osmux: {port: 1984}\n"));
        append("osmo-bsc.cfg", "msc 0\n osmux only\n");
        append("osmo-msc.cfg", "msc\n osmux only\n");
        append("osmo-mgw.cfg", MGW_OSMUX);
    }

    private void append(String file, String text) throws IOException {
        Files.writeString(folder.resolve(file), text, StandardOpenOption.APPEND);
    }

    private void play(Steps steps, Progress narrator) throws IOException, InterruptedException {
        configure(steps, narrator);
        if (steps.osmux) {
            configureOsmux();
        }
        try (Supervisor supervisor = new Supervisor(folder);
                CellSite site = new CellSite(steps.handover ? SiteLine.TWO_CELLS : SiteLine.ONE_CELL)) {
            Bss bss = new Bss(supervisor, site.cells());
            Scenario scenario = new Scenario(folder, narrator, supervisor, site, bss);
            scenario.bringUp();
            if (steps.handover) {
                scenario.register(MoveScenario.MOBILES);
                new MoveScenario(scenario, narrator, supervisor, site, bss).play(steps.standby);
            } else {
                scenario.register(2);
                playCalls(scenario, steps);
            }
            supervisor.requireAllRunning();
        }
    }

    private static void playCalls(Scenario scenario, Steps steps) throws IOException, InterruptedException {
        if (!steps.osmux) {
            scenario.call(Codec.FR);
            scenario.call(Codec.EFR);
        }
        scenario.call(Codec.AMR);
        if (steps.restarts) {
            scenario.killGateway();
            scenario.call(steps.codec(Codec.FR));
            scenario.restartLink();
            scenario.call(steps.codec(Codec.EFR));
            scenario.restartBsc();
            scenario.call(Codec.AMR);
        }
        if (steps.standby) {
            scenario.callWithTakeover(steps.codec(Codec.EFR));
        }
    }

    private void configure(Steps steps, Progress narrator) throws IOException {
        Path gateway = folder.resolve("traugw.yaml");
        copyExamples("lab");
        if (steps.handover) {
            copyExamples("two-cells");
            narrator.heading("Configuring the gateway");
            narrator.say("traugw import " + String.join(" ", IMPORTED) + " > traugw.yaml");
            Import imported = Import.run(IMPORTED.stream().map(folder::resolve).toList());
            imported.warnings().forEach(warning -> narrator.say("Warning: " + warning));
            Files.writeString(gateway, imported.yaml() + TWO_LOOPS);
        }
        if (steps.standby) {
            Files.writeString(gateway, STANDBY, StandardOpenOption.APPEND);
        }
    }

    private void copyExamples(String name) throws IOException {
        try (DirectoryStream<Path> examples = Files.newDirectoryStream(Installation.examples(name))) {
            for (Path file : examples) {
                Files.copy(file, folder.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    private FileChannel openLock() {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException("--out " + folder + ": is not a directory");
        }
        try {
            return FileChannel.open(
                    Files.createDirectories(folder).resolve(".lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw Inputs.failure(folder, e);
        }
    }

    /** Results of an earlier run are removed, or they could pass for this one's. So are the calls that it left up. */
    private void removeResults() throws IOException {
        remove(folder, "call-[0-9]-*-{heard-by-*.wav,metrics.txt}");
        remove(folder, "{handover,before-takeover}-metrics.txt");
        remove(folder.resolve("state"), "{calls.journal,lines.[01]}");
    }

    private static void remove(Path directory, String glob) throws IOException {
        if (Files.isDirectory(directory)) {
            try (DirectoryStream<Path> stale = Files.newDirectoryStream(directory, glob)) {
                for (Path file : stale) {
                    Files.delete(file);
                }
            }
        }
    }
}
