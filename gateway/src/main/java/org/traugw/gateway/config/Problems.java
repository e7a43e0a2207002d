package org.traugw.gateway.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/** The errors found in one document. */
final class Problems {
    private static final int LIMIT = 50;

    private record Problem(int line, String text) {}

    private final boolean inFile;
    private final List<Problem> found = new ArrayList<>();
    private final IdentityHashMap<Object, Set<String>> causes = new IdentityHashMap<>();

    private Problems(boolean inFile) {
        this.inFile = inFile;
    }

    /** Gathers errors, so that one round of editing can mend them all. */
    static Problems ofFile() {
        return new Problems(true);
    }

    /** Throws the first error at once and without a line, since a program wrote the body and waits for the answer. */
    static Problems ofRequest() {
        return new Problems(false);
    }

    /** Words an error that leaves the rest of a file unreadable. */
    static InputException fatal(int line, String cause) {
        return new InputException(describe(line, cause));
    }

    /** Tells whether a cause is new for the thing that it stems from, which many entries may share. */
    boolean isNew(Object origin, String cause) {
        return causes.computeIfAbsent(origin, unused -> new HashSet<>()).add(cause);
    }

    void add(int line, String place, String cause) {
        String text = place.isEmpty() ? cause : place + ": " + cause;
        if (!inFile) {
            throw new InputException(text);
        }
        if (found.size() == LIMIT) {
            // To read on could cost a name server's timeout for each further entry.
            throw new InputException(listing() + "\nhas more errors than these " + LIMIT);
        }
        found.add(new Problem(line, text));
    }

    /** Gives a mapping a key, unless that would hide one of two values. */
    void putOnce(Map<String, Element.Member> members, String key, Element.Member member) {
        Element.Member earlier = members.putIfAbsent(key, member);
        if (earlier != null) {
            add(member.line(), "", "Duplicate field " + Names.quote(key) + ", first given on line " + earlier.line());
        }
    }

    /** Throws all errors as one, with a line of text for each. */
    void throwIfAny() {
        if (!found.isEmpty()) {
            throw new InputException(listing());
        }
    }

    private String listing() {
        return found.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .map(problem -> describe(problem.line, problem.text))
                .collect(Collectors.joining("\n"));
    }

    /** The parsers' messages quote the file, and could otherwise break the line or steer a terminal. */
    private static String describe(int line, String text) {
        return "line " + line + ": " + Names.printable(text);
    }
}
