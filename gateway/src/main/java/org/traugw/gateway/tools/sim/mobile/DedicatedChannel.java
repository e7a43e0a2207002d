package org.traugw.gateway.tools.sim.mobile;

/** An active SDCCH or TCH, as a mobile sees it. */
public interface DedicatedChannel {
    /** Sets up the main signalling link. The first message is empty on a channel that a mobile has moved to. */
    void establish(Mobile mobile, byte[] firstMessage);

    void send(byte[] message);

    /** Releases the signalling link. */
    void disconnect();

    /** Leaves without a word, for another channel. */
    void leave();
}
