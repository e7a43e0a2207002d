package org.traugw.gateway.abis.tunnel;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A tunnel with its way to the peer. It lives on its line's loop. */
public interface Link extends AutoCloseable {
    Tunnel tunnel();

    /** Returns null while a server has no client. */
    @Nullable
    InetSocketAddress peer();

    /** Returns the last source whose packets were dropped because it is not the peer. Safe from any thread. */
    @Nullable
    InetSocketAddress stranger();

    void configure(LinkSettings settings);

    /** Writes what it takes to go on with its session, if it has one. */
    default void saveSession(ByteBuffer out) {}

    /** Goes on with another process's session without a login, and tells whether that is allowed. */
    default boolean adoptSession(ByteBuffer in) {
        return true;
    }

    /** Lets time pass. Call it every 10 ms. */
    default void tick(long now) {
        tunnel().tick(now);
    }

    @Override
    void close();
}
