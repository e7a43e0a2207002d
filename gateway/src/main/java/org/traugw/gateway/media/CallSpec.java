package org.traugw.gateway.media;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;

/**
 * What a call should be.
 *
 * @param endpoints one; or for HSCSD up to four of one line, in the order of their substreams
 * @param mgw where we send to; null until the far end is known, and on hold
 * @param source what is known of the far end while {@code mgw} is null: on hold the last peer, which is still heard; with
 *     port 0, a host whose port is yet to be named
 */
public record CallSpec(
        List<Endpoint> endpoints,
        MediaSpec media,
        @Nullable InetSocketAddress mgw,
        ConnectionMode mode,
        @Nullable InetSocketAddress source) {

    public CallSpec(List<Endpoint> endpoints, MediaSpec media, @Nullable InetSocketAddress mgw, ConnectionMode mode) {
        this(endpoints, media, mgw, mode, null);
    }

    /** Returns the call with the same far end. */
    public CallSpec with(MediaSpec nextMedia, ConnectionMode nextMode) {
        return new CallSpec(endpoints, nextMedia, mgw, nextMode, source);
    }

    /** Returns the same call on another sub-slot. */
    public CallSpec on(Endpoint endpoint) {
        return on(List.of(endpoint));
    }

    public CallSpec on(List<Endpoint> others) {
        return new CallSpec(others, media, mgw, mode, source);
    }

    /** Returns the call with nowhere to send to. It goes on hearing whom it has heard. */
    public CallSpec onHold() {
        return new CallSpec(endpoints, media, null, mode, mgw == null ? source : mgw);
    }

    /** Returns whose packets are taken, if anybody's. */
    public @Nullable InetSocketAddress peer() {
        return mgw != null || source == null || source.getPort() == 0 ? mgw : source;
    }

    /** Returns the first endpoint. */
    public Endpoint endpoint() {
        return endpoints.get(0);
    }
}
