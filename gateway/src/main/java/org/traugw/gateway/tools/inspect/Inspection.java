package org.traugw.gateway.tools.inspect;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.tools.files.HexReader;
import org.traugw.gateway.wire.pcap.CaptureReader;
import org.traugw.gateway.wire.pcap.Datagram;
import org.traugw.gateway.wire.pcap.Gzip;

/** Tells what kind of recording a file is, reads it once from start to end, and reports what it holds. */
public final class Inspection {
    public static final int MAX_TIMESLOTS = InterleavedTimeslots.MAX_TIMESLOTS;

    /**
     * What the user asks for.
     *
     * @param direction the frames' direction, or null to go by the frames
     * @param timeslots how many timeslots a CESoPSN packet interleaves, or null to find out
     * @param frames whether to list every frame
     * @param lapd whether to list the LAPD frames with their octets
     * @param lapdPcap where to write the LAPD frames, or null
     */
    public record Options(
            @Nullable Direction direction,
            @Nullable Integer timeslots,
            boolean frames,
            boolean json,
            boolean lapd,
            @Nullable LapdPcap lapdPcap) {
        public Options(@Nullable Direction direction, @Nullable Integer timeslots, boolean frames, boolean json) {
            this(direction, timeslots, frames, json, false, null);
        }
    }

    private final String name;
    private final InspectionContext context;
    private @Nullable Gzip gzip;

    private Inspection(String name, InspectionContext context) {
        this.name = name;
        this.context = context;
    }

    /** Writes the report on a stream that supports {@code mark}, and returns the warnings. */
    public static List<String> run(InputStream in, String name, Options options, OutputStream out) throws IOException {
        Report report = options.json() ? new JsonReport(out, options.frames() || options.lapd()) : new TextReport(out);
        InspectionContext context = new InspectionContext(options, report);
        Summary summary = new Inspection(name, context).read(in);
        context.flushListing();
        report.summary(summary);
        return summary.warnings();
    }

    private Summary read(InputStream in) throws IOException {
        Optional<CaptureReader> capture = CaptureReader.open(in, name);
        if (capture.isPresent()) {
            return capture(capture.get());
        }
        gzip = Gzip.open(in).orElse(null);
        return recording(gzip == null ? in : gzip.content());
    }

    private Summary recording(InputStream in) throws IOException {
        String head = new String(Inputs.peek(in, 5), StandardCharsets.ISO_8859_1);
        if (head.isEmpty()) {
            throw new InputException(name + ": " + damage().orElse("is empty"));
        } else if (head.equals("#!AMR")) {
            throw new InputException(name + ": is a speech file; 'traugw convert downlink' makes TRAU frames of it");
        }
        return HexReader.isText(in) ? hex(new HexReader(in, name)) : timeslot(in);
    }

    private Summary capture(CaptureReader reader) throws IOException {
        LapdPcap lapdPcap = context.options().lapdPcap();
        if (lapdPcap != null) {
            lapdPcap.countFrom(reader::start);
        }
        Flows flows = new Flows(context);
        for (Datagram datagram; (datagram = reader.next()) != null; ) {
            flows.accept(datagram);
        }
        List<Summary.Stream> streams = flows.finish();
        reader.warnings().forEach(context::warn);
        Map<String, Long> skipped = reader.skipped();
        Map<String, Long> others = flows.otherTraffic();
        Map<String, Long> unwrapped = new LinkedHashMap<>(reader.unwrapped());
        unwrapped.putAll(flows.shared());
        Summary.Packets packets =
                new Summary.Packets(reader.packets(), sum(others), sum(skipped), others, skipped, unwrapped);
        return summary(reader.format(), reader.duration(), packets, streams);
    }

    private static long sum(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private Summary hex(HexReader reader) throws IOException {
        WholeFrames frames = new WholeFrames(context, FrameOrigin.FILE);
        long micros = 0;
        for (byte[] octets; (octets = reader.next()) != null; micros += FramePatterns.FRAME_MICROS) {
            TrauFrame frame = FramePatterns.frame(octets);
            if (frame != null) {
                frames.frame(micros, frame);
            } else if (octets.length == 0) {
                frames.miss(micros);
            } else {
                String lengths = Arrays.stream(Rate.values())
                        .map(rate -> rate.frameBits() / 8 + " octets at " + rate.kbits() + " kbit/s")
                        .collect(Collectors.joining(" or "));
                throw reader.error("a TRAU frame has " + lengths + ", not " + octets.length);
            }
        }
        Findings findings = new Findings();
        frames.finish(findings);
        return summary("hex", micros, null, List.of(findings.stream(FrameOrigin.FILE, "hex", null, null)));
    }

    private Summary timeslot(InputStream in) throws IOException {
        TimeslotSearch timeslot = new TimeslotSearch(context, FrameOrigin.FILE, 0);
        for (byte[] octets = in.readNBytes(8000); octets.length > 0; octets = in.readNBytes(8000)) {
            timeslot.push(octets);
        }
        Findings findings = new Findings();
        timeslot.finish(findings);
        return summary(
                "timeslot",
                timeslot.micros(),
                null,
                List.of(findings.stream(FrameOrigin.FILE, "timeslot", null, null)));
    }

    private Optional<String> damage() {
        return gzip == null ? Optional.empty() : gzip.damage();
    }

    private Summary summary(
            String format, long micros, Summary.@Nullable Packets packets, List<Summary.Stream> streams) {
        damage().ifPresent(context::warn);
        if (streams.stream().flatMap(stream -> stream.subSlots().stream()).allMatch(traffic -> traffic.frames() == 0)) {
            context.warn("no TRAU frames found"
                    + (format.equals("timeslot")
                            ? "; the file is neither hex text nor a capture, and was read as a raw 64 kbit/s timeslot"
                            : ""));
        }
        return new Summary(name, format, Summary.seconds(micros), packets, streams, context.warnings());
    }
}
