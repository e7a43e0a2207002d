package org.traugw.gateway.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of Markdown in the checkout. */
record Page(Path file, String text) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```([^\n]*)\n(.*?)^```$");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");
    private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");

    static Page of(Path file) throws IOException {
        return new Page(file, Files.readString(file));
    }

    /** Returns the pages under {@code docs}. */
    static List<Page> manual() throws IOException {
        List<Page> pages = new ArrayList<>();
        try (Stream<Path> files = Files.list(Project.ROOT.resolve("docs"))) {
            for (Path file :
                    files.filter(f -> f.toString().endsWith(".md")).sorted().toList()) {
                pages.add(of(file));
            }
        }
        return pages;
    }

    /** Returns the fenced blocks that have this text after their opening fence. */
    Stream<String> blocks(String kind) {
        return BLOCK.matcher(text)
                .results()
                .filter(block -> block.group(1).equals(kind))
                .map(block -> block.group(2));
    }

    /** Returns the targets of the links that stay within the checkout. */
    List<String> links() {
        return inProse(LINK).filter(target -> !target.contains("://")).toList();
    }

    /** Returns the headings' anchors, as GitHub makes them. */
    List<String> anchors() {
        return inProse(HEADING)
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private Stream<String> inProse(Pattern pattern) {
        return pattern.matcher(BLOCK.matcher(text).replaceAll("")).results().map(match -> match.group(1));
    }

    @Override
    public String toString() {
        return Project.ROOT.relativize(file).toString();
    }
}
