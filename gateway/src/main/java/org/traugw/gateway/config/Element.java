package org.traugw.gateway.config;

import java.util.List;
import java.util.Map;

/** A part of a YAML or JSON document as it was typed. Aliases share one instance, so its identity tells a repetition. */
sealed interface Element {
    /** Returns where it starts, counted from 1. */
    int line();

    /** A single value. It has no type, since only its key can tell whether {@code 0042} is a number or a name. */
    record Scalar(int line, String text) implements Element {}

    /** A null, or a value that was left out. */
    record Empty(int line) implements Element {}

    record Sequence(int line, List<Member> members) implements Element {}

    record Mapping(int line, Map<String, Member> members) implements Element {}

    /** An element with the line of its key or list entry, which for an alias is not the element's own. */
    record Member(int line, Element value) {}
}
