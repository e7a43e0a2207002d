package org.traugw.gateway.media.mux;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.SavedAddress;
import org.traugw.gateway.wire.MultiplexAnnouncement;
import org.traugw.gateway.wire.MultiplexAnnouncement.Selection;

/**
 * What the two ends of a call have announced to each other, and what follows from it (TS 48.103 5.5.3.2).
 *
 * @param port ours
 * @param compression whether we offer and send short headers
 * @param theirs null until the peer has announced anything
 * @param theirPort null unless the peer takes entries that we can send
 */
public record MultiplexAgreement(
        int port,
        boolean compression,
        @Nullable MultiplexAnnouncement theirs,
        @Nullable InetSocketAddress theirPort) {

    /** Returns the agreement with a peer that has said nothing yet. */
    MultiplexAgreement unanswered() {
        return new MultiplexAgreement(port, compression, null, null);
    }

    MultiplexAgreement at(int ourPort) {
        return new MultiplexAgreement(ourPort, compression, theirs, theirPort);
    }

    /** Returns the agreement after an announcement, which may have come from any port of the peer. */
    MultiplexAgreement after(MultiplexAnnouncement heard, InetSocketAddress from) {
        boolean usable = heard.port() != 0 && (heard.fullHeaders() || (heard.shortHeaders() && compression));
        return new MultiplexAgreement(port, compression, heard, usable ? Addresses.withPort(from, heard.port()) : null);
    }

    MultiplexAnnouncement ours() {
        return new MultiplexAnnouncement(true, compression, sending(), port);
    }

    /** Returns what we send. */
    public Selection sending() {
        if (theirs == null || theirPort == null) {
            return Selection.PLAIN;
        }
        return compression && theirs.shortHeaders() ? Selection.SHORT_HEADERS : Selection.FULL_HEADERS;
    }

    /** Returns what the peer says that it sends. */
    public Selection receiving() {
        return theirs == null ? Selection.PLAIN : theirs.selection();
    }

    /** Writes what another process needs to go on. A peer whose port is of no use to us will say so again. */
    void save(ByteBuffer out) {
        out.putChar((char) port);
        if (theirs != null && theirPort != null) {
            theirs.write(out, 0);
            SavedAddress.write(theirPort, out);
        }
    }

    /** Returns the agreement that the rest of a buffer holds, under this one's setting of compression. */
    MultiplexAgreement resumed(ByteBuffer in) {
        MultiplexAgreement ours = unanswered().at(in.getChar());
        if (!in.hasRemaining()) {
            return ours;
        }
        byte[] packet = new byte[MultiplexAnnouncement.LENGTH];
        in.get(packet);
        MultiplexAnnouncement heard = MultiplexAnnouncement.read(packet, 0, packet.length);
        return heard == null ? ours : ours.after(heard, SavedAddress.read(in));
    }
}
