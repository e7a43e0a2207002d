package org.traugw.gateway.media.rtp;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * What signalling has settled for a stream, as far as its {@link Carrier} needs to know.
 *
 * @param destination null until the far end is known, and on hold
 * @param remoteCircuit the Osmux circuit to send on, or null if the far end has named none
 * @param payloadType the one that the peer has been told to send, which shared datagrams may leave out
 * @param redundancy whether the stream has that of RFC 2198
 * @param nbFraming whether its payloads are Nb UP's
 */
public record Carriage(
        @Nullable InetSocketAddress destination,
        @Nullable Integer remoteCircuit,
        int payloadType,
        boolean redundancy,
        boolean nbFraming) {}
