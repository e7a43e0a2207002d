package org.traugw.gateway.tools.importer;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.ConfigWarnings;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/**
 * A configuration that was made from Osmocom's files.
 *
 * @param yaml a file that passes {@code check}, with the warnings as comments at its top
 * @param warnings what will not work, each with its place
 */
public record Import(String yaml, List<String> warnings) {

    /**
     * Reads osmo-bsc's file, at most one of osmo-mgw and any number of osmo-e1d. Each is known by its content.
     *
     * @throws InputException if a file cannot be read, or there is no BTS on E1
     */
    public static Import run(List<Path> paths) {
        List<VtyNode> files = paths.stream().map(VtyReader::read).toList();
        for (VtyNode file : files) {
            if (!has(file, "bts", "mgcp", "e1d", "octoi-server", "octoi-client")) {
                throw refusal(
                        file,
                        "is not a configuration of osmo-bsc, osmo-mgw or osmo-e1d: it has no 'bts', 'mgcp' or 'e1d' block");
            }
        }
        BscSettings bsc = BscSettings.read(only(files, "bts", "osmo-bsc")
                .orElseThrow(() -> new InputException("osmo-bsc's file is missing: none of these has a 'bts' block")));
        if (bsc.stations().isEmpty()) {
            throw refusal(bsc.file(), "has no BTS on E1, with 'oml e1 line'; the gateway does not serve a BTS on IP");
        }
        VtyNode mgw = only(files, "mgcp", "osmo-mgw")
                .map(file -> file.children("mgcp").get(0))
                .orElse(null);
        List<VtyNode> e1ds = files.stream()
                .filter(file -> has(file, "e1d", "octoi-server", "octoi-client"))
                .toList();

        Draft draft = new Draft();
        bsc.warn(draft);
        List<LinePlan> lines = LinePlan.of(bsc, draft);
        AddressPlan addresses = new AddressPlan(bsc, mgw, draft);
        addresses.write(lines);
        new AmrPlan(bsc, draft).write();
        new TunnelPlan(lines, E1dAccount.read(e1ds, draft), addresses, draft).write();

        String body = draft.text();
        check(body).forEach(warning -> draft.warn("in the output, " + warning));
        return new Import(heading(paths, draft.warnings()) + body, draft.warnings());
    }

    private static boolean has(VtyNode file, String... blocks) {
        return Arrays.stream(blocks).anyMatch(block -> !file.children(block).isEmpty());
    }

    private static Optional<VtyNode> only(List<VtyNode> files, String block, String program) {
        List<VtyNode> found = files.stream().filter(file -> has(file, block)).toList();
        if (found.size() > 1) {
            throw refusal(
                    found.get(1),
                    "is a second file of " + program + ", beside "
                            + found.get(0).header().place() + "; give one");
        }
        return found.stream().findFirst();
    }

    private static InputException refusal(VtyNode file, String cause) {
        return new InputException(file.header().place() + ": " + cause);
    }

    /** Returns what {@code check} would warn of. An error there is ours, and not the user's. */
    private static List<String> check(String yaml) {
        try {
            return ConfigWarnings.of(ConfigFile.parse(yaml));
        } catch (InputException e) {
            throw new IllegalStateException("the imported configuration is invalid: " + e.getMessage(), e);
        }
    }

    private static String heading(List<Path> paths, List<String> warnings) {
        Draft heading = new Draft();
        heading.comment("Made by 'traugw import' from "
                + paths.stream().map(Inputs::name).collect(Collectors.joining(", ")) + ".");
        for (String warning : warnings) {
            heading.comment("");
            heading.comment("Warning: " + warning);
        }
        return heading.text() + "\n";
    }
}
