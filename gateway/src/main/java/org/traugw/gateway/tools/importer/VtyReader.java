package org.traugw.gateway.tools.importer;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/**
 * Reads the configuration file of an Osmocom program into its blocks. They are known by their keywords alone, so that any
 * indentation will do, and a command that we do not know does no harm.
 */
final class VtyReader {
    private static final int MAX_CHARACTERS = 16 << 20;
    private static final int MAX_LINES = 500_000;
    private static final String FILE = "file";

    /** The command that opens a kind of block, and the kinds that may hold it. */
    private record Block(String kind, Pattern opener, List<String> parents) {
        Block(String kind, String opener, String... parents) {
            this(kind, Pattern.compile(opener, Pattern.CASE_INSENSITIVE), List.of(parents));
        }
    }

    /** {@code bts} and {@code mgw} are really inside {@code network}, which has nothing else for us. */
    private static final List<Block> BLOCKS = List.of(
            new Block("bts", "bts( \\S+)?", FILE),
            new Block("trx", "trx( \\S+)?", "bts"),
            new Block("timeslot", "timeslot( \\S+)?", "trx"),
            new Block("mgw", "mgw \\d+", FILE),
            new Block("msc", "msc( \\d+)?", FILE),
            new Block("mgcp", "mgcp", FILE),
            new Block("trunk", "trunk \\S+", "mgcp"),
            new Block("e1d", "e1d", FILE),
            new Block("interface", "interface \\d+ .+", "e1d"),
            new Block("octoi-server", "octoi-server( .+)?", FILE),
            new Block("octoi-client", "octoi-client( .+)?", FILE),
            new Block("account", "account( .+)?", "octoi-server", "octoi-client"),
            // These only end the block before them, which must not get their 'remote-ip' or 'description'.
            new Block(
                    "other",
                    "network|e1_input|bsc|cbc|smlc|ctrl|cpu-sched|line vty|(log|stats reporter|cs7 instance) .+",
                    FILE));

    /** The open blocks, from the file inward. */
    private final List<VtyNode> path = new ArrayList<>();

    private VtyReader(VtyNode file) {
        path.add(file);
    }

    /** Returns the whole file as one block, whose header's place is the file's name. */
    static VtyNode read(Path file) {
        String name = Inputs.name(file);
        List<String> lines = text(file).lines().limit(MAX_LINES + 1).toList();
        if (lines.size() > MAX_LINES) {
            throw new InputException(name + ": has more than the limit of " + MAX_LINES + " lines");
        }
        VtyNode root = new VtyNode(FILE, VtyCommand.parse(name, ""));
        VtyReader reader = new VtyReader(root);
        for (int i = 0; i < lines.size(); i++) {
            VtyCommand command = VtyCommand.parse(name + ": line " + (i + 1), lines.get(i));
            if (!command.words().isEmpty()) {
                reader.take(command);
            }
        }
        return root;
    }

    private static String text(Path file) {
        StringBuilder text = new StringBuilder();
        try (InputStream in = Inputs.open(file)) {
            Reader reader = Inputs.text(in);
            char[] chunk = new char[8192];
            for (int count; (count = reader.read(chunk)) >= 0; ) {
                if (text.append(chunk, 0, count).length() > MAX_CHARACTERS) {
                    throw new InputException(
                            Inputs.name(file) + ": larger than the limit of " + (MAX_CHARACTERS >> 20) + " MiB");
                }
            }
        } catch (IOException e) {
            throw Inputs.failure(file, e);
        }
        return text.toString();
    }

    private void take(VtyCommand command) {
        String words = String.join(" ", command.words());
        Optional<Block> opened = BLOCKS.stream()
                .filter(block -> block.opener.matcher(words).matches())
                .findFirst();
        if (opened.isPresent()) {
            open(opened.get(), command);
        } else {
            for (int i = 0; i < path.size(); i++) {
                path.get(i).add(command, i == path.size() - 1);
            }
        }
    }

    private void open(Block block, VtyCommand command) {
        while (!block.parents.contains(innermost().kind())) {
            path.remove(path.size() - 1);
            if (path.isEmpty()) {
                throw command.error("is outside any '" + String.join("' or '", block.parents) + "'");
            }
        }
        path.add(innermost().open(block.kind, command.skip(1)));
    }

    private VtyNode innermost() {
        return path.get(path.size() - 1);
    }
}
