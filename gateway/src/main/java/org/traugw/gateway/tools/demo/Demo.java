package org.traugw.gateway.tools.demo;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.RecordingLoop;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Simulation;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** Carries a few calls through the gateway, shows them, and checks every frame. */
public final class Demo {
    private static final List<Codec> CODECS = List.of(Codec.AMR, Codec.FR, Codec.EFR, Codec.DATA_14400);

    // In frames: for the BTS to find the downlink and align it, and for the last frames to leave the jitter buffer.
    private static final int LEAD_IN = 40;
    private static final int LEAD_OUT = 40;

    private final Path folder;
    private final PrintWriter out;
    private final List<DemoCall> calls = new ArrayList<>();

    public Demo(Path folder, PrintWriter out) {
        this.folder = folder;
        this.out = out;
    }

    /** Runs calls of so many frames, and tells whether everything arrived. */
    public boolean run(int frames) throws IOException, InterruptedException {
        int port = FreePorts.block(4 + DemoCall.PORTS * CODECS.size());
        for (Codec codec : CODECS) {
            calls.add(new DemoCall(codec, calls.size(), port + 4 + DemoCall.PORTS * calls.size()));
        }
        Path config = writeConfiguration(port);
        Path pcap = folder.resolve("demo.pcap");

        Server server = Server.start(ConfigFile.load(config));
        try (PcapWriter capture = new PcapWriter(new BufferedOutputStream(Files.newOutputStream(pcap)));
                Transport transport = new Transport("simulator", 1)) {
            out.printf("BTS <-- timeslot over UDP --> traugw <-- RTP --> MGW, all on 127.0.0.1%n");
            out.printf("The status page while it runs: http://127.0.0.1:%d/%n%n", port);
            Loop loop = new RecordingLoop(transport.loops().get(0), capture);
            BtsTimeslot timeslot = new BtsTimeslot();
            calls.forEach(call -> timeslot.activate(call.ccu));
            try (Simulation simulation = new Simulation(
                    loop, new Clearmode(timeslot, null), timeslot, FreePorts.at(port + 3), FreePorts.at(port + 2))) {
                for (DemoCall call : calls) {
                    call.openMgw(loop, simulation);
                }
                play(loop, simulation, frames);
            }
        } finally {
            server.close();
        }

        Path amr = folder.resolve("downlink.amr");
        Path gsm = folder.resolve("downlink.gsm");
        calls.get(CODECS.indexOf(Codec.AMR)).save(SpeechFile.AMR, amr);
        calls.get(CODECS.indexOf(Codec.FR)).save(SpeechFile.GSM, gsm);
        boolean intact = summarise();
        out.printf("%nWhat the phones heard:  %s, %s%n", amr, gsm);
        if (CodecLibrary.obstacle(Codec.AMR).isEmpty()) {
            calls.get(CODECS.indexOf(Codec.AMR)).saveDecoded(folder.resolve("downlink.wav"));
            out.printf("The first, decoded:     %s%n", folder.resolve("downlink.wav"));
        }
        out.printf("The configuration:      %s%n", config);
        out.printf("The packets:            wireshark -d udp.port==1024-65535,rtp -d rtp.pt==112,amr \\%n");
        out.printf("                          -o 'amr.encoding.version:RFC 3267 BW-efficient' %s%n%n", pcap);
        out.println(
                intact ? "OK: every frame arrived intact, both ways." : "FAILED: what arrived is not what was sent.");
        return intact;
    }

    private Path writeConfiguration(int port) {
        StringBuilder text = new StringBuilder("""
                http: {listen: 127.0.0.1:%d}
                rtp:
                  jitter-buffer: {min-ms: 200, max-ms: 500, data-ms: 200}  # generous, so that a busy machine costs no frame
                tunnels:
                  - {line: 1, type: clearmode, timeslots: [2], listen: 127.0.0.1:%d, peer: 127.0.0.1:%d}
                calls:
                """.formatted(port, port + 2, port + 3));
        calls.forEach(call -> text.append(call.configuration()));
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException("--out " + folder + ": is not a directory");
        }
        try {
            return Files.writeString(Files.createDirectories(folder).resolve("traugw.yaml"), text);
        } catch (IOException e) {
            throw Inputs.failure(folder, e);
        }
    }

    private void play(Loop loop, Simulation simulation, int frames) throws IOException, InterruptedException {
        simulation.run(LEAD_IN);
        long start = Loops.get(loop, () -> {
            for (DemoCall call : calls) {
                call.uplink.play(frames);
                call.downlink.play(frames);
            }
            return simulation.frames();
        });
        out.print("      ");
        calls.forEach(call -> out.printf("  %-9s %4s %4s", call.codec, "up", "down"));
        out.printf("   (frames that have arrived intact)%n");
        for (int played = 50; played <= frames; played += 50) {
            simulation.run(start + played - simulation.frames());
            out.printf("%4d s%s%n", played / 50, Loops.get(loop, this::progress));
        }
        simulation.run(start + frames + LEAD_OUT - simulation.frames());
    }

    private String progress() {
        StringBuilder line = new StringBuilder();
        calls.forEach(call -> line.append("  %14d %4d".formatted(call.uplink.intact(), call.downlink.intact())));
        return line.toString();
    }

    private boolean summarise() {
        String row = "%-20s %-9s %-14s %-16s %s%n";
        out.println();
        out.printf(row, "endpoint", "codec", "uplink intact", "downlink intact", "downlink timing");
        for (DemoCall call : calls) {
            int error = 125 * Math.abs(call.ccu.timing().error());
            String timing = call.codec.isSpeech() ? "within " + Math.max(125, error) + " µs of the radio's" : "";
            out.printf(row, call.endpoint, call.codec, share(call.uplink), share(call.downlink), timing);
        }
        return calls.stream().allMatch(DemoCall::isIntact);
    }

    private static String share(SampleChecker checker) {
        return checker.intact() + " of " + checker.sent();
    }
}
