package org.traugw.gateway.media.rtp;

/**
 * Finds from the peer's sender reports that a direction has stopped altogether, which RTCP's figures of loss never show: they
 * count only the gaps before a packet that has come.
 */
public final class OneWayWatch {
    private boolean hasReport;
    private boolean hasBlock;
    private int highestSequence;

    // At the last sender report
    private int theirPackets;
    private int theirHighestSequence;
    private long sent;
    private long received;

    private volatile long missedByUs;
    private volatile long missedByPeer;

    /** Notes how far the peer has received our stream. */
    void block(int highest) {
        hasBlock = true;
        highestSequence = highest;
    }

    /** Notes a sender report, after its blocks, with how many packets we have sent and received by now. */
    void senderReport(int packets, long sentNow, long receivedNow) {
        missedByUs = hasReport && receivedNow == received ? Math.max(0, packets - theirPackets) : 0;
        // A peer that has never reported on our stream may just not be one that does.
        missedByPeer = hasReport && hasBlock && highestSequence == theirHighestSequence ? sentNow - sent : 0;
        hasReport = true;
        theirPackets = packets;
        theirHighestSequence = highestSequence;
        sent = sentNow;
        received = receivedNow;
    }

    /** Returns how many packets the peer sent between its last two reports, if none of them came. Safe from any thread. */
    public long missedByUs() {
        return missedByUs;
    }

    /** Returns the same of the packets that we sent. */
    public long missedByPeer() {
        return missedByPeer;
    }
}
