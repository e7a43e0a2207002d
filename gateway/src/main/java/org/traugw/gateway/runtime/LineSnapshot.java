package org.traugw.gateway.runtime;

import java.nio.ByteBuffer;

/**
 * A line's tunnels, sub-slots and RTP streams at one moment.
 *
 * @param millis that moment, on the clock that the processes of a host share
 * @param parts see {@link SavedLine}
 */
public record LineSnapshot(int line, long millis, ByteBuffer parts) {}
