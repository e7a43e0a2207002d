package org.traugw.gateway.media.rtp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.MultiplexAnnouncement;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** An RTP session with one known peer: its sockets, numbering, statistics and reports. It lives on one loop at a time. */
public final class RtpSession implements AutoCloseable {
    /** Takes the peer's packets. */
    @FunctionalInterface
    public interface Listener {
        /** Returns whether the packet is of the stream's own payload type. */
        boolean receive(RtpPacket packet);

        /** Sees a packet that comes while there is no peer, and tells whether it has taken it. It may answer with control. */
        default boolean receiveEarly(RtpPacket packet, InetSocketAddress from) {
            return false;
        }
    }

    /** Of all but AMR-WB and Iu UP. */
    public static final int CLOCK_RATE = 8000;

    private final SocketProfile profile;
    private final Listener listener;
    private final RtpPacket packet = new RtpPacket();
    private final RtpSource source = new RtpSource();
    private final ReceptionStatistics reception = new ReceptionStatistics(CLOCK_RATE);
    private final PeerSources sources = new PeerSources(reception);
    private final RtcpReports rtcp;
    private final InetSocketAddress address;

    private Loop loop;
    private Tally tally;
    private Socket rtpSocket;
    private @Nullable Socket rtcpSocket;
    private boolean portsAreOpen = true;
    private final Port rtpPort = new Port(0);
    private @Nullable Carrier carrier;
    private @Nullable Carriage carriage;

    private @Nullable InetSocketAddress peer;
    private boolean anySourcePort;

    /** The sender of the packet that the listener has in hand. */
    private @Nullable InetSocketAddress asker;

    private @Nullable DatagramTap tap;

    private final RefusedPacket refused = new RefusedPacket();
    private volatile @Nullable InetSocketAddress stranger;

    private boolean onHold;
    private boolean sending = true;
    private long lastTime;
    private long lastSent;
    private long lastHeard;
    private long countedLost;
    private long countedRemoteLost;

    public RtpSession(Loop loop, InetSocketAddress local, int dscp, Tally tally, Listener listener) throws IOException {
        this.loop = loop;
        this.tally = tally;
        this.listener = listener;
        profile = SocketProfile.rtp(dscp);
        lastHeard = loop.now();
        rtcp = new RtcpReports(source, reception, lastHeard);
        rtpSocket = loop.bind(local, profile, rtpPort);
        address = rtpSocket.address();
    }

    /** Opens the next port, and starts reporting. */
    public void openRtcp() throws IOException {
        rtcpSocket = loop.bind(Addresses.next(address), profile, new Port(1));
    }

    /** Closes its ports without a goodbye, so that another loop can open them. */
    public void closePorts() {
        portsAreOpen = false;
        rtpSocket.close();
        if (rtcpSocket != null) {
            rtcpSocket.close();
        }
        if (carrier != null) {
            carrier.leave();
        }
    }

    /** Opens the ports that it had, all or none, and lives on that loop from now on. Call it there. */
    public void reopenPorts(Loop next) throws IOException {
        Socket rtp = next.bind(address, profile, rtpPort);
        try {
            rtcpSocket = rtcpSocket == null ? null : next.bind(Addresses.next(address), profile, new Port(1));
        } catch (IOException e) {
            rtp.close();
            throw e;
        }
        loop = next;
        rtpSocket = rtp;
        rtpSocket.expect(peer);
        portsAreOpen = true;
        if (carrier != null) {
            carrier.join(next);
        }
    }

    /** Offers its RTP packets to a carrier for the rest of its life. */
    public void setCarrier(Carrier next) {
        carrier = next;
        next.join(loop);
        next.changePeer(peer);
        if (carriage != null) {
            next.describe(carriage);
        }
    }

    public @Nullable Carrier carrier() {
        return carrier;
    }

    /** Takes what its carrier needs to know, whether or not it has one yet. */
    public void describe(Carriage next) {
        carriage = next;
        if (carrier != null) {
            carrier.describe(next);
        }
    }

    /** Takes a packet from a carrier as if it had come to the RTP port from that address. Returns false for a stranger's. */
    public boolean receiveCarried(byte[] data, int length, InetSocketAddress from, long now) {
        return rtpPort.take(data, length, from, now);
    }

    /** Counts what a carrier has done for it. */
    public void count(Event event) {
        tally.count(event);
    }

    /** Returns the timestamp units in 20 ms. */
    public int frameUnits() {
        return packet.frameUnits();
    }

    /** Returns whose packets are taken, if anybody's. */
    public @Nullable InetSocketAddress peer() {
        return peer;
    }

    /** Counts into another tally from now on. */
    public void setTally(Tally tally) {
        this.tally = tally;
    }

