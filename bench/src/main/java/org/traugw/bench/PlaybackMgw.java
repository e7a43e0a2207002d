package org.traugw.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.wire.MultiplexAnnouncement;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.RtcpPacket;
import org.traugw.gateway.wire.RtpPacket;

/** The MGW of a {@link Playback}. It sends a packet for each frame, or multiplexes them all, and has no buffers or reports. */
final class PlaybackMgw {
    private static final int PAYLOAD_TYPE = PayloadTypes.of(Codec.AMR, PayloadFormat.STANDARD);

    /** On a loopback address of its own, it finds thousands of ports in a row. */
    private static final String HOST = "127.0.0.2";

    private static final int FIRST_PORT = 20_000;
    private static final int IP_AND_UDP = 28;
    private static final int MAX_DATAGRAM = 1352;

    /** So many full headers start a multiplexed stream (TS 48.103 5.5.2.2). */
    private static final int FULL_HEADERS = 2;

    /** One call's RTP. */
    final class Leg implements PayloadMapping.FrameSink {
        final PlaybackCall call;
        private final InetSocketAddress gateway;
        private final int port;
        private final Socket socket;
        private int packets;

        private Leg(PlaybackCall call, InetSocketAddress local, InetSocketAddress gateway) throws IOException {
            this.call = call;
            this.gateway = gateway;
            port = local.getPort();
            socket = loop.bind(local, SocketProfile.rtp(0), (data, length, from, now) -> {
                octets += IP_AND_UDP + length;
                hear(data, RtpPacket.HEADER, length, now);
            });
            socket.expect(gateway);
        }

        private void hear(byte[] data, int start, int end, long now) {
            frames++;
            arrival = now;
            mapping.unpack(data, start, end - start, frame, this);
        }

        @Override
        public void accept(TrafficFrame heard, int index, int count) {
            call.uplinkHeard(heard, arrival);
        }

        /** Sends the call's next frame, if it has one. */
        void send() {
            if (!call.nextDownlink(frame)) {
                return;
            }
            RtpPacket.writeHeader(packet, packets == 0, PAYLOAD_TYPE, packets, packets * RtpPacket.FRAME, port);
            int length = RtpPacket.HEADER + mapping.pack(frame, packets++, packet, RtpPacket.HEADER);
            if (shared == null) {
                socket.send(packet, length, gateway);
                return;
            }
            if (filled + MultiplexEntry.HEADER + length > MAX_DATAGRAM) {
                flush();
            }
            int header = packets <= FULL_HEADERS ? RtpPacket.HEADER : MultiplexEntry.SHORT_HEADER;
            filled = MultiplexEntry.write(datagram, filled, port, gateway.getPort(), header, packet, length);
        }
    }

    private final Loop loop;

    private final @Nullable Leg[] legs;
    private final PayloadMapping mapping =
            PayloadFormat.STANDARD.mapping(Codec.AMR).orElseThrow();
    private final TrafficFrame frame = new TrafficFrame();
    private final byte[] packet = new byte[256];

    // If it multiplexes
    private final @Nullable Socket shared;
    private final InetSocketAddress gatewaysPort;
    private final byte[] datagram = new byte[MAX_DATAGRAM];
    private int filled;

    // Of the uplink
    private long arrival;
    private long frames;
    private long octets;

    /** Takes the gateway's port for multiplexing, or 0. Call it, and all but {@link #address}, on the loop. */
    PlaybackMgw(Loop loop, int calls, int multiplexPort) throws IOException {
        this.loop = loop;
        legs = new Leg[calls];

        gatewaysPort = FreePorts.at(multiplexPort);
        shared = multiplexPort == 0 ? null : loop.bind(address(calls), SocketProfile.tunnel(0), this::demultiplex);
        if (shared != null) {
            shared.expect(gatewaysPort);
        }
    }

    InetSocketAddress address(int index) {
        return new InetSocketAddress(HOST, FIRST_PORT + 2 * index);
    }

    Leg open(int index, PlaybackCall call, InetSocketAddress gateway) throws IOException {
        Leg leg = new Leg(call, address(index), gateway);
        legs[index] = leg;
        Socket rtcp = loop.bind(Addresses.next(address(index)), SocketProfile.rtp(0), (data, length, from, now) -> {});
        if (shared != null) {
            MultiplexAnnouncement offer = new MultiplexAnnouncement(
                    true,
                    true,
                    MultiplexAnnouncement.Selection.SHORT_HEADERS,
                    shared.address().getPort());
            int length = RtcpPacket.write(packet, leg.port, null, null, new byte[4], offer, false);
            rtcp.send(packet, length, Addresses.next(gateway));
        }
        return leg;
    }

    private void demultiplex(byte[] data, int length, InetSocketAddress from, long now) {
        octets += IP_AND_UDP + length;
        for (int at = 0, size; (size = MultiplexEntry.size(data, at, length)) > 0; at += size) {
            int header = MultiplexEntry.isShort(data, at) ? MultiplexEntry.SHORT_HEADER : RtpPacket.HEADER;
            Objects.requireNonNull(legs[(MultiplexEntry.destinationPort(data, at) - FIRST_PORT) / 2])
                    .hear(data, at + MultiplexEntry.HEADER + header, at + size, now);
        }
    }

    /** Sends what has been gathered for a datagram. */
    void flush() {
        if (shared != null && filled > 0) {
            shared.send(datagram, filled, gatewaysPort);
            filled = 0;
        }
    }

    double octetsPerFrame() {
        return (double) octets / frames;
    }
}
