package org.traugw.gateway.rtp;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import org.traugw.gateway.net.Octets;

/** The RTCP reports of a session with one peer (RFC 3550 clause 6). */
public final class Rtcp {
    /** What {@link #roundTripNanos} and {@link #remoteJitterNanos} give until the peer has reported. */
    public static final long UNKNOWN = -1;

    private static final int SENDER_REPORT = 200;
    private static final int RECEIVER_REPORT = 201;
    private static final int SOURCE_DESCRIPTION = 202;
    private static final int GOODBYE = 203;
    private static final int CNAME = 1;
    private static final int BLOCK = 24;

    private static final long SECOND = 1_000_000_000;
    private static final long INTERVAL = 5 * SECOND;
    private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

    private final RtpSource source;
    private final Reception reception;

    /** Random, so that it tells nothing of the host (RFC 7022). */
    private final byte[] name =
            HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()).getBytes(StandardCharsets.US_ASCII);

    /** Wallclock less monotonic time, fixed at the start so that a step of the former cannot bend a round trip. */
    private final long wallclockOffset;

    private long due;
    private long packetsAtReport;
    private long packetsAtReportBefore;
    private int lastSenderReport;
    private long lastSenderReportArrival;
    private long roundTrip = UNKNOWN;
    private long remoteJitter = UNKNOWN;
    private long remoteLost;

    Rtcp(RtpSource source, Reception reception, long now) {
        this.source = source;
        this.reception = reception;

        wallclockOffset = System.currentTimeMillis() * 1_000_000 - now;
        due = now + interval() / 2;
    }

    boolean isDue(long now) {
        return now - due >= 0;
    }

    /** Writes a compound packet, and returns its length. {@code lastSent} is when the last RTP packet went out. */
    int write(byte[] out, long now, long lastSent, boolean goodbye) {
        boolean sender = source.packets() > packetsAtReportBefore;
        packetsAtReportBefore = packetsAtReport;
        packetsAtReport = source.packets();
        due = now + interval();

        ByteBuffer packet = ByteBuffer.wrap(out);
        int blocks = reception.hasNews() ? 1 : 0;
        header(packet, blocks, sender ? SENDER_REPORT : RECEIVER_REPORT, (sender ? 20 : 0) + blocks * BLOCK);
        if (sender) {
            packet.putLong(ntp(now))
                    .putInt(source.lastTimestamp() + (int) ((now - lastSent) / reception.nanosPerUnit()))
                    .putInt((int) source.packets())
                    .putInt((int) source.octets());
        }
        if (blocks > 0) {
            packet.putInt(reception.ssrc())
                    .putInt(reception.takeLossReport())
                    .putInt(reception.highestSequence())
                    .putInt(reception.jitterUnits())
                    .putInt(lastSenderReport)
                    .putInt(lastSenderReport == 0 ? 0 : (int) (fixedPoint(now - lastSenderReportArrival) >>> 16));
        }
        header(packet, 1, SOURCE_DESCRIPTION, 2 + name.length + 2);
        packet.put((byte) CNAME).put((byte) name.length).put(name).putShort((short) 0);
        if (goodbye) {
            header(packet, 1, GOODBYE, 0);
        }
        return packet.position();
    }

    private void header(ByteBuffer packet, int count, int type, int octetsAfterSsrc) {
        packet.put((byte) (0x80 | count))
                .put((byte) type)
                .putShort((short) (1 + octetsAfterSsrc / 4))
                .putInt(source.ssrc());
    }

    /** Reads a compound packet, and tells whether it was well formed. */
    boolean read(byte[] data, int length, long now) {
        int at = 0;
        while (at + 4 <= length && (data[at] & 0xc0) == 0x80) {
            int type = data[at + 1] & 0xff;
            int end = at + 4 + 4 * Octets.get16(data, at + 2);
            if (end > length) {
                return false;
            }
            if (type == SENDER_REPORT || type == RECEIVER_REPORT) {
                int first = at + (type == SENDER_REPORT ? 28 : 8);
                int last = first + (data[at] & 31) * BLOCK;
                if (last > end) {
                    return false;
                }
                if (type == SENDER_REPORT) {
                    lastSenderReport = Octets.get32(data, at + 10);
                    lastSenderReportArrival = now;
                }
                for (int block = first; block < last; block += BLOCK) {
                    readBlock(data, block, now);
                }
            }
            at = end;
        }
        return at == length && at > 0;
    }

    private void readBlock(byte[] data, int at, long now) {
        if (Octets.get32(data, at) != source.ssrc()) {
            return;
        }
        remoteLost = Math.max(0, Math.min(source.packets(), Octets.get32(data, at + 4) << 8 >> 8));
        remoteJitter = Integer.toUnsignedLong(Octets.get32(data, at + 12)) * reception.nanosPerUnit();
        int echoed = Octets.get32(data, at + 16);
        if (echoed != 0) {
            int units = (int) (ntp(now) >>> 16) - echoed - Octets.get32(data, at + 20);
            roundTrip = (Math.max(0, units) * SECOND) >> 16;
        }
    }

    private long ntp(long now) {
        return fixedPoint(now + wallclockOffset) + (SECONDS_FROM_1900_TO_1970 << 32);
    }

    /** Returns seconds with 32 bits of fraction. */
    private static long fixedPoint(long nanos) {
        return ((nanos / SECOND) << 32) + ((nanos % SECOND) << 32) / SECOND;
    }

    /** Randomised, so that the reports of many calls do not bunch (6.3.1). */
    private static long interval() {
        return ThreadLocalRandom.current().nextLong(INTERVAL / 2, INTERVAL * 3 / 2);
    }

    public long roundTripNanos() {
        return roundTrip;
    }

    public long remoteJitterNanos() {
        return remoteJitter;
    }

    /** Returns how many of our packets the peer says it has lost. */
    public long remoteLost() {
        return remoteLost;
    }
}
