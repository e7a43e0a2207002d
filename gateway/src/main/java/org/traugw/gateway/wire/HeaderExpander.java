package org.traugw.gateway.wire;

import java.nio.ByteBuffer;

/**
 * Makes RTP packets of one stream's multiplexed entries. What a short header lacks comes from the packet before it, and until
 * there has been one is zero, which is no error (TS 48.103 5.5.2.2).
 */
public final class HeaderExpander {
    /** Room for the longest packet that an entry can give. */
    public static final int MAX_PACKET = RtpPacket.HEADER + MultiplexEntry.MAX_CONTENT;

    private static final long FRAME_NANOS = 20_000_000;

    /**
     * After a longer gap the sequence number is taken to have gone forward. No packet is overtaken by so much, and in
     * 640 ms, packets of 5 ms go half way round its eight bits.
     */
    private static final long LONG_GAP = 25 * FRAME_NANOS;

    private boolean started;
    private int ssrc;
    private int sequence;
    private int timestamp;
    private int payloadType;
    private long arrival;

    /** Notes a packet of the stream, however it has come. */
    public void note(RtpPacket packet, long now) {
        started = true;
        ssrc = packet.ssrc();
        sequence = packet.sequence();
        timestamp = packet.timestamp();
        payloadType = packet.payloadType();
        arrival = now;
    }

    /** Forgets the stream. */
    public void reset() {
        started = false;
        ssrc = 0;
        sequence = 0;
        timestamp = 0;
    }

    /** Lets short headers without a payload type stand for this one, until a packet has told another. */
    public void expect(int type) {
        payloadType = type;
    }

    /** Tells whether any packet has been noted. */
    public boolean isStarted() {
        return started;
    }

    /**
     * Writes the packet of a {@linkplain MultiplexEntry#isSound sound} entry, and returns its length. It notes nothing.
     *
     * @param frameUnits the timestamp units in 20 ms
     */
    public int expand(byte[] data, int at, int shortHeader, int frameUnits, long now, byte[] out) {
        int start = at + MultiplexEntry.HEADER;
        int length = MultiplexEntry.length(data, at);
        if (!MultiplexEntry.isShort(data, at)) {
            System.arraycopy(data, start, out, 0, length);
            return length;
        }
        long gap = started ? now - arrival : 0;
        int step = data[start] - sequence;
        // The timestamp's 16 bits go round within a long pause, so the clock says how often they have.
        int expected = timestamp + (int) (gap / FRAME_NANOS * frameUnits);
        int type = shortHeader == MultiplexEntry.SHORT_HEADER ? data[start + 3] : payloadType;
        RtpPacket.writeHeader(
                out,
                type < 0,
                type & 0x7f,
                sequence + (gap > LONG_GAP ? step & 0xff : (byte) step),
                expected + (short) (Octets.get16(data, start + 1) - expected),
                ssrc);
        System.arraycopy(data, start + shortHeader, out, RtpPacket.HEADER, length - shortHeader);
        return RtpPacket.HEADER + length - shortHeader;
    }

    /** Writes what another process needs to go on. */
    public void save(ByteBuffer out, long now) {
        out.put((byte) (started ? 1 : 0)).put((byte) payloadType).putChar((char) sequence);
        out.putInt(timestamp).putInt(ssrc).putLong(now - arrival);
    }

    /** Goes on from what was saved at that time. */
    public void resume(ByteBuffer in, long then) {
        started = in.get() != 0;
        payloadType = in.get() & 0x7f;
        sequence = in.getChar();
        timestamp = in.getInt();
        ssrc = in.getInt();
        arrival = then - in.getLong();
    }
}
