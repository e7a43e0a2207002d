package org.traugw.gateway.tools.demo;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.tools.files.SpeechFile;
import org.traugw.gateway.tools.files.WavWriter;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.tools.sim.Simulation;

/** One call of the demo, with both its simulated ends. */
final class DemoCall {
    /** RTP and RTCP, at the gateway and at the MGW. */
    static final int PORTS = 4;

    private static final int SEND_JITTER_MILLIS = 15;

    final Codec codec;
    final Endpoint endpoint;
    final SampleChecker uplink;
    final SampleChecker downlink;
    final Ccu ccu;

    private final int port;
    private final List<TrafficFrame> heardByPhone = new ArrayList<>();

    DemoCall(Codec codec, int index, int port) {
        this.codec = codec;
        this.port = port;
        endpoint = new Endpoint(1, 2, new SubSlot(Rate.KBIT_16, 2 * index));
        List<TrafficFrame> sample = Samples.usual(codec);
        uplink = new SampleChecker(sample);
        downlink = new SampleChecker(sample);
        Party phone = uplink.facing(downlink);
        Party recorded = Party.of(phone::speak, frame -> {
            phone.hear(frame);
            keep(frame);
        });
        ccu = new Ccu(endpoint.subSlot(), 37 + 53 * index, Samples.modes(sample), recorded);
    }

    private void keep(TrafficFrame frame) {
        if (downlink.intact() > 0 && (codec == Codec.AMR || codec == Codec.FR)) {
            TrafficFrame kept = new TrafficFrame();
            kept.copyFrom(frame);
            heardByPhone.add(kept);
        }
    }

    String configuration() {
        return "  - {endpoint: %s, codec: %s, listen: 127.0.0.1:%d, mgw: 127.0.0.1:%d}%n"
                .formatted(endpoint, codec, port, port + 2);
    }

    /** The AMR and data calls are stamped with their time of sending. */
    void openMgw(Loop loop, Simulation simulation) throws IOException {
        MgwLeg leg = simulation.addLeg(
                FreePorts.at(port + 2), FreePorts.at(port), codec, PayloadFormat.STANDARD, downlink.facing(uplink));
        if (codec == Codec.AMR || !codec.isSpeech()) {
            Loops.run(loop, () -> leg.setSendJitter(SEND_JITTER_MILLIS));
        }
    }

    /** The uplink must be just what was said. The downlink may also hold what the gateway fills its gaps with. */
    boolean isIntact() {
        return uplink.sent() > 0
                && uplink.intact() == uplink.sent()
                && uplink.foreign() == 0
                && downlink.intact() == downlink.sent()
                && ccu.invalidFrames() + ccu.refusedFrames() == 0;
    }

    void saveDecoded(Path file) {
        try (WavWriter wav = new WavWriter(file)) {
            for (TrafficFrame frame : heardByPhone) {
                wav.write(frame);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes what the phone was sent, as a file that plays. */
    void save(SpeechFile kind, Path file) {
        PayloadMapping mapping = kind.format().mapping(codec).orElseThrow();
        byte[] payload = new byte[PayloadMapping.MAX_OCTETS];
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            kind.writeHeader(out);
            for (TrafficFrame frame : heardByPhone) {
                if (codec == Codec.AMR || frame.frameClass() == FrameClass.SPEECH_GOOD) {
                    kind.write(payload, mapping.pack(frame, payload, 0), out);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
