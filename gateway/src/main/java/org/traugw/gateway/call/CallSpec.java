package org.traugw.gateway.call;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;

/**
 * What a call should be.
 *
 * @param mgw null until the far end is known
 */
public record CallSpec(
        Endpoint endpoint, MediaSpec media, @Nullable InetSocketAddress mgw, Mode mode) {}
