package org.traugw.gateway.abis.tunnel;

import java.nio.ByteBuffer;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RtpNumbering;
import org.traugw.gateway.wire.RtpPacket;

/** What the RTP tunnels share: the timestamp counts E1 frames, and the payload type is the peer's unless one is set. */
abstract class RtpEncapsulation implements Encapsulation {
    private static final int DEFAULT_PAYLOAD_TYPE = 120;

    /** Far outside any window, so that a new source starts the stream over. */
    private static final long OTHER_SOURCE = 1L << 40;

    final RtpPacket packet = new RtpPacket();
    TimeslotPort port;

    private final RtpNumbering numbering = new RtpNumbering();
    private boolean learnPayloadType;
    private final int granule;
    private int payloadType = DEFAULT_PAYLOAD_TYPE;
    private long sent;

    private int timestamp;
    private int ssrc;
    private long position;

    /** Positions are rounded to multiples of {@code granule} frames. */
    RtpEncapsulation(TimeslotPort port, @Nullable Integer payloadType, int granule) {
        this.port = port;
        this.granule = granule;
        setPayloadType(payloadType);
    }

    @Override
    public final void setPorts(SortedMap<Integer, TimeslotPort> ports) {
        port = ports.values().iterator().next();
    }

    @Override
    public final void setPayloadType(@Nullable Integer type) {
        learnPayloadType = type == null;
        payloadType = type == null ? payloadType : type;
    }

    /** Returns the frames in a payload of this length, or {@link #MALFORMED}. */
    abstract int frames(int payloadLength);

    abstract void unpackPayload(int frames);

    /** Writes the payload after the header, and returns its length. */
    abstract int packPayload(int frames, byte[] out);

    @Override
    public final int locate(byte[] data, int length) {
        int frames = packet.wrap(data, length) ? frames(packet.length()) : MALFORMED;
        if (frames != MALFORMED) {
            int distance = packet.timestamp() - timestamp;
            position += Math.floorDiv((long) distance + granule / 2, granule) * granule;
            timestamp = packet.timestamp();
            ssrc = packet.ssrc();
        }
        return frames;
    }

    @Override
    public final long position() {
        return position + (ssrc % 1_000_003) * OTHER_SOURCE;
    }

    @Override
    public final void unpack(byte[] data, int length, int frames) {
        packet.wrap(data, length);
        if (learnPayloadType) {
            payloadType = packet.payloadType();
        }
        unpackPayload(frames);
    }

    @Override
    public final void lose(int frames) {
        port.lose(frames);
    }

    @Override
    public final void save(ByteBuffer out) {
        numbering.save(out);
        out.putLong(sent).putLong(position).putInt(timestamp).putInt(ssrc);
    }

    @Override
    public final void resume(ByteBuffer in) {
        numbering.resume(in);
        sent = in.getLong();
        position = in.getLong();
        timestamp = in.getInt();
        ssrc = in.getInt();
    }

    @Override
    public final int skip(int count, int size) {
        int skipped = count - count % size;
        numbering.skip(count / size);
        sent += skipped;
        return skipped;
    }

    @Override
    public final int pack(int frames, byte[] out) {
        int length = packPayload(frames, out);
        numbering.writeHeader(out, false, payloadType, sent);
        sent += frames;
        return RtpPacket.HEADER + length;
    }
}
