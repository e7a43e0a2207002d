package org.traugw.gateway.media.rtp;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.MultiplexAnnouncement;
import org.traugw.gateway.wire.RtcpPacket;

/** The RTCP reports of a session with one peer (RFC 3550 clause 6). */
public final class RtcpReports {
    /** What {@link #roundTripNanos} and {@link #remoteJitterNanos} give until the peer has reported. */
    public static final long UNKNOWN = -1;

    private static final long SECOND = 1_000_000_000;
    private static final long INTERVAL = 5 * SECOND;
    private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

    private final RtpSource source;
    private final ReceptionStatistics reception;
    private final OneWayWatch oneWay = new OneWayWatch();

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
    private int remoteFractionLost;
    private long received;

    RtcpReports(RtpSource source, ReceptionStatistics reception, long now) {
        this.source = source;
        this.reception = reception;

        wallclockOffset = System.currentTimeMillis() * 1_000_000 - now;
        due = now + interval() / 2;
    }

    boolean isDue(long now) {
        return now - due >= 0;
    }

    /** Writes a compound packet, and returns its length. {@code lastSent} is when the last RTP packet went out. */
    int write(byte[] out, long now, long lastSent, @Nullable MultiplexAnnouncement multiplexing, boolean goodbye) {
        boolean sending = source.packets() > packetsAtReportBefore;
        packetsAtReportBefore = packetsAtReport;
        packetsAtReport = source.packets();
        due = now + interval();
        return RtcpPacket.write(
                out,
                source.ssrc(),
                sending ? senderInfo(now, lastSent) : null,
                reception.hasNews() ? reportBlock(now) : null,
                name,
                multiplexing,
                goodbye);
    }

    private RtcpPacket.SenderInfo senderInfo(long now, long lastSent) {
        int timestamp = source.lastTimestamp() + (int) ((now - lastSent) / reception.nanosPerUnit());
        return new RtcpPacket.SenderInfo(ntp(now), timestamp, (int) source.packets(), (int) source.octets());
    }

    private RtcpPacket.ReportBlock reportBlock(long now) {
        return new RtcpPacket.ReportBlock(
                reception.ssrc(),
                reception.takeLossReport(),
                reception.highestSequence(),
                reception.jitterUnits(),
                lastSenderReport,
                lastSenderReport == 0 ? 0 : middle(fixedPoint(now - lastSenderReportArrival)));
    }

    /** Writes the least compound packet that carries an announcement, and returns its length. It is no report on anything. */
    int writeAnnouncement(byte[] out, MultiplexAnnouncement multiplexing) {
        return RtcpPacket.write(out, source.ssrc(), null, null, name, multiplexing, false);
    }

    /** Reads a compound packet, and tells whether it was well formed. */
    boolean read(byte[] data, int length, long now, Consumer<MultiplexAnnouncement> announcements) {
        received++;
        var listener = new RtcpPacket.Listener() {
            RtcpPacket.@Nullable SenderInfo sender;

            @Override
            public void sender(RtcpPacket.SenderInfo info) {
                sender = info;
                lastSenderReport = middle(info.ntpTime());
                lastSenderReportArrival = now;
            }

            @Override
            public void block(RtcpPacket.ReportBlock block) {
                if (block.ssrc() == source.ssrc()) {
                    takeReport(block, now);
                }
            }

            @Override
            public void multiplexing(MultiplexAnnouncement announcement) {
                announcements.accept(announcement);
            }
        };
        boolean sound = RtcpPacket.read(data, length, listener);
        if (listener.sender != null) {
            oneWay.senderReport(listener.sender.packets(), source.packets(), reception.packets());
        }
        return sound;
    }

    private void takeReport(RtcpPacket.ReportBlock block, long now) {
        oneWay.block(block.highestSequence());
        remoteLost = Math.max(0, Math.min(source.packets(), block.packetsLost()));
        remoteFractionLost = block.fractionLost();
        remoteJitter = Integer.toUnsignedLong(block.jitter()) * reception.nanosPerUnit();
        if (block.lastSenderReport() != 0) {
            int units = middle(ntp(now)) - block.lastSenderReport() - block.delay();
            roundTrip = (Math.max(0, units) * SECOND) >> 16;
        }
    }

    /** Returns the middle 32 bits of a time, which are what a report has room for. */
    private static int middle(long fixedPoint) {
        return (int) (fixedPoint >>> 16);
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

    /** Returns how many RTCP packets the peer has sent. */
    public long received() {
        return received;
    }

    public OneWayWatch oneWay() {
        return oneWay;
    }

    public long roundTripNanos() {
        return roundTrip;
    }

    public long remoteJitterNanos() {
        return remoteJitter;
    }

    /** Returns the share of our packets that the peer has lost between its last two reports, in 256ths. */
    public int remoteFractionLost() {
        return remoteFractionLost;
    }

    /** Returns how many of our packets the peer says it has lost. */
    public long remoteLost() {
        return remoteLost;
    }
}
