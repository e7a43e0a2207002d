package org.traugw.gateway.tools.importer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A block of a VTY file, such as {@code bts 0}, or the whole file. It also holds the commands of the blocks inside it: where
 * indentation does not count, a command of a BTS may well follow its last timeslot.
 */
final class VtyNode {
    private final String kind;
    private final VtyCommand header;
    private final List<VtyCommand> commands = new ArrayList<>();
    private final List<VtyCommand> ownCommands = new ArrayList<>();
    private final Map<String, VtyNode> children = new LinkedHashMap<>();

    /** The header is the line that opens the block, without its keyword. */
    VtyNode(String kind, VtyCommand header) {
        this.kind = kind;
        this.header = header;
    }

    String kind() {
        return kind;
    }

    VtyCommand header() {
        return header;
    }

    /** Returns a block inside this one. One that is opened a second time is continued, as in the VTY. */
    VtyNode open(String kind, VtyCommand header) {
        List<String> name = header.words().stream()
                .limit(2)
                .map(word -> word.replaceFirst("^0+(?=\\d+$)", ""))
                .toList();
        return children.computeIfAbsent(kind + name, unused -> new VtyNode(kind, header));
    }

    void add(VtyCommand command, boolean own) {
        commands.add(command);
        if (own) {
            ownCommands.add(command);
        }
    }

    List<VtyNode> children(String kind) {
        return children.values().stream()
                .filter(child -> child.kind.equals(kind))
                .toList();
    }

    /** Returns each command that starts with the keywords, without them. */
    List<VtyCommand> all(String keywords) {
        List<String> words = List.of(keywords.split(" ", -1));
        return commands.stream()
                .filter(command -> command.startsWith(words))
                .map(command -> command.skip(words.size()))
                .toList();
    }

    /** Returns the setting that is in force, without its keywords: the last, unless {@code no} takes it back. */
    Optional<VtyCommand> setting(String keywords) {
        return last(commands, keywords);
    }

    /** As {@link #setting}, for keywords that the blocks inside this one have too. */
    Optional<VtyCommand> ownSetting(String keywords) {
        return last(ownCommands, keywords);
    }

    private static Optional<VtyCommand> last(List<VtyCommand> commands, String keywords) {
        List<String> words = List.of(keywords.split(" ", -1));
        for (int i = commands.size() - 1; i >= 0; i--) {
            VtyCommand command = commands.get(i);
            if (command.startsWith(words)) {
                return Optional.of(command.skip(words.size()));
            }
            if (command.is(0, "no") && command.skip(1).startsWith(words)) {
                break;
            }
        }
        return Optional.empty();
    }
}
