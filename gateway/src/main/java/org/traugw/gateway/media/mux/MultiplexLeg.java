package org.traugw.gateway.media.mux;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.rtp.Carriage;
import org.traugw.gateway.media.rtp.Carrier;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SavedAddress;
import org.traugw.gateway.wire.HeaderExpander;
import org.traugw.gateway.wire.MultiplexAnnouncement;
import org.traugw.gateway.wire.MultiplexAnnouncement.Selection;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.Octets;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;

/**
 * One call's part in the multiplexing of TS 48.103 5.5. It announces our port, sends entries once the peer has announced its own,
 * and takes entries at any time. It lives on its session's loop.
 */
public final class MultiplexLeg implements Carrier, Recipient {
    /** The first announcement is repeated after this, and after each double of it, until the reports come as often (5.5.3.2). */
    private static final long FIRST_REPEAT = TimeUnit.MILLISECONDS.toNanos(100);

    private static final int EARLY_ANNOUNCEMENTS = 6;

    private final Multiplexer multiplexer;
    private final RtpSession session;
    private final int rtpPort;
    private final HeaderChoice headers = new HeaderChoice();
    private final HeaderExpander expander = new HeaderExpander();

    // On the present loop
    private volatile @Nullable SharedPort residence;
    private @Nullable Outlets outlets;
    private @Nullable Outlet outlet;
    private int failuresSeen;

    // What the call is
    private boolean allowed = true;
    private int shortHeader = MultiplexEntry.SHORT_HEADER;
    private int expectedType;
    private @Nullable InetSocketAddress peer;

    private MultiplexAgreement agreement;

    // Of the agreement, for each packet
    private boolean sendsFull;
    private boolean sendsShort;

    private int announcements;
    private long lastAnnounced;

    /** The port that the last packet came from, which with {@code any-source-port} need not be the peer's. */
    private int streamPort;

    private @Nullable InetSocketAddress otherSource;

    MultiplexLeg(Multiplexer multiplexer, RtpSession session, boolean compression) {
        this.multiplexer = multiplexer;
        this.session = session;
        rtpPort = session.address().getPort();
        agreement = new MultiplexAgreement(0, compression, null, null);
    }

    /** Returns null unless the session offers to multiplex. */
    public static @Nullable MultiplexLeg of(RtpSession session) {
        return session.carrier() instanceof MultiplexLeg leg ? leg : null;
    }

    /** Nb UP's short headers are shorter. With redundancy, nothing is negotiated or multiplexed (5.5.3.1). */
    @Override
    public void describe(Carriage carriage) {
        int payloadType = carriage.payloadType();
        int size = carriage.nbFraming() ? MultiplexEntry.NB_SHORT_HEADER : MultiplexEntry.SHORT_HEADER;
        if (size != shortHeader || payloadType != expectedType) {
            shortHeader = size;
            expectedType = payloadType;
            expander.expect(payloadType);
            headers.restart();
        }
        if (carriage.redundancy() == allowed) {
            allowed = !carriage.redundancy();
            negotiateAnew();
        }
    }

    /** Another peer has agreed to nothing, and its stream is another. */
    @Override
    public void changePeer(@Nullable InetSocketAddress next) {
        peer = next;
        expander.reset();
        expander.expect(expectedType);
        negotiateAnew();
    }

    private void negotiateAnew() {
        announcements = 0;
        agree(agreement.unanswered());
    }

    private void agree(MultiplexAgreement next) {
        boolean samePort = Objects.equals(next.theirPort(), agreement.theirPort());
        agreement = next;
        sendsFull = next.theirs() != null && next.theirs().fullHeaders();
        sendsShort = next.sending() == Selection.SHORT_HEADERS;
        if (!samePort) {
            headers.restart();
            releaseOutlet();
            acquireOutlet();
        }
    }

    /** The port that it announces is that of its first loop, since it must not change within a call (5.5.3.2). */
    @Override
    public void join(Loop loop) {
        SharedPort port = multiplexer.ports().on(loop);
        agreement = agreement.port() == 0 ? agreement.at(port.number()) : agreement;
        outlets = multiplexer.outlets(port);
        acquireOutlet();
        residence = port;
        multiplexer.enter(rtpPort, this);
    }

    @Override
    public void leave() {
        multiplexer.enter(rtpPort, null);
        residence = null;
        releaseOutlet();
        outlets = null;
    }

    private void acquireOutlet() {
        InetSocketAddress to = agreement.theirPort();
        if (outlets != null && to != null) {
            outlet = outlets.acquire(to);
            failuresSeen = outlet.failures();
        }
    }

