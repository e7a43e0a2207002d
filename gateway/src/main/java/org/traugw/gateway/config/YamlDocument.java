package org.traugw.gateway.config;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.traugw.gateway.config.Element.Member;
import org.traugw.gateway.text.Names;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads YAML, with its aliases and merge keys resolved and its scalars left as they were typed. */
final class YamlDocument {
    private static final String MERGE = "<<";

    /** What an anchor stands for, and about how many characters it would take to write that out. */
    private record Anchored(Element element, long size) {}

    /** Notes the lines that the composer forgets. */
    private static final class Events extends ParserImpl {
        final Queue<Integer> aliasLines = new ArrayDeque<>();
        int line = 1;

        Events(String text, LoaderOptions options) {
            super(new StreamReader(text), options);
        }

        @Override
        public Event getEvent() {
            Event event = super.getEvent();
            line = event.getStartMark().getLine() + 1;
            if (event instanceof AliasEvent) {
                aliasLines.add(line);
            }
            return event;
        }
    }

    private final Events events;
    private final int maxCharacters;
    private final Problems problems;
    private final Set<Node> begun = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<Node, Anchored> anchored = new IdentityHashMap<>();
    private long size;

    private YamlDocument(Events events, int maxCharacters, Problems problems) {
        this.events = events;
        this.maxCharacters = maxCharacters;
        this.problems = problems;
    }

    /** Reads a text that must stay within a limit even with its aliases written out. */
    static Element read(String text, int maxCharacters, Problems problems) {
        LoaderOptions options = new LoaderOptions();
        // Their number says little: hundreds are harmless, while thirty can stand for a billion values.
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        Events events = new Events(text, options);
        try {
            Composer composer = new Composer(events, new Resolver(), options);
            Element document = composer.checkNode()
                    ? new YamlDocument(events, maxCharacters, problems)
                            .member(composer.getNode())
                            .value()
                    : new Element.Empty(1);
            while (composer.checkNode()) {
                Node further = composer.getNode();
                if (!further.getTag().equals(Tag.NULL)) {
                    problems.add(line(further), "", "a second document starts here; a file holds only one");
                }
            }
            return document;
        } catch (YAMLException | NumberFormatException e) {
            throw SyntaxErrors.ofYaml(e, text, events.line);
        }
    }

    /** Nodes are visited in the order of the text, so each one that comes again is the next alias. */
    private Member member(Node node) {
        if (node.getAnchor() != null && !begun.add(node)) {
            return alias(node);
        }
        long before = size++;
        Element element = element(node);
        if (node.getAnchor() != null) {
            anchored.put(node, new Anchored(element, size - before));
        }
        return new Member(line(node), element);
    }

    private Member alias(Node node) {
        int line = events.aliasLines.remove();
        String name = Names.quote("*" + node.getAnchor());
        Anchored target = anchored.get(node);
        if (target == null) {
            throw Problems.fatal(line, "the alias " + name + " is inside its own anchor, so it would " + outgrow());
        }
        size += target.size;
        if (size > maxCharacters) {
            throw Problems.fatal(line, "the aliases up to " + name + " " + outgrow());
        }
        return new Member(line, target.element);
    }

    private String outgrow() {
        return "expand the file beyond the limit of " + (maxCharacters >> 20) + " MiB";
    }

    private Element element(Node node) {
        if (!node.getTag().startsWith(Tag.PREFIX)) {
            throw Problems.fatal(
                    line(node),
                    "the tag " + Names.quote(node.getTag().getValue())
                            + " means nothing here; a value that starts with '!' needs quotes");
        }
        if (node instanceof MappingNode mapping) {
            return mapping(mapping);
        }
        if (node instanceof SequenceNode sequence) {
            List<Member> members = new ArrayList<>();
            sequence.getValue().forEach(entry -> members.add(member(entry)));
            return new Element.Sequence(line(node), members);
        }
        String text = ((ScalarNode) node).getValue();
        size += text.length();
        return node.getTag().equals(Tag.NULL) ? new Element.Empty(line(node)) : new Element.Scalar(line(node), text);
    }

    private Element mapping(MappingNode node) {
        Map<String, Member> members = new LinkedHashMap<>();
        boolean merges = false;
        for (NodeTuple pair : node.getValue()) {
            int line = member(pair.getKeyNode()).line();
            if (!(pair.getKeyNode() instanceof ScalarNode key)) {
                throw Problems.fatal(line, "a key must be a name; a value that starts with '{' or '[' needs quotes");
            }
            merges |= key.getTag().equals(Tag.MERGE);
            problems.putOnce(
                    members,
                    key.getValue(),
                    new Member(line, member(pair.getValueNode()).value()));
        }
        Member merge = merges ? members.remove(MERGE) : null;
        if (merge != null) {
            // The mapping's own keys win, and then those of the earlier sources.
            for (Member source : merge.value() instanceof Element.Sequence list ? list.members() : List.of(merge)) {
                if (!(source.value() instanceof Element.Mapping mapping)) {
                    throw Problems.fatal(
                            source.line(), MERGE + ": expected an alias of keys and values, or a list of such aliases");
                }
                mapping.members().forEach(members::putIfAbsent);
            }
        }
        return new Element.Mapping(line(node), members);
    }

    private static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
