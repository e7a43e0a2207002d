package org.traugw.gateway.wire;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A compound RTCP packet (RFC 3550 6.1), as far as two parties need it: reports, CNAME, multiplexing, goodbye. */
public final class RtcpPacket {
    /** What a sender says of its own stream (6.4.1). */
    public record SenderInfo(long ntpTime, int rtpTimestamp, int packets, int octets) {}

    /**
     * What a receiver says of one stream (6.4.1).
     *
     * @param loss the fraction lost in the top octet, and the total below it
     * @param lastSenderReport the middle 32 bits of that report's NTP time, or 0
     * @param delay since that report, in 1/65536 s
     */
    public record ReportBlock(int ssrc, int loss, int highestSequence, int jitter, int lastSenderReport, int delay) {
        /** Returns the share of the packets since the last report that were lost, in 256ths. */
        public int fractionLost() {
            return loss >>> 24;
        }

        /** Returns the total, which duplicates can make negative. */
        public int packetsLost() {
            return (loss << 8) >> 8;
        }
    }

    /** Takes the parts of a packet, in their order. */
    public interface Listener {
        void sender(SenderInfo info);

        void block(ReportBlock block);

        void multiplexing(MultiplexAnnouncement announcement);
    }

    private static final int SENDER_REPORT = 200;
    private static final int RECEIVER_REPORT = 201;
    private static final int SOURCE_DESCRIPTION = 202;
    private static final int GOODBYE = 203;
    private static final int CNAME = 1;
    /** The common header and the sender's SSRC. */
    private static final int HEADER = 8;

    private static final int SENDER_INFO = 20;
    private static final int BLOCK = 24;

    private RtcpPacket() {}

    /** Writes a report and a name, whose length is a multiple of four, and returns the packet's length. */
    public static int write(
            byte[] out,
            int ssrc,
            @Nullable SenderInfo sender,
            @Nullable ReportBlock block,
            byte[] name,
            @Nullable MultiplexAnnouncement multiplexing,
            boolean goodbye) {
        ByteBuffer packet = ByteBuffer.wrap(out);
        int blocks = block == null ? 0 : 1;
        header(
                packet,
                blocks,
                sender == null ? RECEIVER_REPORT : SENDER_REPORT,
                ssrc,
                (sender == null ? 0 : SENDER_INFO) + blocks * BLOCK);
        if (sender != null) {
            packet.putLong(sender.ntpTime)
                    .putInt(sender.rtpTimestamp)
                    .putInt(sender.packets)
                    .putInt(sender.octets);
        }
        if (block != null) {
            packet.putInt(block.ssrc).putInt(block.loss).putInt(block.highestSequence);
            packet.putInt(block.jitter).putInt(block.lastSenderReport).putInt(block.delay);
        }
        header(packet, 1, SOURCE_DESCRIPTION, ssrc, 2 + name.length + 2);
        packet.put((byte) CNAME).put((byte) name.length).put(name).putShort((short) 0);
        if (multiplexing != null) {
            multiplexing.write(packet, ssrc);
        }
        if (goodbye) {
            header(packet, 1, GOODBYE, ssrc, 0);
        }
        return packet.position();
    }

    private static void header(ByteBuffer packet, int count, int type, int ssrc, int octetsAfterSsrc) {
        packet.put((byte) (0x80 | count))
                .put((byte) type)
                .putShort((short) (1 + octetsAfterSsrc / 4))
                .putInt(ssrc);
    }

    /** Reads the reports of a packet, up to any fault, and tells whether all of it was well formed. */
    public static boolean read(byte[] data, int length, Listener listener) {
        int at = 0;
        while (at + 4 <= length && (data[at] & 0xc0) == 0x80) {
            int type = data[at + 1] & 0xff;
            int end = at + 4 + 4 * Octets.get16(data, at + 2);
            boolean report = type == SENDER_REPORT || type == RECEIVER_REPORT;
            if (end > length || (report && !readReport(data, at, end, type == SENDER_REPORT, listener))) {
                return false;
            }
            MultiplexAnnouncement multiplexing = MultiplexAnnouncement.read(data, at, end);
            if (multiplexing != null) {
                listener.multiplexing(multiplexing);
            }
            at = end;
        }
        return at == length && at > 0;
    }

    private static boolean readReport(byte[] data, int at, int end, boolean fromSender, Listener listener) {
        int blocks = data[at] & 31;
        if (at + HEADER + (fromSender ? SENDER_INFO : 0) + blocks * BLOCK > end) {
            return false;
        }
        ByteBuffer in = ByteBuffer.wrap(data).position(at + HEADER);
        if (fromSender) {
            listener.sender(new SenderInfo(in.getLong(), in.getInt(), in.getInt(), in.getInt()));
        }
        for (int i = 0; i < blocks; i++) {
            listener.block(
                    new ReportBlock(in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt()));
        }
        return true;
    }
}
