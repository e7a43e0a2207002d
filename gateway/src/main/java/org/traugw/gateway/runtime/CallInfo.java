package org.traugw.gateway.runtime;

import java.net.InetSocketAddress;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.text.Names;

/**
 * What is agreed about a call.
 *
 * @param id also MGCP's connection id
 * @param address where the MGW should send to
 * @param agreement of Iu UP, in hex
 */
public record CallInfo(
        String id,
        Origin origin,
        CallId callId,
        CallSpec spec,
        InetSocketAddress address,
        Instant started,
        @Nullable String agreement) {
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

    /** Tells whether it belongs to the configuration file, and so to no controller. */
    public boolean isFixed() {
        return origin == Origin.CONFIGURATION;
    }

    CallInfo with(CallSpec changed) {
        return new CallInfo(id, origin, callId, changed, address, started, agreement);
    }

    CallInfo withAgreement(@Nullable String changed) {
        return new CallInfo(id, origin, callId, spec, address, started, changed);
    }
}
