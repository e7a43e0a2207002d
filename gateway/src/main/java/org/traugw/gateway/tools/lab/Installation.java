package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The unpacked archive that this process runs from. */
final class Installation {
    private Installation() {}

    static List<String> traugw(String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(home().resolve("bin/traugw").toString()));
        command.addAll(List.of(arguments));
        return command;
    }

    static Path examples(String name) throws IOException {
        return home().resolve("examples").resolve(name);
    }

    private static Path home() throws IOException {
        String home = System.getProperty("traugw.home");
        if (home == null) {
            throw new LabFailure("the lab must be started by bin/traugw");
        }
        return Path.of(home);
    }
}
