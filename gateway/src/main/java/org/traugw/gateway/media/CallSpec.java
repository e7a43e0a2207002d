package org.traugw.gateway.media;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.rtp.Carriage;

/**
 * What a call should be.
 *
 * @param endpoints one; or for HSCSD up to four of one line
 * @param subcircuits for each endpoint, the pair of bits that its data has in the 64 kbit/s stream, from 0 to 3
 * @param mgw where we send to; null until the far end is known, and on hold
 * @param source what is known of the far end while {@code mgw} is null: on hold the last peer, which is still heard; with
 *     port 0, a host whose port is yet to be named
 * @param osmux null for a call over RTP
 */
public record CallSpec(
        List<Endpoint> endpoints,
        List<Integer> subcircuits,
        MediaSpec media,
        @Nullable InetSocketAddress mgw,
        ConnectionMode mode,
        @Nullable InetSocketAddress source,
        @Nullable OsmuxIds osmux) {
    public CallSpec(
            List<Endpoint> endpoints,
            List<Integer> subcircuits,
            MediaSpec media,
            @Nullable InetSocketAddress mgw,
            ConnectionMode mode,
            @Nullable InetSocketAddress source) {
        this(endpoints, subcircuits, media, mgw, mode, source, null);
    }

    public CallSpec(List<Endpoint> endpoints, MediaSpec media, @Nullable InetSocketAddress mgw, ConnectionMode mode) {
        this(endpoints, Subcircuits.lowest(endpoints.size()), media, mgw, mode, null);
    }

    /** Returns the call with another far end. */
    public CallSpec toward(@Nullable InetSocketAddress nextMgw, @Nullable InetSocketAddress nextSource) {
        return new CallSpec(endpoints, subcircuits, media, nextMgw, mode, nextSource, osmux);
    }

    /** Returns the call with the same far end. */
    public CallSpec with(MediaSpec nextMedia, ConnectionMode nextMode) {
        return new CallSpec(endpoints, subcircuits, nextMedia, mgw, nextMode, source, osmux);
    }

    /** Returns the same call over Osmux, or with null over RTP. */
    public CallSpec over(@Nullable OsmuxIds ids) {
        return new CallSpec(endpoints, subcircuits, media, mgw, mode, source, ids);
    }

    /** Tells whether Osmux has yet to be told which circuit to send on. */
    public boolean lacksRemoteCircuit() {
        return osmux != null && osmux.remoteCircuit() == null;
    }

    Carriage carriage() {
        return new Carriage(
                mgw,
                osmux == null ? null : osmux.remoteCircuit(),
                media.announcedType(Codec.AMR),
                media.redundancy() != null,
                media.format().isIuUp());
    }

    /** Returns the same call on another sub-slot. */
    public CallSpec on(Endpoint endpoint) {
        return on(List.of(endpoint), subcircuits.subList(0, 1));
    }

    public CallSpec on(List<Endpoint> others, List<Integer> theirSubcircuits) {
        return new CallSpec(others, theirSubcircuits, media, mgw, mode, source, osmux);
    }

    /** Returns the same call on the sub-slots of another. */
    public CallSpec onThoseOf(CallSpec other) {
        return on(other.endpoints, other.subcircuits);
    }

    /** Returns the call with only some of its sub-slots, which stay in their subcircuits. */
    public CallSpec onlyOn(Predicate<Endpoint> which) {
        List<Endpoint> kept = endpoints.stream().filter(which).toList();
        return on(kept, Subcircuits.after(this, kept));
    }

    /** Returns the call with nowhere to send to. It goes on hearing whom it has heard. */
    public CallSpec onHold() {
        return toward(null, mgw == null ? source : mgw);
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