    /** Names the only address that packets go to, and are taken from. */
    public void setPeer(@Nullable InetSocketAddress next) {
        if (!Objects.equals(next, peer)) {
            peer = next;
            sources.setPeer(next);
            rtpSocket.expect(next);
            if (carrier != null) {
                carrier.changePeer(next);
            }
        }
    }

    /** Knows the peer by its address alone from now on, or by its port too. */
    public void setAnySourcePort(boolean any) {
        anySourcePort = any;
        sources.setAnyPort(any);
    }

    public boolean takesAnySourcePort() {
        return anySourcePort;
    }

    /** Keeps out the late packets of the session that had this port before. */
    public void exclude(@Nullable EndedStream before) {
        sources.exclude(before);
    }

    /** Returns what the next peer at this port must be told apart from. */
    public @Nullable EndedStream stream() {
        return sources.stream();
    }

    public void setClockRate(int rate) {
        packet.setClockRate(rate);
        reception.setClockRate(rate);
    }

    /** Lets {@link #send} take effect, or not. */
    public void setSending(boolean sending) {
        this.sending = sending;
    }

    /** On hold the peer is heard, but gets neither RTP nor RTCP, other than answers to its own requests. */
    public void setOnHold(boolean onHold) {
        this.onHold = onHold;
    }

    private @Nullable InetSocketAddress destination() {
        return onHold ? null : peer;
    }

    /** Shows a tap its datagrams from now on, or with null nobody. */
    public void setTap(@Nullable DatagramTap next) {
        tap = carrier != null && carrier.takeTap(next) ? null : next;
    }

    /** Returns where to put a payload for {@link #send}, from {@link RtpPacket#HEADER} on. */
    public byte[] buffer() {
        return loop.scratch();
    }

    /** Sends the payload in the buffer, which was sampled {@code time} times 125 µs into the stream. */
    public void send(int payloadType, boolean marker, long time, int length) {
        if (sending) {
            emit(destination(), payloadType, marker, time * (packet.frameUnits() / RtpPacket.FRAME), length);
        }
    }

    /**
     * Sends a payload that is not media, whatever the mode, with the timestamp of the packet before it. Without a peer to
     * send to, only an answer to the packet in hand goes out, to where that came from.
     */
    public void sendControl(int payloadType, byte[] payload) {
        System.arraycopy(payload, 0, buffer(), RtpPacket.HEADER, payload.length);
        emit(destination() == null ? asker : peer, payloadType, false, lastTime, payload.length);
    }

    private void emit(@Nullable InetSocketAddress to, int payloadType, boolean marker, long time, int length) {
        if (to != null) {
            source.writeHeader(buffer(), marker, payloadType, time, length);
            int size = RtpPacket.HEADER + length;
            if (carrier == null || !carrier.send(buffer(), size, to)) {
                rtpSocket.send(buffer(), size, to);
            }
            record(rtpSocket, size, to);
            lastTime = time;
            lastSent = loop.now();
            tally.count(Event.RTP_SENT);
        }
    }

    /** Sends a received packet's payload back, with its own type and timing. */
    public void echo(RtpPacket received) {
        System.arraycopy(received.data(), received.offset(), buffer(), RtpPacket.HEADER, received.length());
        emit(destination(), received.payloadType(), received.marker(), received.timestamp(), received.length());
    }

    private void record(Socket socket, int length, InetSocketAddress to) {
        if (tap != null) {
            tap.datagram(socket.address(), to, buffer(), length, loop.now());
        }
    }

    /** Does what is due a few times a second, and tells whether a reporting interval has ended. */
    public boolean tick(long now) {
        if (carrier != null) {
            carrier.tick(now);
        }
        if (!rtcp.isDue(now)) {
            return false;
        }
        report(now, false);
        return true;
    }

    /** Sends its carrier's announcement now, and tells whether there was one, and somebody to send it to. */
    public boolean announce() {
        MultiplexAnnouncement announcement = carrier == null ? null : carrier.announcement();
        return announcement != null && sendRtcp(rtcp.writeAnnouncement(buffer(), announcement));
    }

    private boolean sendRtcp(int length) {
        if (rtcpSocket == null || peer == null || onHold) {
            return false;
        }
        InetSocketAddress to = Addresses.next(peer);
        rtcpSocket.send(buffer(), length, to);
        record(rtcpSocket, length, to);
        return true;
    }

