package org.traugw.gateway.wire.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Inputs;

/** The pcapng format: blocks in sections, each of which has its own byte order and interfaces. */
final class Pcapng implements PacketFile {
    static final int SECTION = 0x0a0d0d0a;

    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int IF_TSRESOL = 9;
    private static final int IF_TSOFFSET = 14;
    private static final int MAX_INTERFACES = 1 << 16;

    private record Interface(int linkType, double ticksPerSecond, long offsetSeconds) {
        long micros(long ticks) {
            // Whole seconds first: a double is too short for nanoseconds since 1970.
            long perSecond = (long) ticksPerSecond;
            return (offsetSeconds + Long.divideUnsigned(ticks, perSecond)) * 1_000_000
                    + (long) (Long.remainderUnsigned(ticks, perSecond) * 1e6 / ticksPerSecond);
        }
    }

    private final InputStream in;
    private final List<Interface> interfaces = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long micros;

    Pcapng(InputStream in) {
        this.in = in;
    }

    /** Tells by the first 12 octets, since the block type alone is also two empty lines of text. */
    static boolean startsWith(ByteBuffer head) {
        return head.limit() >= 12
                && head.getInt(0) == SECTION
                && (head.getInt(8) == BYTE_ORDER_MAGIC || head.getInt(8) == Integer.reverseBytes(BYTE_ORDER_MAGIC));
    }

    @Override
    public @Nullable Packet next() throws IOException {
        for (byte[] head = Inputs.peek(in, 12); head.length > 0; head = Inputs.peek(in, 12)) {
            if (startsWith(ByteBuffer.wrap(head))) {
                order = head[8] == 0x1a ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
                interfaces.clear();
            }
            ByteBuffer header = PacketFile.read(in, 8, order);
            int length = header.getInt(4);
            check(length >= 12 && length % 4 == 0 && length <= MAX_RECORD, "a block's length");
            ByteBuffer body = PacketFile.read(in, length - 12, order);
            check(PacketFile.read(in, 4, order).getInt() == length, "a block's length");
            int type = header.getInt(0);
            if (type == INTERFACE) {
                addInterface(body);
            } else if (type == ENHANCED_PACKET || type == OBSOLETE_PACKET) {
                return packet(type, body);
            } else if (type == SIMPLE_PACKET) {
                // It has no time of its own.
                check(body.limit() >= 4 && !interfaces.isEmpty(), "a packet's interface");
                return new Packet(interfaces.get(0).linkType(), micros, body.slice(4, body.limit() - 4));
            }
        }
        return null;
    }

    private void addInterface(ByteBuffer body) throws Damaged {
        check(body.limit() >= 8 && interfaces.size() < MAX_INTERFACES, "an interface description");
        double ticksPerSecond = 1e6;
        long offset = 0;
        for (int at = 8; at + 4 <= body.limit(); ) {
            int code = body.getChar(at);
            int length = body.getChar(at + 2);
            at += 4;
            check(at + length <= body.limit(), "an interface's option");
            if (code == IF_TSRESOL && length == 1) {
                ticksPerSecond = Math.pow(body.get(at) < 0 ? 2 : 10, body.get(at) & 0x7f);
            } else if (code == IF_TSOFFSET && length == 8) {
                offset = body.getLong(at);
            }
            at += (length + 3) & ~3;
        }
        interfaces.add(new Interface(body.getChar(0), ticksPerSecond, offset));
    }

    /** The two kinds of block differ only in the width of the interface's number. */
    private Packet packet(int type, ByteBuffer body) throws Damaged {
        check(body.limit() >= 20 && body.getInt(12) >= 0 && body.getInt(12) <= body.limit() - 20, "a packet's length");
        int index = type == OBSOLETE_PACKET ? body.getChar(0) : body.getInt(0);
        check(index >= 0 && index < interfaces.size(), "a packet's interface");
        Interface source = interfaces.get(index);
        micros = source.micros(((long) body.getInt(4) << 32) | Integer.toUnsignedLong(body.getInt(8)));
        return new Packet(source.linkType(), micros, body.slice(20, body.getInt(12)));
    }

    private static void check(boolean sound, String what) throws Damaged {
        if (!sound) {
            throw new Damaged("the file is damaged (" + what + ")");
        }
    }
}
