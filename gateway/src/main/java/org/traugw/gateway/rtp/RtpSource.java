package org.traugw.gateway.rtp;

import java.util.concurrent.ThreadLocalRandom;

/** The numbering of a stream that we send, which starts at random (RFC 3550 5.1). */
public final class RtpSource {
    private final int ssrc = ThreadLocalRandom.current().nextInt();
    private final int origin = ThreadLocalRandom.current().nextInt();
    private int sequence = ThreadLocalRandom.current().nextInt(1 << 15);
    private int timestamp;
    private long packets;
    private long octets;

    /** Writes the header of the next packet, whose payload was sampled {@code time} clock units into the stream. */
    public void writeHeader(byte[] out, boolean marker, int payloadType, long time, int payloadLength) {
        timestamp = origin + (int) time;
        RtpPacket.writeHeader(out, marker, payloadType, sequence++, timestamp, ssrc);
        packets++;
        octets += payloadLength;
    }

    public int ssrc() {
        return ssrc;
    }

    int lastTimestamp() {
        return timestamp;
    }

    public long packets() {
        return packets;
    }

    public long octets() {
        return octets;
    }
}
