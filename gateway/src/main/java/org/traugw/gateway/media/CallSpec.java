package org.traugw.gateway.media;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;

/**
 * What a call should be.
 *
 * @param endpoints one; or for HSCSD up to four of one line, in the order of their substreams
 * @param mgw null until the far end is known
 */
public record CallSpec(
        List<Endpoint> endpoints, MediaSpec media, @Nullable InetSocketAddress mgw, ConnectionMode mode) {
    /** Returns the first endpoint, by which the call is known. */
    public Endpoint endpoint() {
        return endpoints.get(0);
    }
}
