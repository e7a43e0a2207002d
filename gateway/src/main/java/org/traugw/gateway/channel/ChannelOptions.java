package org.traugw.gateway.channel;

import org.traugw.codec.procedure.ServiceOptions;

/**
 * What a traffic channel needs to know of its tunnel.
 *
 * @param wholeFrames whether the tunnel carries whole frames, which have no bit phase to find or to adjust
 * @param service what applies while no call says otherwise
 */
public record ChannelOptions(boolean wholeFrames, boolean timeAlignment, int roundTripFrames, ServiceOptions service) {}
