package org.traugw.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.media.transcode.SpeechDecoder;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/** What a transcoded call costs beside the bare library, and what that does to the mapped calls around it. */
final class Transcoding {
    private static final int MAPPED = 240;

    private Transcoding() {}

    static void run(int seconds) throws IOException, InterruptedException {
        SimulatedCalls.warmGenerator();
        // The last of the sample is at 12.2 kbit/s, which the BTS then requests too.
        List<TrafficFrame> amr = Samples.continuous(Codec.AMR, Rate.KBIT_16).stream()
                .filter(frame -> frame.mode() == Amr.HIGHEST_MODE)
                .toList();
        amr.forEach(frame -> frame.setRequest(Amr.HIGHEST_MODE));
        System.out.println("| Transcoded | Library, µs | traugw, µs | Calls a core | Frames late or dropped "
                + "| Mapped calls' delay at 50%, ms | At 99% |\n|---|---|---|---|---|---|---|");
        for (List<TrafficFrame> sample : List.of(amr, Samples.continuous(Codec.FR, Rate.KBIT_16))) {
            measure(sample, seconds);
        }
    }

    private static void measure(List<TrafficFrame> sample, int seconds) throws IOException, InterruptedException {
        Codec codec = sample.get(0).codec();
        short[] speech = speech();
        double library = library(codec, speech);
        byte[] aLaw = new byte[speech.length];
        for (int i = 0; i < speech.length; i++) {
            aLaw[i] = G711.A_LAW.compress(speech[i]);
        }
        try (GatewayProcess process = new GatewayProcess("octoi", GatewayProcess.lines(MAPPED) + 1);
                Load load = new Load(process.config)) {
            List<Endpoint> endpoints = Load.endpoints(process.config, Rate.KBIT_16);
            load.connect(endpoints);
            SimulatedCalls.setUp(load, endpoints.subList(0, MAPPED), Codec.AMR);
            Figures alone = settled(process, load, seconds);
            System.out.printf("| None | | | | | %.2f | %.2f |%n", alone.millis(50), alone.millis(99));

            int calls = process.config.transcoding().maxCalls();
            for (Endpoint endpoint : endpoints.subList(MAPPED, MAPPED + calls)) {
                load.transcodedCall(endpoint, sample, aLaw);
            }
            Thread.sleep(3000);
            double before = dropped(process);
            Figures beside = settled(process, load, seconds);
            double cost = (beside.cpuMicros() - alone.cpuMicros()) / calls;
            System.out.printf(
                    "| %d of %s | %.0f | %.0f | %.0f | %.0f | %.2f | %.2f |%n",
                    calls,
                    codec,
                    library,
                    cost,
                    20_000 / cost,
                    dropped(process) - before,
                    beside.millis(50),
                    beside.millis(99));
            System.out.println("Mapped frames lost: " + load.finish().lost());
        }
    }

    private static Figures settled(GatewayProcess process, Load load, int seconds) throws InterruptedException {
        Thread.sleep(8000);
        load.resetDelays();
        return new Figures(
                Figures.measure(process.process, 1, seconds), load.result().delays());
    }

    private static double dropped(GatewayProcess process) {
        return (double) process.metric("traugw_dropped_frames_total.*\"transcoder\"");
    }

    private static short[] speech() {
        List<TrafficFrame> frames = Samples.continuous(Codec.FR, Rate.KBIT_16);
        ShortBuffer all = ShortBuffer.allocate(frames.size() * SpeechDecoder.SAMPLES);
        short[] pcm = new short[SpeechDecoder.SAMPLES];
        try (SpeechDecoder decoder = new SpeechDecoder(Codec.FR)) {
            for (TrafficFrame frame : frames) {
                decoder.decode(frame, pcm);
                all.put(pcm);
            }
        }
        return all.array();
    }

    private static double library(Codec codec, short[] speech) throws IOException {
        ByteBuffer octets = ByteBuffer.allocate(Short.BYTES * speech.length).order(ByteOrder.nativeOrder());
        octets.asShortBuffer().put(speech);
        Path file = Files.write(Bench.file("speech.raw"), octets.array());
        Process peer =
                new ProcessBuilder(Bench.file("codec-loop").toString(), codec.toString(), file.toString()).start();
        return Double.parseDouble(String.valueOf(peer.inputReader().readLine()));
    }
}
