package org.traugw.gateway.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Element.Member;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;

/**
 * A mapping in a YAML or JSON document, which knows its place there and names it in every error.
 *
 * <p>In a request's body the first error is thrown. In a file it is noted, the key reads as absent, and the reading goes
 * on. A check that rests on other keys therefore asks {@link #isSound} first, or it would only repeat their errors.
 */
public final class Section {
    private final Map<String, Member> members;
    private final int line;
    private final String path;
    private final Problems problems;
    private final UnaryOperator<String> substitution;
    private final Set<String> faulty = new HashSet<>();

    private Section(
            Member self, String path, List<String> keys, Problems problems, UnaryOperator<String> substitution) {
        this.line = self.line();
        this.path = path;
        this.problems = problems;
        this.substitution = substitution;
        if (self.value() instanceof Element.Mapping mapping) {
            members = mapping.members();
            refuseUnknown(keys);
        } else {
            members = Map.of();
            faulty.addAll(keys);
            addOnce(self.value(), line, path, "expected keys and values, with the keys " + String.join(", ", keys));
        }
    }

    /** Returns the top of a request's body, which may have only these keys. */
    public static Section root(JsonNode node, String... keys) {
        Problems problems = Problems.ofRequest();
        return root(JsonDocument.of(node, problems), problems, UnaryOperator.identity(), keys);
    }

    static Section root(Element document, Problems problems, UnaryOperator<String> substitution, String... keys) {
        return new Section(new Member(document.line(), document), "", List.of(keys), problems, substitution);
    }

    /** Tells whether a key is there, even with no value. */
    public boolean mentions(String key) {
        return members.containsKey(key);
    }

    public boolean has(String key) {
        return given(key) != null;
    }

    /** Tells whether these keys have had no error so far. */
    boolean isSound(String... keys) {
        return Arrays.stream(keys).noneMatch(faulty::contains);
    }

    /** Returns a nested section, which is empty if it is absent. */
    Section section(String key, String... keys) {
        Member member = given(key);
        Element value = member == null ? new Element.Mapping(line, Map.of()) : member.value();
        Section section =
                new Section(new Member(lineOf(key), value), place(key), List.of(keys), problems, substitution);
        if (!isSound(key)) {
            section.faulty.addAll(List.of(keys));
        }
        return section;
    }

    List<Section> sections(String key, String... keys) {
        List<Section> sections = new ArrayList<>();
        Member member = given(key);
        if (member != null && member.value() instanceof Element.Sequence list) {
            for (Member entry : list.members()) {
                String place = place(key) + "[" + sections.size() + "]";
                sections.add(new Section(entry, place, List.of(keys), problems, substitution));
            }
        } else if (member != null) {
            report(key, "expected a list; start each entry with '- '");
        }
        return sections;
    }

    /** Reads a single value with a parser that explains itself in an {@link IllegalArgumentException}. */
    public <T> Optional<T> optional(String key, Function<String, T> parser) {
        Member member = given(key);
        return member != null && isSound(key) ? parse(key, member.value(), parser) : Optional.empty();
    }

    /** Reads a value that a request's body must have. */
    public <T> T required(String key, Function<String, T> parser) {
        return optional(key, parser).orElseThrow(() -> error(key, "is required"));
    }

    /** Reads a value that a file must have. After an error, the stand-in lets the reading go on. */
    <T> T required(String key, Function<String, T> parser, T standIn) {
        require(key);
        return optional(key, parser).orElse(standIn);
    }

    void require(String key) {
        if (!has(key)) {
            report(key, "is required");
        }
    }

    /** Reads a list, or a single value as a list of one. An absent one is empty. */
    public <T> List<T> list(String key, Function<String, T> parser) {
        List<T> values = new ArrayList<>();
        Member member = given(key);
        if (member != null && isSound(key)) {
            for (Member entry : member.value() instanceof Element.Sequence list ? list.members() : List.of(member)) {
                parse(key, entry.value(), parser).ifPresent(values::add);
            }
        }
        return isSound(key) ? List.copyOf(values) : List.of();
    }

    public int integer(String key, int min, int max, int otherwise) {
        return optional(key, Values.integer(min, max)).orElse(otherwise);
    }

    public boolean flag(String key, boolean otherwise) {
        return optional(key, text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on" -> true;
                    case "false", "no", "off" -> false;
                    default -> throw new IllegalArgumentException("expected true or false, not " + Names.quote(text));
                })
                .orElse(otherwise);
    }

    /** Refuses keys that would have no effect. */
    public void forbid(String why, String... keys) {
        for (String key : keys) {
            if (has(key)) {
                report(key, why);
            }
        }
    }

    /** Notes an error in a key, unless it has one already. */
    void report(String key, String cause) {
        if (faulty.add(key)) {
            Member member = members.get(key);
            if (member == null) {
                problems.add(line, place(key), cause);
            } else {
                addOnce(member, lineOf(key), place(key), cause);
            }
        }
    }

    /** Notes that a value, sound in itself, does not go with another entry. Each entry that shares it needs mending. */
    void reportConflict(String key, String cause) {
        problems.add(lineOf(key), place(key), cause);
    }

    /** Words an error in a request's body. */
    public InputException error(String key, String cause) {
        return new InputException(place(key) + ": " + cause);
    }

    private void refuseUnknown(List<String> keys) {
        members.forEach((key, member) -> {
            if (!keys.contains(key)) {
                Optional<String> meant = Names.nearest(key, keys);
                // The key that was meant is missing only because of this slip.
                meant.filter(name -> !members.containsKey(name)).ifPresent(faulty::add);
                String help = meant.map(name -> "did you mean '" + name + "'?")
                        .orElse("the keys here are " + String.join(", ", keys));
                addOnce(member, member.line(), path, "unknown key " + Names.quote(key) + "; " + help);
            }
        });
    }

    private <T> Optional<T> parse(String key, Element value, Function<String, T> parser) {
        try {
            if (!(value instanceof Element.Scalar scalar)) {
                throw new IllegalArgumentException("expected a single value");
            }
            return Optional.of(parser.apply(substitution.apply(scalar.text()).strip()));
        } catch (IllegalArgumentException e) {
            addOnce(value, value.line(), place(key), String.valueOf(e.getMessage()));
        } catch (InputException e) {
            // A variable that is not set is one error, however many values use it.
            addOnce(substitution, value.line(), place(key), String.valueOf(e.getMessage()));
        }
        faulty.add(key);
        return Optional.empty();
    }

    private void addOnce(Object origin, int at, String place, String cause) {
        if (problems.isNew(origin, cause)) {
            problems.add(at, place, cause);
        }
    }

    private @Nullable Member given(String key) {
        Member member = members.get(key);
        return member == null || member.value() instanceof Element.Empty ? null : member;
    }

    /** A key that an alias brought stands further up, in another entry, so this entry's own line is the one to name. */
    private int lineOf(String key) {
        Member member = members.get(key);
        return member == null ? line : Math.max(line, member.line());
    }

    private String place(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }
}
