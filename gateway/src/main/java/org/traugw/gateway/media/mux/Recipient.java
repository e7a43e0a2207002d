package org.traugw.gateway.media.mux;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A call, as the shared ports see it. */
public interface Recipient {
    /**
     * Returns the port of the loop that it now lives on, or null between two loops and after its end. Any loop may ask, but
     * the answer changes only on the loop that the call leaves or joins.
     */
    @Nullable
    SharedPort residence();

    /** Takes its part of a datagram, on its own loop. The array is only lent. */
    void receive(byte[] data, int offset, int length, InetSocketAddress from, long now);
}
