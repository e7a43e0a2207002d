package org.traugw.gateway.tools.importer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.traugw.gateway.text.Names;

/** The YAML that is being written, and the warnings. Text from the files stays text in both. */
final class Draft {
    private static final int WIDTH = 116;
    private static final Pattern PLAIN = Pattern.compile(
            "(?!(null|true|false|yes|no|on|off)$)[a-z][\\w-]*|\\d+(\\.\\d+){3}(:\\d+)?", Pattern.CASE_INSENSITIVE);

    private final StringBuilder yaml = new StringBuilder();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<String> comments = new ArrayList<>();

    /** Returns a text as a YAML value. It must have no control characters. */
    static String value(String text) {
        return PLAIN.matcher(text).matches()
                ? text
                : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    static String list(Collection<?> values) {
        return values.stream().map(Object::toString).collect(Collectors.joining(", ", "[", "]"));
    }

    /** Returns a text, or throws {@link IllegalArgumentException} if it would not be read back as it is written. */
    static String literal(String text) {
        if (text.contains("${")) {
            throw new IllegalArgumentException("the gateway would take '${' for the start of a variable");
        }
        return text;
    }

    /** Adds a line, below the comments that wait for it and at its indentation. */
    void line(String text) {
        flush(" ".repeat(text.length() - text.stripLeading().length()));
        yaml.append(text).append('\n');
    }

    /** Says something about the next line. */
    void comment(String text) {
        StringBuilder line = new StringBuilder();
        for (String word : text.split(" ", -1)) {
            if (!line.isEmpty() && line.length() + word.length() > WIDTH) {
                comments.add(line.toString());
                line.setLength(0);
            }
            line.append(line.isEmpty() ? "" : " ").append(word);
        }
        comments.add(line.toString());
    }

    /** Adds a comment that is meant to be copied, and so is not folded. */
    void example(String text) {
        comments.add("  " + text);
    }

    void warn(String warning) {
        warnings.add(Names.escapeControls(warning));
    }

    void warn(VtyCommand where, String warning) {
        warn(where.place() + ": " + warning);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    String text() {
        flush("");
        return yaml.toString();
    }

    private void flush(String indentation) {
        for (String comment : comments) {
            yaml.append((indentation + "# " + Names.escapeControls(comment)).stripTrailing())
                    .append('\n');
        }
        comments.clear();
    }
}
