package org.traugw.gateway.runtime;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;

/**
 * What of a line changes too fast for the journal, in the form in which one process leaves it for the next. It is a list of
 * parts, each with its kind, key and length, so that a process with another configuration takes those that it knows.
 */
final class SavedLine {
    /** The order is stored. A part whose content changes its form becomes a new kind. */
    enum Kind {
        LINK,
        TIMESLOT,
        CHANNEL,
        CALL,
        OUT_OF_SERVICE,
        MODE,
        FRAME_NUMBERS,
        MULTIPLEX
    }

    /** Enough for a line whose every half-rate sub-slot has a call in Iu UP, with the longest table. */
    static final int MAX_OCTETS = 128 << 10;

    private static final RateLimitedLog LOG = new RateLimitedLog(SavedLine.class);

    private final Map<Long, ByteBuffer> parts = new HashMap<>();

    SavedLine(ByteBuffer in) {
        while (in.hasRemaining()) {
            long key = key(in.get(), in.getInt());
            int length = in.getChar();
            parts.put(key, in.slice(in.position(), length));
            in.position(in.position() + length);
        }
    }

    /** Appends a part. */
    static void write(ByteBuffer out, Kind kind, int key, Consumer<ByteBuffer> content) {
        int start = out.put((byte) kind.ordinal()).putInt(key).putChar('\0').position();
        content.accept(out);
        out.putChar(start - Character.BYTES, (char) (out.position() - start));
    }

    /** Hands a part to its reader, if there is such a part. One that makes no sense costs only itself. */
    void read(Kind kind, int key, Consumer<ByteBuffer> reader) {
        ByteBuffer part = parts.get(key(kind.ordinal(), key));
        try {
            if (part != null) {
                reader.accept(part);
            }
        } catch (RuntimeException e) {
            LOG.warn(() -> "a " + Names.label(kind) + " starts anew, as its saved state makes no sense: " + e);
        }
    }

    static int key(Endpoint endpoint) {
        return (endpoint.timeslot() << 8) | endpoint.subSlot().mask();
    }

    private static long key(int kind, int key) {
        return ((long) kind << Integer.SIZE) | Integer.toUnsignedLong(key);
    }
}
