package org.traugw.gateway.abis.tunnel;

import org.jspecify.annotations.Nullable;

/**
 * How a tunnel times its packets.
 *
 * @param packetFrames the frames in each packet sent, or null for as many as the peer's packets have
 * @param reorderFrames how long to wait for a packet that has been overtaken
 */
public record TunnelOptions(@Nullable Integer packetFrames, int reorderFrames) {}
