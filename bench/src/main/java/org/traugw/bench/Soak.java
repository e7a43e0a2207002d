package org.traugw.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/**
 * Rounds of mixed calls, a third of which are replaced between rounds. Line 0 has a bad network, line 1 a good one with
 * the services that cannot be counted through loss, multiplexed or as Osmux, and line 2 transcodes. Of the mapped calls, two in three are
 * stamped with their time of sending, which is up to 15 or 30 ms late.
 */
final class Soak {
    private static final int TALK_SECONDS = 8;
    private static final int SETTLING_MILLIS = 3000;
    private static final int REPORTS = 6;
    private static final int OSMUX_ONE_IN = 6;
    private static final String UNKNOWN_MODES = "traugw_dropped_frames_total\\{.*line=\"[01]\".*unknown_mode";
    private static final Set<String> LOSSES = Set.of("tunnel_loss", "rtp_loss");

    private record Service(Codec codec, PayloadFormat format) {}

    /** Of a gateway without calls. */
    private record Resources(long heapKb, long directKb, long descriptors, long residentMb) {
        boolean isFlatSince(Resources before) {
            return heapKb < before.heapKb * 1.05 && directKb <= before.directKb && descriptors <= before.descriptors;
        }
    }

    private final GatewayProcess process;
    private final SplittableRandom random = new SplittableRandom(30);
    private final Set<Endpoint> up = new HashSet<>();
    private final List<FaultyLoop> faults = new ArrayList<>();
    private final byte[] noise = new byte[8000];
    private final Set<String> accusations = new TreeSet<>();
    private long setUps;

    /** Frames that a release has cut short so that they pass for AMR of an unknown mode. They were never speech. */
    private long cutShort;

    private Soak(GatewayProcess process) {
        this.process = process;
        random.nextBytes(noise);
    }

    /** Returns whether every frame is accounted for, no sound call is accused, and nothing has grown. */
    static boolean run(int minutes) throws IOException, InterruptedException {
        GatewayProcess.Setup setup =
                new GatewayProcess.Setup().on("octoi", "satop", "cesopsn").withMultiplexAndOsmux();
        try (GatewayProcess process = new GatewayProcess(setup, 3)) {
            return new Soak(process).play(minutes);
        }
    }

    private boolean play(int minutes) throws IOException, InterruptedException {
        List<Endpoint> endpoints = Stream.of(Rate.values())
                .flatMap(rate -> Load.endpoints(process.config, rate).stream())
                .filter(this::isUsed)
                .toList();
        List<Resources> resources = new ArrayList<>();
        System.out.println("| Minute | Calls so far | Frames in | Frames out | Counted drops | Unaccounted "
                + "| Live heap, kB | Direct, kB | Descriptors | Resident, MB |\n" + "|---".repeat(10) + "|");
        try (Load load = new Load(process.config, this::loopOf)) {
            load.connect(endpoints);
            load.multiplex();
            long start = System.nanoTime();
            boolean accounted = true;
            for (int report = 1; report <= REPORTS; report++) {
                while (System.nanoTime() - start < TimeUnit.MINUTES.toNanos(minutes) * report / REPORTS) {
                    round(load, endpoints);
                }
                release(load, 1);
                resources.add(resources());
                accounted &= report(load, (double) minutes * report / REPORTS, resources.get(report - 1));
            }
            boolean good = accounted && resources.get(REPORTS - 1).isFlatSince(resources.get(1));
            System.out.printf(
                    "Multiplexed packets: %d; datagrams of Osmux: %d%n",
                    process.metric("traugw_rtp_multiplexed_packets_total"),
                    process.metric("traugw_osmux_datagrams_total"));
            System.out.println(good ? "OK" : "FAILED");
            return good;
        }
    }

    private boolean isUsed(Endpoint endpoint) {
        int timeslot = endpoint.timeslot();
        return endpoint.subSlot().rate() == Rate.KBIT_16
                ? timeslot <= (endpoint.line() == 2 ? 1 : 8)
                : endpoint.line() < 2 && timeslot > 8 && timeslot <= 11;
    }

    private Loop loopOf(int line, Loop loop) {
        if (line == 0 && faults.isEmpty()) {
            faults.add(new FaultyLoop(loop));
        }
        return line == 0 ? faults.get(0) : loop;
    }

    private void round(Load load, List<Endpoint> endpoints) throws IOException, InterruptedException {
        for (Endpoint endpoint : endpoints) {
            if (up.add(endpoint)) {
                call(load, endpoint);
            }
        }
        Thread.sleep(SETTLING_MILLIS);
        // The faults keep within the talk, since a counter cannot tell a lost pause from lost speech.
        load.speak(Integer.MAX_VALUE);
        Thread.sleep(1000);
        faults.get(0).faulty = true;
        Thread.sleep(1000L * (TALK_SECONDS - 2));
        faults.get(0).faulty = false;
        Thread.sleep(1000);
        load.finish();
        release(load, 3);
    }

