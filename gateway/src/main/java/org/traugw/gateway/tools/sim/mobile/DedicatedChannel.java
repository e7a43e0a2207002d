package org.traugw.gateway.tools.sim.mobile;

/** An active SDCCH or TCH, as a mobile sees it. */
public interface DedicatedChannel {
    /** Sends a handover's access bursts, and tells whether the BTS answers them. */
    boolean access(int reference);

    /**
     * Sets up the main signalling link, and tells whether the channel is still there. The first message is empty on a
     * channel that a mobile has moved to.
     */
    boolean establish(Mobile mobile, byte[] firstMessage);

    void send(byte[] message);

    /** Releases the signalling link. */
    void disconnect();

    /** Leaves without a word, for another channel. */
    void leave();
}
