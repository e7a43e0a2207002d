package org.traugw.gateway.cli.packaging;

import static java.util.stream.Collectors.joining;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command's manual page, in the macros of man(7). picocli's own generator would need Asciidoctor, and with it JRuby. */
record ManPage(CommandSpec command) {
    /** Returns the pages of a command and of all those below it. */
    static List<ManPage> ofTree(CommandLine top) {
        return Stream.concat(
                        Stream.of(new ManPage(top.getCommandSpec())),
                        top.getSubcommands().values().stream().flatMap(each -> ofTree(each).stream()))
                .toList();
    }

    String name() {
        return command.qualifiedName("-");
    }

    String roff(String version, LocalDate date) {
        return ".TH %s 1 %s \"traugw %s\"\n.nh\n.ad l\n".formatted(name().toUpperCase(Locale.ROOT), date, version)
                + section("NAME", escape(name() + " - " + summary()) + "\n")
                + section("SYNOPSIS", escape(synopsis()) + "\n")
                + section("DESCRIPTION", escape(description()) + "\n")
                + section("ARGUMENTS", entries(command.positionalParameters()))
                + section("OPTIONS", entries(command.options()))
                + section("COMMANDS", commands())
                + section("EXIT STATUS", "0 when it is done, 1 when it failed while running, 2 for bad input.\n")
                + section("SEE ALSO", seeAlso());
    }

    private String description() {
        return sentences(command.usageMessage().description());
    }

    private String summary() {
        return description().replaceFirst("\\.( .*)?$", "");
    }

    private String synopsis() {
        return new Help(command, Help.defaultColorScheme(Help.Ansi.OFF))
                .synopsis(0)
                .strip()
                .replaceAll("\\s+", " ");
    }

    private static String entries(List<? extends ArgSpec> arguments) {
        return arguments.stream()
                .filter(argument -> !argument.hidden())
                .map(argument -> entry(label(argument), sentences(argument.description())))
                .collect(joining());
    }

    private static String label(ArgSpec argument) {
        String value = "\\fI" + escape(argument.paramLabel()) + "\\fR";
        if (argument instanceof OptionSpec option) {
            String names = bold(String.join(", ", option.names()));
            return option.arity().max() == 0 ? names : names + "=" + value;
        }
        return value;
    }

    private String commands() {
        return command.subcommands().values().stream()
                .map(each -> new ManPage(each.getCommandSpec()))
                .map(page -> entry(bold(page.name()) + "(1)", page.summary() + "."))
                .collect(joining());
    }

    private String seeAlso() {
        CommandSpec parent = command.parent();
        return (parent == null ? "" : bold(new ManPage(parent).name()) + "(1).\n")
                + "The manual is in \\fI/usr/share/traugw/docs\\fR, or in the archive's \\fIdocs\\fR.\n";
    }

    private static String sentences(String[] lines) {
        return String.join(" ", lines).replaceAll("\\s+", " ");
    }

    private static String section(String title, String body) {
        return body.isEmpty() ? "" : ".SH " + title + "\n" + body;
    }

    private static String entry(String label, String text) {
        return ".TP\n" + label + "\n" + escape(text) + "\n";
    }

    private static String bold(String text) {
        return "\\fB" + escape(text) + "\\fR";
    }

    /** Keeps roff from taking text for a request, and from setting what users type as hyphens and curly quotes. */
    private static String escape(String text) {
        String escaped = text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
        return escaped.startsWith(".") ? "\\&" + escaped : escaped;
    }
}
