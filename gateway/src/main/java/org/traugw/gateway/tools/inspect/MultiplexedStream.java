package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.HeaderExpander;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** Makes RTP packets of the multiplexed entries between two ports, and finds out how long their short headers are. */
final class MultiplexedStream {
    /** For Nb's short headers, until a full one tells the payload type. */
    private static final int ANY_DYNAMIC_TYPE = 96;

    private static final int UNKNOWN = 0;

    private final Consumer<Datagram> next;
    private final Runnable badEntry;
    private final HeaderExpander expander = new HeaderExpander();
    private int shortHeader = UNKNOWN;

    /** The first entry with a short header, which waits for the second. */
    private @Nullable Datagram held;

    /** Whether the capture began among short headers, so that the upper bits of the numbers are made up. */
    private boolean madeUp;

    private @Nullable Integer realSsrc;
    private long entries;
    private long shortEntries;

    MultiplexedStream(Consumer<Datagram> next, Runnable badEntry) {
        this.next = next;
        this.badEntry = badEntry;
        expander.expect(ANY_DYNAMIC_TYPE);
    }

    void notePlain(RtpPacket packet, long micros) {
        finish();
        madeUp = false;
        expander.note(packet, TimeUnit.MICROSECONDS.toNanos(micros));
    }

    /** Takes one entry, as a datagram between the ports that it names. */
    void accept(Datagram entry) {
        if (shortHeader == UNKNOWN && MultiplexEntry.isShort(entry.payload(), 0)) {
            if (held == null || Arrays.equals(held.payload(), entry.payload())) {
                held = entry;
                return;
            }
            // The fourth octet is a payload type, which stays, or else starts Nb UP's header, whose frame number
            // counts.
            int type = fourthOctet(held);
            boolean stays = type == fourthOctet(entry) && type != 0x7f;
            shortHeader = stays ? MultiplexEntry.SHORT_HEADER : MultiplexEntry.NB_SHORT_HEADER;
        }
        finish();
        expand(entry);
    }

    /** Without the marker. All ones are no type that is used, but they are what idle data is. */
    private static int fourthOctet(Datagram entry) {
        int at = MultiplexEntry.HEADER + 3;
        return at < entry.payload().length ? entry.payload()[at] & 0x7f : 0x7f;
    }

    /** Passes on the entry that waits, if one does. */
    void finish() {
        Datagram waiting = held;
        held = null;
        if (waiting != null) {
            expand(waiting);
        }
    }

    private void expand(Datagram entry) {
        int size = shortHeader == UNKNOWN ? MultiplexEntry.SHORT_HEADER : shortHeader;
        byte[] data = entry.payload();
        if (!MultiplexEntry.isSound(data, 0, size)) {
            badEntry.run();
            return;
        }
        entries++;
        if (MultiplexEntry.isShort(data, 0)) {
            shortEntries++;
            madeUp |= !expander.isStarted();
        } else if (madeUp) {
            data = inMadeUpNumbers(data, size);
        }
        long now = TimeUnit.MICROSECONDS.toNanos(entry.micros());
        int frameUnits = size == MultiplexEntry.NB_SHORT_HEADER ? 2 * RtpPacket.FRAME : RtpPacket.FRAME;
        byte[] out = new byte[HeaderExpander.MAX_PACKET];
        out = Arrays.copyOf(out, expander.expand(data, 0, size, frameUnits, now, out));
        RtpPacket packet = new RtpPacket();
        if (packet.wrap(out, out.length)) {
            expander.note(packet, now);
        }
        next.accept(new Datagram(entry.micros(), entry.from(), entry.to(), out));
    }

    /** Shortens a full header, as its true numbers would make a second stream of the same call. A new source does start one. */
    private byte[] inMadeUpNumbers(byte[] entry, int size) {
        byte[] full = Arrays.copyOfRange(entry, MultiplexEntry.HEADER, entry.length);
        RtpPacket packet = new RtpPacket();
        if (!RtpPacket.hasPlainHeader(full, full.length) || !packet.wrap(full, full.length)) {
            return entry;
        }
        realSsrc = realSsrc == null ? Integer.valueOf(packet.ssrc()) : realSsrc;
        madeUp = realSsrc == packet.ssrc();
        if (!madeUp) {
            return entry;
        }
        byte[] shortened = new byte[entry.length];
        MultiplexEntry.write(shortened, 0, 0, 0, size, full, full.length);
        return shortened;
    }

    void describe(Findings findings) {
        findings.putIfAny("multiplexed", entries);
        findings.putIfAny("short_headers", shortEntries);
    }
}
