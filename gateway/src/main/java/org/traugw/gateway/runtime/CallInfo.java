package org.traugw.gateway.runtime;

import java.net.InetSocketAddress;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.text.Names;

/**
 * What is agreed about a call.
 *
 * @param id also MGCP's connection id
 * @param address of its own RTP port
 * @param agreement of Iu UP, in hex
 */
public record CallInfo(
        String id,
        Origin origin,
        CallId callId,
        CallSpec spec,
        InetSocketAddress address,
        Instant started,
        @Nullable String agreement,
        Whereabouts whereabouts) {
    /** Who set a call up. */
    public enum Origin {
        CONFIGURATION,
        MGCP,
        API;

        @Override
        public String toString() {
            return Names.label(this);
        }
    }

    /** Returns the endpoint that MGCP knows it by. Its spec tells where it is now. */
    public Endpoint name() {
        return whereabouts.name();
    }

    /** Returns where the MGW should send to. */
    public InetSocketAddress announced() {
        return spec.osmux() == null
                ? address
                : new InetSocketAddress(address.getAddress(), spec.osmux().port());
    }

    /** Tells whether it has lost its sub-slot, and only waits to be released. */
    public boolean isStranded() {
        return whereabouts.stranded() != null;
    }

    /** Tells whether its name alone says all about where it is and has been. */
    public boolean isWhereItBegan() {
        return whereabouts.equals(Whereabouts.of(spec.endpoint()));
    }

    /** Tells whether it belongs to the configuration file, and so to no controller. */
    public boolean isFixed() {
        return origin == Origin.CONFIGURATION;
    }

    CallInfo with(CallSpec changed) {
        return new CallInfo(id, origin, callId, changed, address, started, agreement, whereabouts);
    }

    CallInfo movedTo(Endpoint to) {
        Endpoint from = spec.endpoint();
        Whereabouts next = to.equals(from) ? whereabouts.withStranded(null) : whereabouts.leaving(from);
        return new CallInfo(id, origin, callId, spec.on(to), address, started, agreement, next);
    }

    CallInfo stranded(String why) {
        return new CallInfo(id, origin, callId, spec, address, started, agreement, whereabouts.withStranded(why));
    }

    CallInfo withAgreement(@Nullable String changed) {
        return new CallInfo(id, origin, callId, spec, address, started, changed, whereabouts);
    }
}