    private void call(Load load, Endpoint endpoint) throws IOException {
        setUps++;
        Rate rate = endpoint.subSlot().rate();
        List<Service> services = new ArrayList<>();
        for (Codec codec : Codec.values()) {
            for (PayloadFormat format : PayloadFormat.values()) {
                boolean suits = endpoint.line() == 2
                        ? format.isPcm() && CodecLibrary.exists(codec)
                        : format.mapping(codec).isPresent()
                                && (endpoint.line() == 1 || (codec.isSpeech() && format != PayloadFormat.IUUP));
                if (suits && new FrameEncoder(rate, Direction.UPLINK).carries(codec)) {
                    services.add(new Service(codec, format));
                }
            }
        }
        Service service = services.get(random.nextInt(services.size()));
        if (endpoint.line() == 1 && rate == Rate.KBIT_16 && random.nextInt(OSMUX_ONE_IN) == 0) {
            load.osmuxCall(endpoint);
        } else if (service.format.isPcm()) {
            load.transcodedCall(endpoint, Samples.usual(service.codec), noise, service.format);
        } else {
            load.call(endpoint, Samples.usualRandom(service.codec, rate), service.format, 0, 15 * random.nextInt(3));
        }
    }

    /** Ends one call in so many, and waits for their sub-slots to go idle. */
    private void release(Load load, int oneIn) throws IOException, InterruptedException {
        long unknownModes = process.metric(UNKNOWN_MODES);
        for (Endpoint endpoint : List.copyOf(up)) {
            if (random.nextInt(oneIn) == 0) {
                up.remove(endpoint);
                load.release(endpoint);
            }
        }
        Thread.sleep(1500);
        cutShort += process.metric(UNKNOWN_MODES) - unknownModes;
        noteAccusations();
    }

    private boolean report(Load load, double minute, Resources now) {
        Load.Result result = load.result();
        long in = result.uplinkSent()
                + result.downlinkSent()
                + faults.get(0).surplus.get();
        long out = result.uplinkIntact() + result.downlinkIntact();
        long drops = process.metric("traugw_dropped_frames_total\\{.*line=\"[01]\"")
                + process.metric("traugw_frame_errors_total\\{.*tunnel_loss")
                - cutShort;
        System.out.printf(
                "| %.0f | %d | %d | %d | %d | %d | %d | %d | %d | %d |%n",
                minute,
                setUps,
                in,
                out,
                drops,
                in - out - drops,
                now.heapKb,
                now.directKb,
                now.descriptors,
                now.residentMb);
        if (in != out + drops) {
            process.get("/metrics")
                    .lines()
                    .filter(line -> line.startsWith("traugw_dropped_frames_total") && !line.endsWith(" 0.0"))
                    .forEach(System.out::println);
        }
        long refused = load.refusedInEndedCalls();
        if (refused > 0) {
            System.out.println("The BTS refused " + refused + " frames for their mode or phase.");
        }

        accusations.forEach(text -> System.out.println("A sound call was accused: " + text));
        return in == out + drops && refused == 0 && accusations.isEmpty() && process.metric(".*internal_error") == 0;
    }

    /** Notes what the records of the ended calls hold against them, other than the losses that line 0 really has. */
    private void noteAccusations() throws IOException {
        String records = process.get("/api/v1/history?problems=true&limit=" + GatewayProcess.HISTORY);
        if (records.isEmpty()) {
            throw new IOException("the gateway does not serve its history");
        }
        for (JsonNode call : new ObjectMapper().readTree(records)) {
            boolean lossy = call.get("line").asInt() == 0;
            for (JsonNode finding : call.get("problems")) {
                if (!lossy || !LOSSES.contains(finding.get("reason").asText())) {
                    accusations.add(call.get("endpoint") + " " + call.get("codec") + " " + finding.get("text"));
                }
            }
        }
    }

    private Resources resources() throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process histogram = new ProcessBuilder(jcmd, "" + process.process.pid(), "GC.class_histogram").start();
        String total = histogram.inputReader().lines().reduce("", (before, line) -> line);
        return new Resources(
                Long.parseLong(total.replaceAll(".* ", "")) / 1024,
                process.metric("jvm_buffer_memory_used_bytes\\{id=\"direct") / 1024,
                process.metric("process_files_open_files"),
                process.residentMegabytes());
    }
}
