package org.traugw.gateway.wire;

/**
 * A view of one RSL message (TS 48.058 clauses 8 and 9). A message may hold a cipher key or a subscriber's identity, so this
 * view is made for one message and dropped with it, and hands out nothing but numbers.
 *
 * <pre>
 * | discriminator:7 T | type | elements, each an id and a value whose form the id gives |
 * </pre>
 */
public final class RslPdu {
    public static final int ABSENT = -1;

    // Messages, as their discriminator and type (9.1, 9.2)
    public static final int DATA_REQUEST = 0x0201;
    public static final int DATA_INDICATION = 0x0202;
    public static final int ACTIVATION = 0x0821;
    public static final int ACTIVATION_ACK = 0x0822;
    public static final int ACTIVATION_NACK = 0x0823;
    public static final int DEACTIVATE_SACCH = 0x0825;
    public static final int MODE_MODIFY = 0x0829;
    public static final int MODE_MODIFY_ACK = 0x082a;
    public static final int MODE_MODIFY_NACK = 0x082b;
    public static final int RELEASE = 0x082e;
    public static final int RELEASE_ACK = 0x0833;

    // Elements (9.3)
    public static final int CHANNEL_NUMBER = 0x01;
    public static final int LINK_IDENTIFIER = 0x02;
    public static final int ACTIVATION_TYPE = 0x03;
    public static final int CHANNEL_IDENTIFICATION = 0x05;
    public static final int CHANNEL_MODE = 0x06;
    public static final int HANDOVER_REFERENCE = 0x09;
    public static final int LAYER_3 = 0x0b;
    public static final int MULTIRATE = 0x36;

    private static final int HEADER = 2;

    /** How far the elements can be read. */
    public enum Elements {
        WHOLE,
        /** Up to one whose id is unknown, and so its length. */
        UNKNOWN,
        /** The last one is shorter than it must be. */
        CUT
    }

    private final byte[] data;
    private final int start;
    private final int end;

    public RslPdu(byte[] data, int start, int end) {
        this.data = data;
        this.start = start;
        this.end = end;
    }

    /** Returns the discriminator, less its T bit, and the type; or {@link #ABSENT} if the message is too short for them. */
    public int message() {
        return end - start < HEADER ? ABSENT : Octets.get16(data, start) & 0xfeff;
    }

    /** Tells whether the standard has a message of this discriminator and type. */
    public boolean isStandard() {
        int type = message() & 0xff;
        return switch (message() >> 8) {
            case 0x02 -> type >= 0x01 && type <= 0x0b;
            case 0x08 -> type >= 0x21 && type <= 0x3f;
            case 0x0c, 0x10 -> type >= 0x11 && type <= 0x1f;
            case 0x20 -> type == 0x41;
            default -> false;
        };
    }

    public Elements elements() {
        int at = seek(ABSENT);
        return at >= end ? Elements.WHOLE : valueStart(at) == ABSENT ? Elements.UNKNOWN : Elements.CUT;
    }

    /** Returns the length of an element's value, or {@link #ABSENT} if it is not among those that can be read. */
    public int length(int id) {
        int at = seek(id);
        return at < end && next(at) != ABSENT ? next(at) - valueStart(at) : ABSENT;
    }

    /** Returns an octet of an element's value, or {@link #ABSENT}. */
    public int octet(int id, int index) {
        return octets(id, index, 1);
    }

    /** Returns up to three octets of an element's value as one number, or {@link #ABSENT} if it lacks any of them. */
    public int octets(int id, int index, int count) {
        if (index + count > length(id)) {
            return ABSENT;
        }
        int from = valueStart(seek(id)) + index;
        int value = 0;
        for (int i = 0; i < count; i++) {
            value = (value << 8) | (data[from + i] & 0xff);
        }
        return value;
    }

    /** Returns where the first element with this id starts, or the first that cannot be read, or else the end. */
    private int seek(int id) {
        int at = start + HEADER;
        while (at < end && (data[at] & 0xff) != id && next(at) != ABSENT) {
            at = next(at);
        }
        return at;
    }

    /** Returns where an element ends, or {@link #ABSENT} if it is unknown or cut. */
    private int next(int at) {
        int value = valueStart(at);
        if (value == ABSENT || value > end) {
            return ABSENT;
        }
        int length = switch (value - at) {
            case 1 -> fixedLength(data[at] & 0xff);
            case 2 -> data[at + 1] & 0xff;
            default -> Octets.get16(data, at + 1);
        };
        return value + length <= end ? value + length : ABSENT;
    }

    /** Returns where an element's value starts, behind its id and any length; or {@link #ABSENT} if the id is unknown. */
    private int valueStart(int at) {
        int id = data[at] & 0xff;
        return switch (id) {
            case LAYER_3 -> at + 3;
            case 0x05, 0x06, 0x07, 0x10, 0x16, 0x1a, 0x1f, 0x20, 0x21, 0x2c, 0x34, 0x36, 0x38, 0x39, 0x60, 0x61, 0x62 ->
                at + 2;
            default -> fixedLength(id) == ABSENT ? ABSENT : at + 1;
        };
    }

    private static int fixedLength(int id) {
        return switch (id) {
            case 0x01, 0x02, 0x03, 0x04, 0x09, 0x0d, 0x11, 0x14, 0x18, 0x35, 0x37 -> 1;
            case 0x08, 0x0a, 0x17 -> 2;
            default -> ABSENT;
        };
    }
}
