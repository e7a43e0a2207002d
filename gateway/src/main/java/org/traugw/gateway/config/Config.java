package org.traugw.gateway.config;

import java.net.InetSocketAddress;
import java.util.List;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.call.CallSpec;
import org.traugw.gateway.call.RtpOptions;

/** A whole configuration, checked, with its defaults filled in and its host names resolved. */
public record Config(
        Http http, int threads, Rtp rtp, ServiceOptions speech, List<TunnelConfig> tunnels, List<FixedCall> calls) {
    /**
     * The HTTP server.
     *
     * @param explicit whether the user chose the address, so that failing to bind it is an error
     */
    public record Http(InetSocketAddress listen, boolean explicit) {}

    /** The RTP legs. */
    public record Rtp(RtpOptions options) {}

    /** A call that stands for as long as it is in the configuration. */
    public record FixedCall(CallSpec spec, InetSocketAddress listen) {}
}
