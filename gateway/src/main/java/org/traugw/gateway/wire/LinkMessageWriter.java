package org.traugw.gateway.wire;

/** Gathers records into one {@link LinkMessage} of a type after another. */
public final class LinkMessageWriter {
    /** As many records of one octet as a message holds. */
    public static final int MAX_LINES = (LinkMessage.MAX_LENGTH - LinkMessage.HEADER) / (LinkMessage.RECORD_HEADER + 1);

    private final byte[] data = new byte[LinkMessage.MAX_LENGTH];
    private int end = LinkMessage.HEADER;
    private int records;

    public LinkMessageWriter(LinkMessage.Type type) {
        Octets.put16(data, 0, LinkMessage.MAGIC);
        data[2] = LinkMessage.VERSION;
        data[3] = (byte) type.ordinal();
    }

    public boolean hasRoomFor(int length) {
        return end + LinkMessage.RECORD_HEADER + length <= data.length;
    }

    public void addFrame(int line, byte[] frame, int offset, int length) {
        System.arraycopy(frame, offset, data, startRecord(line, length), length);
    }

    public void addHello(int line, boolean hasBsc) {
        data[startRecord(line, 1)] = (byte) (hasBsc ? 1 : 0);
    }

    public void addVerdict(int line, LinkMessage.Verdict verdict) {
        data[startRecord(line, 1)] = (byte) verdict.ordinal();
    }

    /** Returns where the value goes. */
    private int startRecord(int line, int length) {
        Octets.put16(data, end, line);
        Octets.put16(data, end + 2, length);
        records++;
        end += LinkMessage.RECORD_HEADER + length;
        return end - length;
    }

    public int records() {
        return records;
    }

    /** Completes the message in {@link #data}, and returns its length. The next record starts a new one. */
    public int finish(int clock, int echo) {
        Octets.put32(data, LinkMessage.CLOCK, clock);
        Octets.put32(data, LinkMessage.ECHO, echo);
        int length = end;
        end = LinkMessage.HEADER;
        records = 0;
        return length;
    }

    public byte[] data() {
        return data;
    }
}
