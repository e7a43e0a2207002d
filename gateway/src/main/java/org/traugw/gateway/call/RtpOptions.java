package org.traugw.gateway.call;

import org.traugw.gateway.rtp.PlayoutLimits;

/** What the RTP legs of all calls share. */
public record RtpOptions(int dscp, boolean rtcp, PlayoutLimits playout) {}
