package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.media.transcode.CodecLibrary;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Samples;

/**
 * Takes every kind of tunnel and call once through its life, before the gateway serves. Loading classes, linking lambdas
 * and compiling frame layouts would otherwise stall a media loop for tens of milliseconds at the first real frame.
 */
public final class FirstUse {
    private static final String CONFIGURATION = """
            rtp: {ports: 1000-1999%s}
            threads: 1
            tunnels:
              - {line: 0, type: trau-rtp, timeslots: [1], subslot: su16-0, listen: '127.0.0.1:1', peer: '127.0.0.1:2'}
              - {line: 0, type: clearmode, timeslots: [2], listen: '127.0.0.1:3', peer: '127.0.0.1:4'}
              - {line: 0, type: cesopsn, timeslots: [3], listen: '127.0.0.1:5', peer: '127.0.0.1:6'}
              - {line: 0, type: octoi, account: a, timeslots: [4-7], lapd: [9], listen: '127.0.0.1:7'}
              - {line: 1, type: satop, timeslots: [1], listen: '127.0.0.1:8', peer: '127.0.0.1:9', label: 1, peer-label: 2}
            """;
    private static final int HALF_RATE_TIMESLOT = 7;
    private static final int SETTLING_MILLIS = 500;
    private static final int OUTAGE_MILLIS = 100;

    private record Kind(Codec codec, Rate rate, PayloadFormat format) {}

    /** Each frame layout and each payload format occurs at least once. */
    private static final List<Kind> KINDS = List.of(
            new Kind(Codec.FR, Rate.KBIT_16, PayloadFormat.STANDARD),
            new Kind(Codec.EFR, Rate.KBIT_16, PayloadFormat.STANDARD),
            new Kind(Codec.AMR, Rate.KBIT_16, PayloadFormat.STANDARD),
            new Kind(Codec.AMR, Rate.KBIT_16, PayloadFormat.OCTET_ALIGNED),
            new Kind(Codec.AMR, Rate.KBIT_16, PayloadFormat.IUUP),
            new Kind(Codec.AMR_WB, Rate.KBIT_16, PayloadFormat.STANDARD),
            new Kind(Codec.EFR, Rate.KBIT_16, PayloadFormat.TW_TS_001),
            new Kind(Codec.HR, Rate.KBIT_16, PayloadFormat.TW_TS_002),
            new Kind(Codec.DATA_4800, Rate.KBIT_16, PayloadFormat.TW_TS_007),
            new Kind(Codec.DATA_9600, Rate.KBIT_16, PayloadFormat.STANDARD),
            new Kind(Codec.DATA_14400, Rate.KBIT_16, PayloadFormat.STANDARD),
            new Kind(Codec.FR, Rate.KBIT_16, PayloadFormat.PCMA),
            new Kind(Codec.EFR, Rate.KBIT_16, PayloadFormat.PCMA),
            new Kind(Codec.AMR, Rate.KBIT_16, PayloadFormat.PCMA),
            new Kind(Codec.AMR, Rate.KBIT_16, PayloadFormat.NB_PCMA),
            new Kind(Codec.DATA_9600, Rate.KBIT_16, PayloadFormat.IUUP),
            new Kind(Codec.DATA_9600, Rate.KBIT_16, PayloadFormat.IU_TRANSPARENT),
            new Kind(Codec.HR, Rate.KBIT_8, PayloadFormat.STANDARD),
            new Kind(Codec.AMR, Rate.KBIT_8, PayloadFormat.TW_TS_006),
            new Kind(Codec.DATA_4800_HR, Rate.KBIT_8, PayloadFormat.STANDARD));

    private FirstUse() {}

    /** Prepares for a gateway of this configuration. */
    public static void run(Config gateway) throws IOException {
        MakeBelieve.begin();
        try {
            playCalls(gateway.transcoding().maxCalls() > 0, gateway.rtp());
            useSockets(gateway.process().ioUring());
            loadForCompiler();
        } finally {
            MakeBelieve.end();
        }
    }

    private static void playCalls(boolean transcoding, Config.Rtp rtp) throws IOException {
        String formats = (rtp.multiplex() == null ? "" : ", multiplex: {port: 998}")
                + (rtp.osmux() == null ? "" : ", osmux: {port: 994}");
        Config config = ConfigFile.parse(CONFIGURATION.formatted(formats));
        Iterator<Endpoint> full = Load.endpoints(config, Rate.KBIT_16).iterator();
        Iterator<Endpoint> half = Load.endpoints(config, Rate.KBIT_8).stream()
                .filter(endpoint -> endpoint.timeslot() == HALF_RATE_TIMESLOT)
                .iterator();
        try (MemoryNetwork network = new MemoryNetwork(config)) {
            List<LoadCall> calls = new ArrayList<>();
            for (Kind kind : KINDS) {
                Endpoint endpoint = (kind.rate == Rate.KBIT_16 ? full : half).next();
                List<TrafficFrame> sample = Samples.random(kind.codec, kind.rate);
                if (!kind.format.isPcm()) {
                    calls.add(network.call(endpoint, sample, kind.format));
                } else if (transcoding && CodecLibrary.obstacle(kind.codec).isEmpty()) {
                    network.transcodedCall(endpoint, sample, kind.format);
                }
            }
            if (rtp.osmux() != null) {
                calls.add(network.osmuxCall(full.next(), Samples.random(Codec.AMR, Rate.KBIT_16)));
            }
            network.multislotCall(full.next(), full.next(), Samples.of(Codec.DATA_9600));
            network.run(SETTLING_MILLIS);
            for (int i = 0; i < OUTAGE_MILLIS; i++) {
                network.send();
                network.loop.lose();
                network.loop.advance();
            }
            for (LoadCall call : calls) {
                network.gateway.activate(call.endpoint, new ChannelMode(Codec.AMR, 1, 0));
                network.gateway.deactivate(call.endpoint);
            }
            calls.forEach(call -> call.speak(0));
            network.run(2 * OUTAGE_MILLIS);
            network.gateway.lines();
            network.gateway.subSlots(line -> true);
            network.gateway.calls().status();
            calls.forEach(call -> network.timeslot(call.endpoint).release(call.ccu));
            network.run(2 * OUTAGE_MILLIS);
        }
    }

    /** The thread that makes a method hot loads the classes of its signature. This one is in those of Java 17's buffers. */
    private static void loadForCompiler() {
        Class.forName(Object.class.getModule(), "jdk.internal.misc.ScopedMemoryAccess$Scope");
    }

    /** Has a socket on loopback send to itself, first as to a stranger and then as to the peer that it expects. */
    private static void useSockets(boolean ioUring) {
        try (Transport transport = new Transport("first-use", 1, ioUring)) {
            Loop loop = transport.loops().get(0);
            Semaphore arrived = new Semaphore(0);
            Socket socket = Loops.call(
                    loop,
                    () -> loop.bind(
                            FreePorts.at(0), SocketProfile.rtp(0), (data, length, from, now) -> arrived.release()));
            for (int round = 0; round < 2; round++) {
                Loops.run(loop, () -> socket.send(loop.scratch(), 1, socket.address()));
                if (!arrived.tryAcquire(OUTAGE_MILLIS, TimeUnit.MILLISECONDS)) {
                    return;
                }
                Loops.run(loop, () -> socket.expect(socket.address()));
            }
        } catch (IOException e) {
            // A host without IPv4 on loopback loses only the head start.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
