package org.traugw.gateway.released;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.gateway.cli.Main;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Lists the commands of the program on the class path, with their flags and the values that those choose from. */
final class CommandNames {
    private static final Pattern CHOICES = Pattern.compile("is not one of ([^;\\n]+)");

    private CommandNames() {}

    static Set<String> read() {
        Set<String> names = new TreeSet<>();
        add("traugw", new CommandLine(root()).getCommandSpec(), names);
        return names;
    }

    /** Runs a command that is meant to be refused, and returns the message. */
    static String refusal(String... args) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Main.execute(new ByteArrayOutputStream(), err, args);
        return err.toString(StandardCharsets.UTF_8);
    }

    /** Returns the values that a refusal offers in place of a wrong one. */
    static List<String> choices(String refusal) {
        Matcher found = CHOICES.matcher(refusal);
        return found.find() ? List.of(found.group(1).strip().split(", ")) : List.of();
    }

    /** The constructor is private, and the jars of a past release cannot be changed. */
    private static Main root() {
        try {
            Constructor<Main> constructor = Main.class.getDeclaredConstructor(OutputStream.class, OutputStream.class);
            constructor.setAccessible(true);
            return constructor.newInstance(OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Main has another constructor", e);
        }
    }

    private static void add(String command, CommandSpec spec, Set<String> names) {
        names.add(command);
        List<PositionalParamSpec> arguments = spec.positionalParameters();
        long required = arguments.stream().filter(PositionalParamSpec::required).count();
        for (long count = required; count <= arguments.size(); count++) {
            names.add(command + " (arguments: " + count + ")");
        }
        for (OptionSpec option : spec.options()) {
            for (String name : option.names()) {
                String flag = command + " " + name;
                if (option.arity().min() == 0) {
                    names.add(flag);
                }
                if (option.arity().max() > 0) {
                    names.add(flag + " VALUE");
                    values(flag, option).forEach(value -> names.add(flag + " " + value));
                }
            }
        }
        spec.subcommands().forEach((name, sub) -> add(command + " " + name, sub.getCommandSpec(), names));
    }

    /** Offers a wrong value only where it is refused before the command does anything. */
    private static List<String> values(String flag, OptionSpec option) {
        if (flag.equals("traugw inspect --direction")) {
            return choices(refusal("inspect", "--direction", "?", "no-such-file"));
        }
        return option.auxiliaryTypes()[0].isEnum()
                ? choices(refusal((flag.substring("traugw ".length()) + " ?").split(" ", -1)))
                : List.of();
    }
}
