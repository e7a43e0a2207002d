package org.traugw.gateway.tools.importer;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/**
 * One line of a VTY file. A value that cannot be read throws an {@link InputException} that names the line.
 *
 * @param place the file and the line, as messages name them
 * @param text the whole line, with single spaces between its words
 * @param words those that are left after the keywords by which it was found, up to any comment
 */
record VtyCommand(String place, String text, List<String> words) {
    /** A DOS end-of-file mark, and the byte-order mark of a file that was joined on, count as space. */
    private static final Pattern SPACE = Pattern.compile("[\\h\\s\\x1a\\x{feff}]+");

    private static final Pattern COMMENT = Pattern.compile("(^| )[!#].*", Pattern.DOTALL);

    static VtyCommand parse(String place, String line) {
        String text = SPACE.matcher(line).replaceAll(" ").strip();
        String command = COMMENT.matcher(text).replaceFirst("");
        return new VtyCommand(place, text, command.isEmpty() ? List.of() : List.of(command.split(" ", -1)));
    }

    boolean startsWith(List<String> keywords) {
        for (int i = 0; i < keywords.size(); i++) {
            if (!is(i, keywords.get(i))) {
                return false;
            }
        }
        return true;
    }

    boolean is(int index, String keyword) {
        return index < words.size() && words.get(index).equalsIgnoreCase(keyword);
    }

    VtyCommand skip(int count) {
        return new VtyCommand(place, text, words.subList(count, words.size()));
    }

    String word(int index) {
        if (index >= words.size()) {
            throw error("a value is missing");
        }
        return words.get(index);
    }

    String keyword(int index) {
        return word(index).toLowerCase(Locale.ROOT);
    }

    /** Returns the line's end from a word on. In a name, ! and # start no comment. */
    String freeText(int from) {
        String[] parts = text.split(" ", from + 1);
        return parts.length > from ? parts[from] : "";
    }

    int number(int index, int min, int max) {
        return value(index, Values.integer(min, max));
    }

    String choice(int index, String... choices) {
        return value(index, Values.choice(choices));
    }

    /** As in the Osmocom programs, a host name will not do. */
    InetAddress address(int index) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(word(index));
        if (address == null) {
            throw error(Names.quote(word(index)) + " is not an IP address");
        }
        return address;
    }

    InputException error(String cause) {
        return new InputException(place + ": " + Names.quote(text) + ": " + cause);
    }

    <T> T value(int index, Function<String, T> parser) {
        try {
            return parser.apply(word(index));
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }
}
