package org.traugw.gateway.call;

import org.traugw.gateway.rtp.PlayoutLimits;

/**
 * What the RTP legs of all calls share.
 *
 * @param dataDelay the fixed playout delay of data calls, in frames of 20 ms
 */
public record RtpOptions(int dscp, boolean rtcp, PlayoutLimits playout, int dataDelay) {}
