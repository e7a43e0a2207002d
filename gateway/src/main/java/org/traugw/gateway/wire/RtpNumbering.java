package org.traugw.gateway.wire;

import java.util.concurrent.ThreadLocalRandom;

/** The SSRC, sequence numbers and timestamps of a stream that we send, which all start at random (RFC 3550 5.1). */
public final class RtpNumbering {
    private final int ssrc = ThreadLocalRandom.current().nextInt();
    private final int origin = ThreadLocalRandom.current().nextInt();
    private int sequence = ThreadLocalRandom.current().nextInt(1 << 15);
    private int timestamp;

    /** Writes the header of the next packet, whose payload was sampled {@code time} clock units into the stream. */
    public void writeHeader(byte[] out, boolean marker, int payloadType, long time) {
        timestamp = origin + (int) time;
        RtpPacket.writeHeader(out, marker, payloadType, sequence++, timestamp, ssrc);
    }

    public int lastSequence() {
        return sequence - 1;
    }

    public int lastTimestamp() {
        return timestamp;
    }

    public int ssrc() {
        return ssrc;
    }
}