    private void releaseOutlet() {
        if (outlets != null && outlet != null) {
            outlets.release(outlet);
        }
        outlet = null;
    }

    /** Returns null while the call does not negotiate. An entry can name no odd port. */
    public @Nullable MultiplexAgreement agreement() {
        return allowed && peer != null && peer.getPort() % 2 == 0 ? agreement : null;
    }

    @Override
    public @Nullable MultiplexAnnouncement announcement() {
        return agreement() == null ? null : agreement.ours();
    }

    @Override
    public void hear(MultiplexAnnouncement announcement, InetSocketAddress from) {
        if (agreement() != null && !announcement.equals(agreement.theirs())) {
            Selection before = agreement.sending();
            agree(agreement.after(announcement, from));
            // It tells what we send now, to a peer that may not have been ready for our first announcements.
            if (agreement.sending() != before) {
                session.announce();
            }
        }
    }

    @Override
    public void tick(long now) {
        boolean due = announcements == 0
                || (announcements < EARLY_ANNOUNCEMENTS && now - lastAnnounced >= FIRST_REPEAT << (announcements - 1));
        if (due && session.announce()) {
            announcements++;
            lastAnnounced = now;
        }
        if (outlet != null && outlet.failures() != failuresSeen) {
            failuresSeen = outlet.failures();
            session.count(Event.RTP_SOCKET_ERROR);
        }
    }

    @Override
    public boolean send(byte[] packet, int length, InetSocketAddress to) {
        if (outlet == null) {
            return false;
        }
        boolean shortens = sendsShort && headers.allowsShort(packet, shortHeader);
        int header = shortens ? shortHeader : RtpPacket.HEADER;
        if (!(shortens || sendsFull) || header + length - RtpPacket.HEADER > MultiplexEntry.MAX_CONTENT) {
            return false;
        }
        outlet.add(rtpPort, to.getPort(), header, packet, length);
        session.count(Event.RTP_MULTIPLEXED_UPLINK);
        return true;
    }

    @Override
    public @Nullable SharedPort residence() {
        return residence;
    }

    /** The session judges the entry's source as it does a plain packet's, and only a packet that it takes is {@link #note}d. */
    @Override
    public void receive(byte[] data, int offset, int length, InetSocketAddress from, long now) {
        SharedPort port = Objects.requireNonNull(residence);
        if (!MultiplexEntry.isSound(data, offset, shortHeader)) {
            port.drop(Drop.MALFORMED);
            return;
        }
        byte[] packet = Objects.requireNonNull(outlets).packet;
        int size = expander.expand(data, offset, shortHeader, session.frameUnits(), now, packet);
        int sourcePort = MultiplexEntry.sourcePort(data, offset);
        InetSocketAddress source = session.peer();
        if (source == null || !isAt(source, from, sourcePort)) {
            source = otherSource(from, sourcePort);
            if (sourcePort != streamPort && MultiplexEntry.isShort(data, offset)) {
                // With the stream's SSRC, a late entry of an ended call would pass for the stream from a new port.
                Octets.put32(packet, 8, ~Octets.get32(packet, 8));
            }
        }
        if (session.receiveCarried(packet, size, source, now)) {
            session.count(Event.RTP_MULTIPLEXED_DOWNLINK);
        } else {
            port.drop(Drop.UNKNOWN_SOURCE);
        }
    }

    private InetSocketAddress otherSource(InetSocketAddress host, int port) {
        if (otherSource == null || !isAt(otherSource, host, port)) {
            otherSource = Addresses.withPort(host, port);
        }
        return otherSource;
    }

    private static boolean isAt(InetSocketAddress address, InetSocketAddress host, int port) {
        return address.getPort() == port && address.getAddress().equals(host.getAddress());
    }

    @Override
    public void note(RtpPacket packet, InetSocketAddress from, long now) {
        expander.note(packet, now);
        streamPort = from.getPort();
    }

    /** Writes what another process needs to go on without a new negotiation. */
    public void save(ByteBuffer out, long now) {
        if (peer != null) {
            SavedAddress.write(peer, out);
            expander.save(out, now);
            agreement.save(out);
        }
    }

    /** Goes on from what was saved at that time, unless the call has had another peer since. */
    public void resume(ByteBuffer in, long then) {
        if (in.hasRemaining() && SavedAddress.read(in).equals(peer) && allowed) {
            expander.resume(in, then);
            MultiplexAgreement saved = agreement.resumed(in);
            // With fewer loops than the last process had, the port that it announced may be gone.
            agree(multiplexer.ports().withNumber(saved.port()) == null ? saved.at(agreement.port()) : saved);
        }
    }
}
