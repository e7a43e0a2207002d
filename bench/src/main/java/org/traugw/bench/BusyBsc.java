package org.traugw.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicLong;
import org.traugw.gateway.abis.signalling.FrameOutbox;
import org.traugw.gateway.abis.signalling.LinkClock;
import org.traugw.gateway.abis.signalling.LinkPeer;
import org.traugw.gateway.abis.signalling.SignallingServer;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.tools.load.Pacer;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.wire.LinkMessage;
import org.traugw.gateway.wire.LinkMessageWriter;

/** Plays a {@code bsc-link} whose BSC can fill the downlink of one timeslot on each line. It counts the uplink's frames. */
final class BusyBsc implements Receiver, AutoCloseable {
    private final Transport transport = new Transport("bsc", 1);
    private final Loop loop = transport.loops().get(0);
    private final LinkMessage message = new LinkMessage();
    private final LinkMessageWriter hello = new LinkMessageWriter(LinkMessage.Type.HELLO);
    private final FrameOutbox outbox = new FrameOutbox();
    private final AtomicLong received = new AtomicLong();
    private final int lines;
    private final byte[] frame;
    private LinkPeer gateway;
    private volatile boolean busy;

    BusyBsc(InetSocketAddress address, int lines, byte[] frame) throws IOException {
        this.lines = lines;
        this.frame = frame;
        Socket socket = Loops.call(loop, () -> loop.bind(FreePorts.at(0), SignallingServer.PROFILE, this));
        gateway = new LinkPeer(address, socket, new LinkClock(), 0, 0);
        new Pacer(loop, this::tick);
    }

    void setBusy(boolean busy) {
        this.busy = busy;
    }

    private void tick(long milli) {
        long now = loop.now();
        // A timeslot carries 8 octets a millisecond, and a frame needs up to 8 more for FCS, flags and stuffing.
        int millisPerFrame = (frame.length + 8) / 8;
        for (int line = 0; line < lines; line++) {
            if (milli % 50 == 0) {
                hello.addHello(line, true);
            }
            if (busy && (milli + line) % millisPerFrame == 0) {
                outbox.add(line, frame, 0, frame.length, gateway, now);
            }
        }
        if (hello.records() > 0) {
            gateway.send(hello, now);
        }
        if (milli % 10 == 0) {
            outbox.tick(now);
        }
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        if (message.wrap(data, length) && message.type() == LinkMessage.Type.WELCOME) {
            gateway = new LinkPeer(gateway.address(), gateway.socket(), gateway.clock(), message.clock(), now);
        } else {
            while (message.advance()) {
                received.incrementAndGet();
            }
        }
    }

    long received() {
        return received.get();
    }

    @Override
    public void close() {
        transport.close();
    }
}
