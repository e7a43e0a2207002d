package org.traugw.gateway.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.tools.convert.CaptureConversion;
import org.traugw.gateway.tools.convert.DataStream;
import org.traugw.gateway.tools.convert.DownlinkConversion;
import org.traugw.gateway.tools.convert.FrameConversion;
import org.traugw.gateway.tools.convert.Output;
import org.traugw.gateway.tools.convert.TrackChoice;
import org.traugw.gateway.tools.convert.TrafficWriter;
import org.traugw.gateway.tools.files.HexReader;
import org.traugw.gateway.tools.files.OutputFile;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.files.WavReader;
import org.traugw.gateway.tools.files.WavWriter;
import org.traugw.gateway.wire.pcap.CaptureReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "convert", description = "Converts TRAU frames to RTP payloads or back, and captures to sound.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ConvertCommand {
    @ParentCommand
    private Main main;

    static final class Common {
        @Option(names = "--codec", paramLabel = "C", description = "One of ${COMPLETION-CANDIDATES}.")
        @Nullable
        Codec codec;

        @Option(
                names = "--rate",
                paramLabel = "R",
                completionCandidates = Main.Rates.class,
                description = "The sub-slot's kbit/s: 16 (default) or 8. In a capture it is found out.")
        @Nullable
        Rate rate;

        @Option(names = "--payload", paramLabel = "P", description = "One of ${COMPLETION-CANDIDATES}.")
        PayloadFormat payload = PayloadFormat.STANDARD;

        @Option(names = "--redundancy", paramLabel = "N", description = "Of data: the RFC 2198 level, 2 or 3.")
        int redundancy = 1;

        @Option(names = "--subcircuit", paramLabel = "N", description = "Of HSCSD: the channel's place, 0 to 3.")
        int subcircuit;

        @Option(
                names = {"-o", "--out"},
                paramLabel = "OUT",
                description =
                        "Writes to this file. Uplink or from a capture, a name that ends in .wav, .amr, .awb or .gsm "
                                + "gives one that plays.")
        @Nullable
        Path out;

        @Option(
                names = "--offset",
                paramLabel = "N",
                description = "The sub-slot's bit offset, in a capture or, uplink, in a raw 64 kbit/s timeslot.")
        @Nullable
        Integer offset;

        @Option(names = "--stream", paramLabel = "N", description = "Of a capture: the stream, as inspect numbers it.")
        @Nullable
        Integer stream;

        @Option(
                names = "--timeslot",
                paramLabel = "N",
                description = "Of a capture: the timeslot within the stream, as inspect numbers it.")
        @Nullable
        Integer timeslot;

        @Parameters(paramLabel = "FILE", description = "Hex with one frame a line, or a capture; - is standard input.")
        Path file = Path.of("-");

        Rate rate() {
            return rate == null ? Rate.KBIT_16 : rate;
        }

        DataStream dataStream() {
            if (redundancy < 1 || redundancy > Redundancy.MAX_LEVEL) {
                throw new InputException("--redundancy: expected 1 to " + Redundancy.MAX_LEVEL);
            }
            if (subcircuit < 0 || subcircuit >= RateAdaptor.MAX_SUBSTREAMS) {
                throw new InputException("--subcircuit: expected 0 to " + (RateAdaptor.MAX_SUBSTREAMS - 1));
            }
            DataStream stream = new DataStream(subcircuit, redundancy);
            boolean clearmode = codec != null && !codec.isSpeech() && payload == PayloadFormat.STANDARD;
            if (!stream.equals(DataStream.PLAIN) && !clearmode) {
                throw new InputException((redundancy > 1 ? "--redundancy" : "--subcircuit")
                        + ": needs a data codec in --codec, and the standard payload");
            }
            return stream;
        }
    }

    /** Feeds a writer, and returns the warnings. */
    @FunctionalInterface
    private interface Source {
        List<String> feed(TrafficWriter writer) throws IOException;
    }

    @Command(
            description =
                    "TRAU frames, or a capture's uplink, to RTP payloads or sound. With --codec, frames of another type give NULL.")
    void uplink(@Mixin Common options) throws IOException {
        try (InputStream in = Inputs.open(options.file)) {
            if (convertCapture(in, Direction.UPLINK, options)) {
                return;
            }
            SubSlot subSlot = options.offset == null ? null : subSlot(options.rate(), options.offset);
            write(Direction.UPLINK, options, writer -> {
                FrameConversion conversion = new FrameConversion(options.rate(), writer);
                if (subSlot == null) {
                    conversion.convert(new HexReader(in, Inputs.name(options.file)));
                } else {
                    conversion.convert(in, subSlot);
                }
                return conversion.doubt().stream().toList();
            });
        }
    }

    /** Converts the input if it is a capture, and tells whether it is. */
    private boolean convertCapture(InputStream in, Direction direction, Common options) throws IOException {
        String name = Inputs.name(options.file);
        CaptureReader reader = CaptureReader.open(in, name).orElse(null);
        if (reader == null) {
            refuseUnlessNull("--stream", options.stream, name);
            refuseUnlessNull("--timeslot", options.timeslot, name);
            return false;
        }
        TrackChoice choice = new TrackChoice(direction, options.stream, options.timeslot, options.offset, options.rate);
        Path beside = options.out == null ? options.file : options.out;
        write(direction, options, writer -> CaptureConversion.run(reader, name, choice, writer, beside));
        return true;
    }

    private static void refuseUnlessNull(String option, @Nullable Integer value, String name) {
        if (value != null) {
            throw new InputException(option + ": only for a capture, and " + name + " is neither pcap nor pcapng");
        }
    }

    /** Writes payloads or sound, as the output's name asks. */
    private void write(Direction direction, Common options, Source source) throws IOException {
        SpeechFile playable =
                options.out == null ? null : SpeechFile.byName(options.out).orElse(null);
        Codec codec = playable == null ? options.codec : codecOf(playable, options);
        check(codec, options.rate(), playable == null ? options.payload : playable.format());
        DataStream data = options.dataStream();
        List<String> warnings;
        try (OutputFile file = outputFile(options)) {
            if (file != null && options.out != null && WavWriter.isNamed(options.out)) {
                try (WavWriter wav = new WavWriter(file.draft())) {
                    warnings = source.feed(TrafficWriter.toWav(direction, codec, wav));
                }
            } else {
                try (OutputStream out = stream(file)) {
                    warnings = source.feed(
                            playable == null
                                    ? TrafficWriter.toPayloads(
                                            direction, codec, options.payload, data.writingTo(Output.hex(out)))
                                    : TrafficWriter.toSpeechFile(direction, playable, out));
                }
            }
            commit(file);
        }
        warnings.forEach(warning -> main.warn(Inputs.name(options.file) + ": " + warning));
    }

    @Command(
            description =
                    "RTP payloads, or a WAV file, to TRAU frames. Needs --codec, unless FILE is an .amr, .awb or .gsm "
                            + "file. Of a capture, the downlink to RTP payloads or sound.")
    void downlink(
            @Mixin Common options,
            @Option(
                            names = "--mode",
                            paramLabel = "M",
                            description = "From WAV: AMR's mode, 0 to 7. Default: the highest.")
                    @Nullable
                    Integer mode,
            @Option(names = "--dtx", description = "From WAV: FR or AMR with DTX.") boolean dtx)
            throws IOException {
        String name = Inputs.name(options.file);
        try (InputStream in = Inputs.open(options.file)) {
            if (convertCapture(in, Direction.DOWNLINK, options)) {
                return;
            }
            refuseUnlessNull("--offset", options.offset, name);
            if (options.out != null && (SpeechFile.byName(options.out).isPresent() || WavWriter.isNamed(options.out))) {
                throw new InputException(
                        "--out " + options.out + ": TRAU frames are written as hex, which does not play");
            }
            Optional<SpeechFile> playable = SpeechFile.byContent(in);
            Codec codec = playable.isPresent() ? codecOf(playable.get(), options) : options.codec;
            if (codec == null) {
                throw new InputException("--codec is needed, because a payload does not tell its codec");
            }
            PayloadFormat format = playable.map(SpeechFile::format).orElse(options.payload);
            check(codec, options.rate(), format);
            DataStream data = options.dataStream();
            if (Inputs.peek(in, 1).length == 0) {
                main.warn(name + ": is empty");
            }
            int highest = Amr.highestMode(options.rate());
            if (mode != null && (mode < 0 || mode > highest)) {
                throw new InputException("--mode: expected 0 to " + highest);
            }
            try (OutputFile file = outputFile(options)) {
                try (OutputStream out = stream(file)) {
                    DownlinkConversion conversion =
                            new DownlinkConversion(codec, options.rate(), format, Output.hex(out));
                    if (WavReader.isWav(in)) {
                        conversion.convert(new WavReader(in, name), mode == null ? highest : mode, dtx);
                    } else {
                        conversion.convert(data.readingFrom(
                                playable.isPresent() ? playable.get().reader(in, name) : new HexReader(in, name)));
                    }
                }
                commit(file);
            }
        }
    }

    private static Codec codecOf(SpeechFile playable, Common options) {
        if (options.codec != null && options.codec != playable.codec()) {
            throw new InputException("--codec " + options.codec + ": such a file holds " + playable.codec());
        }
        return playable.codec();
    }

    static void check(@Nullable Codec codec, Rate rate, PayloadFormat format) {
        if (codec != null && !new FrameEncoder(rate, Direction.DOWNLINK).carries(codec)) {
            throw new InputException("--rate " + rate.kbits() + ": " + codec + " has no frames at this rate");
        }
        if (format.isPcm()) {
            throw new InputException(
                    "--payload " + format + ": only for live calls; 'convert' reads and writes sound as WAV");
        }
        if (codec != null && format.mapping(codec).isEmpty()) {
            throw new InputException("--payload " + format + ": not a format for " + codec);
        }
    }

    private static SubSlot subSlot(Rate rate, int offset) {
        try {
            return new SubSlot(rate, offset);
        } catch (IllegalArgumentException e) {
            throw new InputException("--offset: " + e.getMessage(), e);
        }
    }

    /** Returns null for standard output. */
    private static @Nullable OutputFile outputFile(Common options) throws IOException {
        Path file = options.out;
        if (file == null) {
            return null;
        }
        if (Files.exists(file) && Files.exists(options.file) && Files.isSameFile(file, options.file)) {
            throw new InputException("--out " + file + ": this is the input");
        }
        return new OutputFile(file);
    }

    private OutputStream stream(@Nullable OutputFile file) {
        return file == null ? main.output() : file.stream();
    }

    private static void commit(@Nullable OutputFile file) throws IOException {
        if (file != null) {
            file.commit();
        }
    }
}
