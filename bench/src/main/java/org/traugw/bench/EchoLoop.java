package org.traugw.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.HdrHistogram.Histogram;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.tools.load.Pacer;
import org.traugw.gateway.tools.sim.FreePorts;

/** Drives the C loop with the pacing and the sockets that drive the gateway. */
final class EchoLoop {
    /** RTP with AMR at 12.2 kbit/s. */
    private static final int PACKET = 44;

    private EchoLoop() {}

    static Figures measure(int calls, int seconds) throws IOException, InterruptedException {
        int port = FreePorts.block(calls);
        Process process = new ProcessBuilder(Bench.file("echo-loop").toString(), "" + port, "" + calls)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (Transport transport = new Transport("driver", 1, true)) {
            if (!"ready".equals(process.inputReader().readLine())) {
                throw new IOException("the C loop did not start");
            }
            Loop loop = transport.loops().get(0);
            Histogram delays = new Histogram(3);
            Socket[] sockets = new Socket[calls];
            InetSocketAddress[] targets = new InetSocketAddress[calls];
            for (int i = 0; i < calls; i++) {
                targets[i] = FreePorts.at(port + i);
                sockets[i] = Loops.call(
                        loop,
                        () -> loop.bind(
                                FreePorts.at(0),
                                SocketProfile.rtp(0),
                                (data, length, from, now) -> delays.recordValue(
                                        (now - ByteBuffer.wrap(data).getLong()) / 1000)));
                Socket socket = sockets[i];
                InetSocketAddress target = targets[i];
                Loops.run(loop, () -> socket.expect(target));
            }
            ByteBuffer packet = ByteBuffer.allocate(PACKET);
            Pacer pacer = new Pacer(loop, milli -> {
                for (int i = (int) (milli % Pacer.PERIOD); i < calls; i += Pacer.PERIOD) {
                    sockets[i].send(packet.putLong(0, System.nanoTime()).array(), PACKET, targets[i]);
                }
            });
            Thread.sleep(3000);
            Loops.run(loop, delays::reset);
            double cpu = Figures.measure(process, calls, seconds);
            pacer.stop();
            return new Figures(cpu, Loops.get(loop, delays::copy));
        } finally {
            process.destroy();
        }
    }
}
