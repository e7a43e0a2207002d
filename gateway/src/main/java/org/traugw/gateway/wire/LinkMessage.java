package org.traugw.gateway.wire;

/**
 * A view of a datagram between the gateway and {@code bsc-link}, pointed at one after another. The first four octets
 * are the same in every version.
 *
 * <pre>
 * | 'T' | 'L' | version:8 | type:8 | clock:32 | echo:32 | records |
 * record: | line:16 | length:16 | value |
 * </pre>
 */
public final class LinkMessage {
    public static final int VERSION = 1;
    /** Stays within the smallest MTU of IPv6. */
    public static final int MAX_LENGTH = 1200;

    static final int MAGIC = ('T' << 8) | 'L';
    static final int PREFIX = 4;
    static final int CLOCK = 4;
    static final int ECHO = 8;
    static final int HEADER = 12;
    static final int RECORD_HEADER = 4;

    /** A type's ordinal is its code. */
    public enum Type {
        /** The answer to a message of another version. It has only the first four octets, and is never answered. */
        OTHER_VERSION,
        /** From {@code bsc-link}: the lines that it serves, each with 1 if osmo-bsc is connected and 0 if not. */
        HELLO,
        /** The gateway's answer: each of those lines with its {@link Verdict}, or no record if the echo was old. */
        WELCOME,
        /** Both ways: each record is one LAPD frame, without flags and FCS. */
        FRAMES
    }

    /** What the gateway says of a line. A verdict's ordinal is its code. */
    public enum Verdict {
        ACCEPTED,
        /** The gateway has no such line, or none of its tunnels has {@code lapd}. */
        UNKNOWN_LINE,
        /** Another {@code bsc-link} that is alive serves it. */
        TAKEN
    }

    private static final Type[] TYPES = Type.values();
    private static final Verdict[] VERDICTS = Verdict.values();

    private byte[] data = {};
    private int end;
    private int record;
    private int next;

    /** Returns the version that a datagram states, or -1 if it is not of this protocol at all. */
    public static int version(byte[] datagram, int length) {
        return length >= PREFIX && Octets.get16(datagram, 0) == MAGIC ? datagram[2] & 0xff : -1;
    }

    /** Tells whether a datagram that has a {@link #version} is of the type {@code OTHER_VERSION}. */
    public static boolean isVersionRefusal(byte[] datagram) {
        return datagram[3] == Type.OTHER_VERSION.ordinal();
    }

    public static byte[] versionRefusal() {
        return new byte[] {MAGIC >> 8, (byte) MAGIC, VERSION, (byte) Type.OTHER_VERSION.ordinal()};
    }

    /** Points at a datagram, and tells whether it is of our version, with a header and only sound records. */
    public boolean wrap(byte[] datagram, int length) {
        if (length < HEADER || version(datagram, length) != VERSION || datagram[3] < 1 || datagram[3] >= TYPES.length) {
            return false;
        }
        data = datagram;
        end = length;
        next = HEADER;
        while (end - next >= RECORD_HEADER) {
            advance();
            if (next > end || !isSoundRecord()) {
                return false;
            }
        }
        boolean whole = next == end;
        next = HEADER;
        return whole;
    }

    private boolean isSoundRecord() {
        if (type() == Type.FRAMES) {
            return length() >= Hdlc.MIN_FRAME && length() <= Hdlc.MAX_FRAME;
        }
        return length() == 1 && (data[offset()] & 0xff) < (type() == Type.HELLO ? 2 : VERDICTS.length);
    }

    public Type type() {
        return TYPES[data[3]];
    }

    /** Returns the sender's clock, in milliseconds from an origin of its own. */
    public int clock() {
        return Octets.get32(data, CLOCK);
    }

    /** Returns the receiver's own clock, as the sender last heard it. */
    public int echo() {
        return Octets.get32(data, ECHO);
    }

    public boolean hasRecords() {
        return end > HEADER;
    }

    /** Moves on to the next record, and tells whether there is one. */
    public boolean advance() {
        if (next == end) {
            return false;
        }
        record = next;
        next = offset() + length();
        return true;
    }

    public int line() {
        return Octets.get16(data, record);
    }

    /** Returns where in the datagram the record's value starts. */
    public int offset() {
        return record + RECORD_HEADER;
    }

    public int length() {
        return Octets.get16(data, record + 2);
    }

    /** Reads a record of a {@code HELLO}. */
    public boolean hasBsc() {
        return data[offset()] != 0;
    }

    /** Reads a record of a {@code WELCOME}. */
    public Verdict verdict() {
        return VERDICTS[data[offset()]];
    }
}
