package org.traugw.gateway.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.tools.files.OutputFile;
import org.traugw.gateway.tools.inspect.Inspection;
import org.traugw.gateway.tools.inspect.LapdPcap;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "inspect", description = "Shows what a recording holds: its streams, sub-slots and TRAU frames.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class InspectCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Option(names = "--frames", description = "Lists every frame with its decoded fields, before the summary.")
    boolean frames;

    @Option(
            names = "--lapd",
            description =
                    "Lists the LAPD frames with their octets, which hold subscribers' identities and cipher keys.")
    boolean lapd;

    @Option(names = "--lapd-pcap", paramLabel = "OUT", description = "Writes the LAPD frames as a pcap for Wireshark.")
    @Nullable
    Path lapdFile;

    @Option(names = "--json", description = "Writes JSON.")
    boolean json;

    @Option(
            names = "--direction",
            paramLabel = "D",
            description = "Reads all frames as uplink or downlink, whatever they show.")
    @Nullable
    String direction;

    @Option(
            names = "--timeslots",
            paramLabel = "N",
            description = "How many timeslots CESoPSN packets carry. By default it is found out.")
    @Nullable
    Integer timeslots;

    @Parameters(
            paramLabel = "FILE",
            description = "Hex frames, a raw 64 kbit/s timeslot, pcap or pcapng, plain or gzip; - is standard input.")
    Path file;

    @Override
    public Integer call() throws IOException {
        if (timeslots != null && (timeslots < 1 || timeslots > Inspection.MAX_TIMESLOTS)) {
            throw new InputException("--timeslots: " + timeslots + " is not from 1 to " + Inspection.MAX_TIMESLOTS);
        }
        if (lapdFile == null) {
            inspect(null);
        } else {
            inspectAndExport(lapdFile);
        }
        return ExitCode.OK;
    }

    private void inspectAndExport(Path target) throws IOException {
        if (target.toString().equals("-")) {
            throw new InputException("--lapd-pcap: the report goes to standard output, so name a file");
        }
        if (Files.exists(target) && Files.exists(file) && Files.isSameFile(target, file)) {
            throw new InputException("--lapd-pcap " + target + ": this is the input");
        }
        try (OutputFile output = new OutputFile(target)) {
            LapdPcap pcap = new LapdPcap(output.stream());
            try (pcap) {
                inspect(pcap);
            }
            output.commit();
            main.warn(
                    target + ": "
                            + (pcap.frames() == 0
                                    ? "no LAPD frames found"
                                    : "LAPD frames written: " + pcap.frames()
                                            + "; they may hold identities and cipher keys; open it with 'wireshark -o lapd.use_gsm_sapi_values:TRUE'"));
        }
    }

    private void inspect(@Nullable LapdPcap pcap) throws IOException {
        Inspection.Options options = new Inspection.Options(statedDirection(), timeslots, frames, json, lapd, pcap);
        String name = Inputs.name(file);
        List<String> warnings;
        try (InputStream in = Inputs.open(file);
                OutputStream out = main.output()) {
            warnings = Inspection.run(in, name, options, out);
        }
        warnings.forEach(warning -> main.warn(name + ": " + warning));
    }

    private @Nullable Direction statedDirection() {
        if (direction == null) {
            return null;
        }
        try {
            return Direction.valueOf(
                    Names.choose(direction, new String[] {"uplink", "downlink"}).toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new InputException("--direction: " + e.getMessage(), e);
        }
    }
}
