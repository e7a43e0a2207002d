package org.traugw.gateway.cli;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code traugw} command. */
@Command(
        name = "traugw",
        description = "An Abis-over-IP TRAU gateway.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.VersionProvider.class,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            LabCommand.class,
            RunCommand.class,
            CheckCommand.class,
            ImportCommand.class,
            BscLinkCommand.class,
            StatusCommand.class,
            CallsCommand.class,
            HistoryCommand.class,
            CaptureCommand.class,
            ReloadCommand.class,
            ConfigCommand.class,
            LineCommand.class,
            LogLevelCommand.class,
            LoadCommand.class,
            ConvertCommand.class,
            InspectCommand.class,
            HelpCommand.class
        })
public final class Main {
    private final OutputStream stdout;
    private final PrintWriter out;
    private final PrintWriter err;

    private Main(OutputStream stdout, OutputStream stderr) {
        this.stdout = stdout;
        out = new PrintWriter(stdout, true, StandardCharsets.UTF_8);
        err = new PrintWriter(stderr, true, StandardCharsets.UTF_8);
    }

    public static void main(String[] args) {
        // Left alone, JNA unpacks under the home folder, which may be noexec or missing.
        System.getProperties().putIfAbsent("jna.tmpdir", System.getProperty("java.io.tmpdir"));
        // Unconfigured, Logback prints debug lines to standard output, and reading a configuration wakes Netty.
        Logging.warningsOnly();
        System.exit(execute(new FileOutputStream(FileDescriptor.out), System.err, args));
    }

    /** Runs a command, and returns its exit status: 0 done, 1 failed while running, 2 bad arguments or input. */
    public static int execute(OutputStream stdout, OutputStream stderr, String... args) {
        Main main = new Main(stdout, stderr);
        return new CommandLine(main)
                .setOut(main.out)
                .setErr(main.err)
                .setExpandAtFiles(false)
                .registerConverter(Codec.class, converter(text -> Names.choose(text, Codec.values())))
                .registerConverter(PayloadFormat.class, converter(text -> Names.choose(text, PayloadFormat.values())))
                .registerConverter(Rate.class, converter(Main::rate))
                .setExecutionStrategy(Main::dispatch)
                .setParameterExceptionHandler((e, arguments) -> main.badArguments(e))
                .setExecutionExceptionHandler((e, command, parsed) -> main.failed(e))
                .execute(args);
    }

    /** Returns the commands and their options, for describing them. */
    public static CommandLine definitions() {
        return new CommandLine(new Main(OutputStream.nullOutputStream(), OutputStream.nullOutputStream()));
    }

    /** A command that only groups others prints its usage when it is given none. */
    private static int dispatch(ParseResult parsed) {
        Integer helped = CommandLine.executeHelpRequest(parsed);
        if (helped != null) {
            return helped;
        }
        List<CommandLine> commands = parsed.asCommandLineList();
        CommandLine last = commands.get(commands.size() - 1);
        if (last.getSubcommands().isEmpty()) {
            return new CommandLine.RunLast().execute(parsed);
        }
        last.usage(last.getOut());
        return ExitCode.USAGE;
    }

    /** Returns standard output for text, flushed line by line. */
    PrintWriter out() {
        return out;
    }

    /** Returns standard output for bulk data. Closing it flushes. */
    OutputStream output() {
        return new BufferedOutputStream(stdout, 1 << 16) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }

    void warn(String message) {
        err.println("traugw: " + message);
    }

    private int badArguments(ParameterException e) {
        warn(String.valueOf(e.getMessage()));
        if (!UnmatchedArgumentException.printSuggestions(e, err)) {
            err.println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private int failed(Exception e) {
        Throwable cause = e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e;
        boolean expected = cause instanceof InputException || cause instanceof IOException;
        String message = expected && cause != null ? String.valueOf(cause.getMessage()) : "internal error: " + e;
        // A reader such as 'head' has seen enough.
        if (!message.equals("Broken pipe")) {
            warn(message);
        }
        return cause instanceof InputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    private static Rate rate(String text) {
        return Names.choose(text, new Integer[] {16, 8}) == 16 ? Rate.KBIT_16 : Rate.KBIT_8;
    }

    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    /** The rates as users write them, for completion. */
    static final class Rates implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("16", "8").iterator();
        }
    }

    static final class VersionProvider implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"traugw " + Version.NUMBER};
        }
    }
}
