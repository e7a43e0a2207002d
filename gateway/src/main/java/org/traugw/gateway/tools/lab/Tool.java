package org.traugw.gateway.tools.lab;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.traugw.gateway.text.Names;

/** The system's programs that the lab runs, and the Debian packages that bring them. */
enum Tool {
    OSMO_BSC("osmo-bsc"),
    OSMO_MSC("osmo-msc"),
    OSMO_HLR("osmo-hlr"),
    OSMO_STP("osmo-stp"),
    OSMO_MGW("osmo-mgw"),
    IP("iproute2"),
    UNSHARE("util-linux"),
    SETPRIV("util-linux"),
    CC("gcc");

    private final String debianPackage;

    Tool(String debianPackage) {
        this.debianPackage = debianPackage;
    }

    /** Throws with the line that installs those that are missing. */
    static void require(Collection<Tool> tools) throws IOException {
        List<Tool> missing =
                tools.stream().filter(tool -> tool.find().isEmpty()).toList();
        if (!missing.isEmpty()) {
            throw new LabFailure("the lab needs %s. On Debian:%n  sudo apt-get install %s"
                    .formatted(
                            missing.stream().map(Tool::toString).collect(Collectors.joining(", ")),
                            missing.stream()
                                    .map(tool -> tool.debianPackage)
                                    .distinct()
                                    .collect(Collectors.joining(" "))));
        }
    }

    List<String> command(String... arguments) throws IOException {
        require(List.of(this));
        List<String> command = new ArrayList<>(List.of(find().orElseThrow().toString()));
        command.addAll(List.of(arguments));
        return command;
    }

    /** Returns a command that Linux kills when the thread that started it ends, however that comes about. */
    static List<String> tethered(List<String> command) throws IOException {
        List<String> whole = SETPRIV.command("--pdeathsig", "KILL");
        whole.addAll(command);
        return whole;
    }

    /** An ordinary user's PATH lacks the sbin folders, where some systems keep {@code ip}. */
    private Optional<Path> find() {
        return Arrays.stream((System.getenv().getOrDefault("PATH", "") + ":/usr/sbin:/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, toString()).toAbsolutePath())
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    @Override
    public String toString() {
        return Names.label(this).replace('_', '-');
    }
}
