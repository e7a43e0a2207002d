package org.traugw.gateway.media.rtp;

import java.nio.ByteBuffer;
import org.traugw.gateway.wire.RtpNumbering;

/** The stream that a session sends: its numbering, and how much it has sent. */
public final class RtpSource {
    private final RtpNumbering numbering = new RtpNumbering();
    private long packets;
    private long octets;

    /** Writes the header of the next packet, whose payload was sampled {@code time} clock units into the stream. */
    public void writeHeader(byte[] out, boolean marker, int payloadType, long time, int payloadLength) {
        numbering.writeHeader(out, marker, payloadType, time);
        packets++;
        octets += payloadLength;
    }

    /** Writes what another process needs to go on with the stream. */
    public void save(ByteBuffer out) {
        numbering.save(out);
        out.putLong(packets).putLong(octets);
    }

    /** Goes on with a saved stream, past every number that it may have used in so many frames since. */
    public void resume(ByteBuffer in, int frames) {
        numbering.resume(in);
        numbering.skip(frames + 1);
        packets = in.getLong();
        octets = in.getLong();
    }

    public int ssrc() {
        return numbering.ssrc();
    }

    int lastTimestamp() {
        return numbering.lastTimestamp();
    }

    public long packets() {
        return packets;
    }

    public long octets() {
        return octets;
    }
}
