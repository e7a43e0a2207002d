package org.traugw.gateway.net;

/**
 * How a socket is tuned.
 *
 * @param maxDatagram the longest datagram that it takes
 * @param busy whether datagrams come so fast that it pays to read several at a time, and to queue many
 */
public record SocketProfile(int maxDatagram, boolean busy, int dscp) {
    /** Jumbo frames fit, and so do 20 ms of 31 timeslots. */
    public static final int MAX_DATAGRAM = 9000;

    /** Expedited Forwarding (RFC 3246). */
    public static final int DSCP_EF = 46;
    /** Class selector 3, as is usual for call signalling. */
    public static final int DSCP_SIGNALLING = 24;

    /** Two seconds of a full line, if the system's limit allows as much. */
    public static final int BUSY_RECEIVE_BUFFER = 4 << 20;

    public static SocketProfile tunnel(int dscp) {
        return new SocketProfile(MAX_DATAGRAM, true, dscp);
    }

    public static SocketProfile rtp(int dscp) {
        return new SocketProfile(2047, false, dscp);
    }

    SocketProfile withDscp(int changed) {
        return new SocketProfile(maxDatagram, busy, changed);
    }

    /** With one, a lone datagram costs no second system call to learn that it was alone. */
    int readsPerTurn() {
        return busy ? 48 : 1;
    }
}
