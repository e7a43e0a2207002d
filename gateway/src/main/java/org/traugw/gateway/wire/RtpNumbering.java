package org.traugw.gateway.wire;

import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;

/** The SSRC, sequence numbers and timestamps of a stream that we send, which all start at random (RFC 3550 5.1). */
public final class RtpNumbering {
    private int ssrc = ThreadLocalRandom.current().nextInt();
    private int origin = ThreadLocalRandom.current().nextInt();
    private int sequence = ThreadLocalRandom.current().nextInt(1 << 15);
    private int timestamp;

    /** Writes the header of the next packet, whose payload was sampled {@code time} clock units into the stream. */
    public void writeHeader(byte[] out, boolean marker, int payloadType, long time) {
        timestamp = origin + (int) time;
        RtpPacket.writeHeader(out, marker, payloadType, sequence++, timestamp, ssrc);
    }

    /** Writes what another process needs to go on with the stream. */
    public void save(ByteBuffer out) {
        out.putInt(ssrc).putInt(origin).putInt(sequence).putInt(timestamp);
    }

    public void resume(ByteBuffer in) {
        ssrc = in.getInt();
        origin = in.getInt();
        sequence = in.getInt();
        timestamp = in.getInt();
    }

    /** Leaves out the numbers of so many packets, which the peer then takes for lost. */
    public void skip(int packets) {
        sequence += packets;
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