    private void report(long now, boolean goodbye) {
        MultiplexAnnouncement announcement = carrier == null ? null : carrier.announcement();
        int length = rtcp.write(buffer(), now, lastSent, announcement, goodbye);
        if (announcement != null || source.packets() + reception.packets() > 0) {
            sendRtcp(length);
        }
        long lost = reception.settleLost(!goodbye && now - lastHeard < PeerSources.LONGEST_PAUSE);
        tally.add(Event.RTP_LOST_DOWNLINK, lost - countedLost);
        tally.add(Event.RTP_LOST_UPLINK, Math.max(0, rtcp.remoteLost() - countedRemoteLost));
        countedLost = lost;
        countedRemoteLost = Math.max(countedRemoteLost, rtcp.remoteLost());
    }

    public InetSocketAddress address() {
        return address;
    }

    public RtpSource source() {
        return source;
    }

    public ReceptionStatistics reception() {
        return reception;
    }

    public RtcpReports rtcp() {
        return rtcp;
    }

    /** Counts a packet that cannot be used, and keeps a sample for whoever asks why. */
    public void refuse(RtpPacket unusable, Event reason) {
        tally.count(reason);
        refused.offer(unusable);
    }

    /** Safe from any thread. */
    public RefusedPacket refused() {
        return refused;
    }

    /** Returns the last source other than the peer that has sent to the RTP port. Safe from any thread. */
    public @Nullable InetSocketAddress stranger() {
        return stranger;
    }

    /** Returns when the peer last sent RTP, or else when the session began. */
    public long lastHeard() {
        return lastHeard;
    }

    @Override
    public void close() {
        if (portsAreOpen) {
            report(loop.now(), true);
            closePorts();
        }
        if (carrier != null) {
            carrier.close();
        }
    }

    /** The RTP port, or the RTCP port one above it. */
    private final class Port implements Receiver {
        private final int offset;

        Port(int offset) {
            this.offset = offset;
        }

        @Override
        public void receive(byte[] data, int length, InetSocketAddress from, long now) {
            take(data, length, from, now);
        }

        /** Returns false if the datagram was a stranger's, and of no use. */
        boolean take(byte[] data, int length, InetSocketAddress from, long now) {
            if (!isFromPeer(data, length, from, now)) {
                if (tap != null) {
                    tap.stranger(from, local(), data, length, now);
                }
                if (offset == 0 && peer != null) {
                    stranger = from;
                }
                boolean early = receiveEarly(data, length, from);
                tally.count(early ? Event.RTP_RECEIVED : Event.RTP_UNKNOWN_SOURCE);
                return early;
            }
            if (tap != null) {
                tap.datagram(from, local(), data, length, now);
            }
            if (length <= 1) {
                tally.count(Event.RTP_KEEPALIVE);
            } else if (offset == 0 && packet.wrap(data, length)) {
                receiveRtp(from, now);
            } else if (!RtpPacket.isRtcp(data, length) || !rtcp.read(data, length, now, heard -> hear(heard, from))) {
                tally.count(Event.RTP_MALFORMED);
            }
            return true;
        }

        private void hear(MultiplexAnnouncement announcement, InetSocketAddress from) {
            if (carrier != null) {
                carrier.hear(announcement, from);
            }
        }

        private InetSocketAddress local() {
            return offset == 0 ? address() : Addresses.next(address());
        }

        @SuppressWarnings("ReferenceEquality") // a socket that expects the peer hands back the very object
        private boolean isFromPeer(byte[] data, int length, InetSocketAddress from, long now) {
            if (offset == 1) {
                return sources.acceptsRtcp(from, now);
            } else if (from == peer && !anySourcePort) {
                return true;
            }
            if (!sources.acceptsRtp(from, anySourcePort && packet.wrap(data, length) ? packet : null, now)) {
                return false;
            }
            // On a wildcard, the filter has now learnt from which of our addresses to answer.
            if (sources.peer() != peer) {
                peer = sources.peer();
                rtpSocket.expect(peer);
            }
            return true;
        }

        private boolean receiveEarly(byte[] data, int length, InetSocketAddress from) {
            if (offset != 0 || peer != null || !packet.wrap(data, length)) {
                return false;
            }
            asker = from;
            try {
                return listener.receiveEarly(packet, from);
            } finally {
                asker = null;
            }
        }

        private void receiveRtp(InetSocketAddress from, long now) {
            if (carrier != null) {
                carrier.note(packet, from, now);
            }
            tally.count(Event.RTP_RECEIVED);
            boolean media;
            asker = peer;
            try {
                media = listener.receive(packet);
            } finally {
                asker = null;
            }
            lastHeard = now;
            reception.add(packet, media, now);
        }

        @Override
        public void oversized() {
            tally.count(Event.RTP_OVERSIZED);
        }

        @Override
        public void failed() {
            tally.count(Event.RTP_SOCKET_ERROR);
        }
    }
}
