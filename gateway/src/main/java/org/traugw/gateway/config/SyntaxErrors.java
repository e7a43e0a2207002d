package org.traugw.gateway.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.gateway.text.InputException;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.ReaderException;

/** Words the parsers' complaints for someone who has the file in an editor. */
final class SyntaxErrors {
    /** A control character, or a no-break space outside a comment, as text copied from a web page has. */
    private static final Pattern INVISIBLE = Pattern.compile("(?m)[\\p{Cntrl}&&[^\\t\\r\\n]]|^[^#\\r\\n]*?\\xa0");

    private static final Pattern KEY = Pattern.compile("([\\w-]{1,40}): ");

    private SyntaxErrors() {}

    static InputException ofJson(JsonProcessingException e, String text, int line) {
        String cause = String.valueOf(e.getOriginalMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst(": enable `.*", "")
                .replaceFirst("\\[Source: .*; line: (\\d+)[^\\]]*]", "line $1");
        return invisible(text).orElseGet(() -> Problems.fatal(line, cause));
    }

    /** Takes the line that the parser had reached, for the errors that name none. */
    static InputException ofYaml(RuntimeException e, String text, int reached) {
        return invisible(text).orElseGet(() -> {
            if (e instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
                return Problems.fatal(marked.getProblemMark().getLine() + 1, cause(marked, text));
            }
            if (e instanceof ReaderException unreadable) {
                return control(text, text.indexOf(unreadable.getCodePoint()));
            }
            return Problems.fatal(reached, String.valueOf(e.getMessage()));
        });
    }

    private static String cause(MarkedYAMLException e, String text) {
        Mark mark = e.getProblemMark();
        String line = text.lines().skip(mark.getLine()).findFirst().orElse("");
        int column = line.offsetByCodePoints(0, Math.min(mark.getColumn(), line.codePointCount(0, line.length())));
        if (line.startsWith("${", column - 1)) {
            String key = KEY.matcher(line.substring(0, column))
                    .results()
                    .reduce((earlier, later) -> later)
                    .map(found -> found.group())
                    .orElse("");
            return key + "inside braces or brackets, a value with ${...} needs quotes around it, as in \"${IP}:2427\"";
        }
        if (line.matches(".*: \\[[0-9a-fA-F:]+]:.*")) {
            return "an IPv6 address needs quotes around it";
        }
        if (line.startsWith("\t", column)) {
            return "has a tab, which YAML does not take here; type spaces";
        }
        if (line.startsWith("```")) {
            return "has the ``` of a Markdown page; remove the lines that start with it";
        }
        if (e.getProblem().startsWith("found undefined alias")) {
            return e.getProblem() + "; its anchor must come first, and a value that starts with '*' needs quotes";
        }
        // A bracket or quote that is left open is noticed only further down.
        Mark start = e.getContextMark();
        return start == null || e.getContext() == null || start.getLine() == mark.getLine()
                ? e.getProblem()
                : e.getProblem() + ", " + e.getContext() + " that starts on line " + (start.getLine() + 1);
    }

    /** The parsers name the wrong line for these. */
    private static Optional<InputException> invisible(String text) {
        Matcher invisible = INVISIBLE.matcher(text);
        if (!invisible.find()) {
            return Optional.empty();
        }
        int index = invisible.end() - 1;
        return Optional.of(
                text.charAt(index) == 0xa0
                        ? Problems.fatal(lineAt(text, index), "has a no-break space; type an ordinary one")
                        : control(text, index));
    }

    private static InputException control(String text, int index) {
        return Problems.fatal(
                lineAt(text, index),
                "has the control character U+%04X; is it text, in UTF-8 or UTF-16?".formatted(text.codePointAt(index)));
    }

    private static int lineAt(String text, int index) {
        return (int) text.substring(0, index + 1).lines().count();
    }
}
