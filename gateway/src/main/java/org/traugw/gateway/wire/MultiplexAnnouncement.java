package org.traugw.gateway.wire;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The RTCP Multiplexing packet (TS 48.103 5.5.3.3), in which one end of a call says what it can receive and what it sends.
 *
 * <pre>
 * | 0x81 | 204 | length:16 | SSRC:32 | "3GPP" | MUX:1 CP:1 selection:2 reserved:12 | reserved:1 port / 2:15 |
 * </pre>
 *
 * @param fullHeaders whether its sender can receive entries with those
 * @param shortHeaders likewise
 * @param port where, if it can receive either
 */
public record MultiplexAnnouncement(boolean fullHeaders, boolean shortHeaders, Selection selection, int port) {
    /** What the sender sends on this call, in the order of the field's values. */
    public enum Selection {
        PLAIN,
        FULL_HEADERS,
        SHORT_HEADERS
    }

    public static final int LENGTH = 16;

    private static final int APPLICATION = 204;
    private static final int SUBTYPE = 1;
    private static final int NAME = ('3' << 24) | ('G' << 16) | ('P' << 8) | 'P';
    private static final Selection[] SELECTIONS = Selection.values();

    /** Reads one packet of a compound one, and returns null if it is any other. Reserved bits and extensions are ignored. */
    public static @Nullable MultiplexAnnouncement read(byte[] data, int at, int end) {
        if (end - at < LENGTH
                || (data[at] & 31) != SUBTYPE
                || (data[at + 1] & 0xff) != APPLICATION
                || Octets.get32(data, at + 8) != NAME) {
            return null;
        }
        int flags = data[at + 12];
        int selection = (flags >> 4) & 3;
        return new MultiplexAnnouncement(
                (flags & 0x80) != 0,
                (flags & 0x40) != 0,
                selection < SELECTIONS.length ? SELECTIONS[selection] : Selection.PLAIN,
                2 * (Octets.get16(data, at + 14) & 0x7fff));
    }

    public void write(ByteBuffer out, int ssrc) {
        int flags = (fullHeaders ? 0x80 : 0) | (shortHeaders ? 0x40 : 0) | (selection.ordinal() << 4);
        out.put((byte) (0x80 | SUBTYPE)).put((byte) APPLICATION).putShort((short) (LENGTH / 4 - 1));
        out.putInt(ssrc).putInt(NAME).putInt((flags << 24) | (port / 2));
    }
}
