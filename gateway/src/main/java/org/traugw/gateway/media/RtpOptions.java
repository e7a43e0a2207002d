package org.traugw.gateway.media;

import org.traugw.gateway.media.rtp.PlayoutLimits;

/**
 * What the RTP legs of all calls share.
 *
 * @param dataDelay the fixed playout delay of data calls, in frames of 20 ms
 * @param iuupInitiator whether we send Iu UP's initialisation, if the peer has not
 * @param anySourcePort whether the MGW is known by its address alone
 * @param nbPcmMillis the packet time that our initialisation names for PCM in Nb framing
 */
public record RtpOptions(
        int dscp,
        boolean rtcp,
        PlayoutLimits playout,
        int dataDelay,
        boolean iuupInitiator,
        boolean anySourcePort,
        int nbPcmMillis) {}
