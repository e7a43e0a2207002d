package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** A loop whose sockets write all that they send and receive to a capture file. For simulators: it may block. */
public final class RecordingLoop extends LoopWrapper {

    private final PcapWriter capture;
    private final long epochMicros;

    public RecordingLoop(Loop loop, PcapWriter capture) {
        super(loop);
        this.capture = capture;
        epochMicros = System.currentTimeMillis() * 1000 - loop.now() / 1000;
    }

    @Override
    public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
        Socket socket = loop.bind(address, profile, (data, length, from, now) -> {
            write(from, address, data, length);
            receiver.receive(data, length, from, now);
        });
        return socket.sendingThrough((data, length, to) -> {
            write(address, to, data, length);
            socket.send(data, length, to);
        });
    }

    private void write(InetSocketAddress from, InetSocketAddress to, byte[] data, int length) {
        try {
            capture.write(epochMicros + now() / 1000, from, to, data, length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
