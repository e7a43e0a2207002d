package org.traugw.gateway.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names that users type, and help when they mistype them. */
public final class Names {
    private static final int QUOTED = 60;
    private static final Pattern CONTROL = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

    private Names() {}

    /**
     * Finds the value whose {@code toString} is the text, in any letter case.
     *
     * @throws IllegalArgumentException with the choices, if there is none
     */
    public static <T> T choose(String text, T[] values) {
        for (T value : values) {
            if (value.toString().equalsIgnoreCase(text)) {
                return value;
            }
        }
        List<String> names = Arrays.stream(values).map(Object::toString).toList();
        throw new IllegalArgumentException(quote(text) + " is not one of " + String.join(", ", names)
                + nearest(text, names)
                        .map(name -> "; did you mean '" + name + "'?")
                        .orElse(""));
    }

    /** Returns the name that a text is most likely a slip for. */
    public static Optional<String> nearest(String text, Collection<String> names) {
        String lower = text.substring(0, Math.min(text.length(), QUOTED)).toLowerCase(Locale.ROOT);
        return names.stream()
                .min(Comparator.comparingInt(name -> distance(lower, name)))
                .filter(name -> distance(lower, name) <= Math.max(2, name.length() / 2));
    }

    /** Returns foreign text fit for one line of a message or a log: short, in quotes, and without control characters. */
    public static String quote(String text) {
        String shown = text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text;
        return "'" + printable(shown) + "'";
    }

    /** Returns foreign text with a question mark for each control character, which a terminal would obey. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll("?");
    }

    /** Returns all of a foreign text as one line, from which it can be read back. */
    public static String escape(String text) {
        return escapeControls(text.replace("\\", "\\\\"));
    }

    /** Writes each control character as a string literal would. */
    public static String escapeControls(String text) {
        return CONTROL.matcher(text)
                .replaceAll(control -> Matcher.quoteReplacement(
                        switch (control.group()) {
                            case "\r" -> "\\r";
                            case "\n" -> "\\n";
                            case "\t" -> "\\t";
                            default -> String.format("\\u%04x", control.group().codePointAt(0));
                        }));
    }

    /** Returns an enum constant's name as labels and JSON have it. */
    public static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    public static List<String> labels(Enum<?>[] values) {
        return Arrays.stream(values).map(Names::label).toList();
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        Arrays.setAll(row, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
