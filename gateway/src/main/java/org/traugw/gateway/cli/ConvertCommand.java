package org.traugw.gateway.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.tools.convert.DownlinkConversion;
import org.traugw.gateway.tools.convert.Output;
import org.traugw.gateway.tools.convert.UplinkConversion;
import org.traugw.gateway.tools.files.HexReader;
import org.traugw.gateway.tools.files.OutputFile;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.files.WavReader;
import org.traugw.gateway.tools.files.WavWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "convert", description = "Converts TRAU frames to RTP payloads, or back.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ConvertCommand {
    @ParentCommand
    private Main main;

    static final class Common {
        @Option(names = "--codec", paramLabel = "C", description = "One of ${COMPLETION-CANDIDATES}.")
        @Nullable
        Codec codec;

        @Option(names = "--rate", paramLabel = "R", description = "The sub-slot's kbit/s: 16 (default) or 8.")
        Rate rate = Rate.KBIT_16;

        @Option(names = "--payload", paramLabel = "P", description = "One of ${COMPLETION-CANDIDATES}.")
        PayloadFormat payload = PayloadFormat.STANDARD;

        @Option(
                names = {"-o", "--out"},
                paramLabel = "OUT",
                description =
                        "Writes to this file. Uplink, a name that ends in .wav, .amr or .gsm gives one that plays.")
        @Nullable
        Path out;

        @Parameters(paramLabel = "FILE", description = "Hex with one frame a line; - is standard input.")
        Path file = Path.of("-");
    }

    @Command(description = "TRAU frames to RTP payloads. With --codec, frames of another type give NULL.")
    void uplink(
            @Mixin Common options,
            @Option(
                            names = "--offset",
                            paramLabel = "N",
                            description = "FILE is a raw 64 kbit/s timeslot, with the sub-slot at this bit offset.")
                    @Nullable
                    Integer offset)
            throws IOException {
        SpeechFile playable =
                options.out == null ? null : SpeechFile.byName(options.out).orElse(null);
        Codec codec = playable == null ? options.codec : codecOf(playable, options);
        check(codec, options.rate, playable == null ? options.payload : playable.format());
        SubSlot subSlot = offset == null ? null : subSlot(options.rate, offset);
        boolean sound = options.out != null && WavWriter.isNamed(options.out);
        try (InputStream in = Inputs.open(options.file);
                OutputFile file = outputFile(options)) {
            if (file != null && sound) {
                try (WavWriter wav = new WavWriter(file.draft())) {
                    UplinkConversion conversion =
                            new UplinkConversion(codec, options.rate, options.payload, (payload, length) -> {});
                    conversion.forListener(wav);
                    convert(conversion, in, Inputs.name(options.file), subSlot);
                }
            } else {
                try (OutputStream out = stream(file)) {
                    convert(uplinkTo(out, playable, options), in, Inputs.name(options.file), subSlot);
                }
            }
            commit(file);
        }
    }

    private static UplinkConversion uplinkTo(OutputStream out, @Nullable SpeechFile playable, Common options)
            throws IOException {
        if (playable == null) {
            return new UplinkConversion(options.codec, options.rate, options.payload, Output.hex(out));
        }
        playable.writeHeader(out);
        Output output = (payload, length) -> playable.write(payload, length, out);
        UplinkConversion conversion = new UplinkConversion(playable.codec(), options.rate, playable.format(), output);
        conversion.forPlayer(playable.codec());
        return conversion;
    }

    private void convert(UplinkConversion conversion, InputStream in, String name, @Nullable SubSlot subSlot)
            throws IOException {
        if (subSlot == null) {
            conversion.convert(new HexReader(in, name));
        } else {
            conversion.convert(in, subSlot);
        }
        conversion.doubt().ifPresent(doubt -> main.warn(name + ": " + doubt));
    }

    @Command(
            description =
                    "RTP payloads, or a WAV file, to TRAU frames. Needs --codec, unless FILE is an .amr or .gsm file.")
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
        if (options.out != null && (SpeechFile.byName(options.out).isPresent() || WavWriter.isNamed(options.out))) {
            throw new InputException("--out " + options.out + ": TRAU frames are written as hex, which does not play");
        }
        try (InputStream in = Inputs.open(options.file)) {
            Optional<SpeechFile> playable = SpeechFile.byContent(in);
            Codec codec = playable.isPresent() ? codecOf(playable.get(), options) : options.codec;
            if (codec == null) {
                throw new InputException("--codec is needed, because a payload does not tell its codec");
            }
            PayloadFormat format = playable.map(SpeechFile::format).orElse(options.payload);
            check(codec, options.rate, format);
            if (Inputs.peek(in, 1).length == 0) {
                main.warn(name + ": is empty");
            }
            int highest = Amr.highestMode(options.rate);
            if (mode != null && (mode < 0 || mode > highest)) {
                throw new InputException("--mode: expected 0 to " + highest);
            }
            try (OutputFile file = outputFile(options)) {
                try (OutputStream out = stream(file)) {
                    DownlinkConversion conversion =
                            new DownlinkConversion(codec, options.rate, format, Output.hex(out));
                    if (WavReader.isWav(in)) {
                        conversion.convert(new WavReader(in, name), mode == null ? highest : mode, dtx);
                    } else {
                        conversion.convert(
                                playable.isPresent() ? playable.get().reader(in, name) : new HexReader(in, name));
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
