package org.traugw.gateway.tools.inspect;

/** RTP packets that may hold the octets of a timeslot (RFC 4040). */
final class OctetPackets {
    private final TimeslotSearch timeslot;
    private final boolean countsOctets;
    private final boolean clearmode;
    private CapturedRtp previous;

    /** Starts with a packet, which is yet to be added; {@code countsOctets} tells whether the timestamps do. */
    OctetPackets(InspectionContext context, FrameOrigin place, CapturedRtp first, boolean countsOctets) {
        this.countsOctets = countsOctets;
        previous = first;
        // Any other payload is searched too, since a tunnel may use any payload type and may idle for long.
        clearmode = countsOctets && first.hasDynamicType();
        timeslot = new TimeslotSearch(context, place, first.micros(), !clearmode);
    }

    void add(CapturedRtp packet, int lost) {
        int gap =
                countsOctets ? packet.timestamp() - previous.timestamp() - previous.length() : lost * previous.length();
        // A timestamp that leaps far ahead of the capture's clock has been set anew.
        boolean leap =
                (long) gap * FramePatterns.OCTET_MICROS > Math.max(0, packet.micros() - previous.micros()) + 1_000_000;
        if (lost == ReorderBuffer.NEW_START || leap || (gap < 0 && lost > 0)) {
            timeslot.restart(packet.micros());
        } else if (gap > 0) {
            timeslot.skip(gap);
        }
        timeslot.push(packet.octets());
        previous = packet;
    }

    /** Adds what the packets held, if that was a timeslot, and tells whether it was. */
    boolean finish(Findings findings) {
        Findings found = new Findings();
        timeslot.finish(found);
        if (found.subSlots.isEmpty() && !clearmode) {
            return false;
        }
        findings.transport.put("payload_octets", previous.length());
        findings.addAll(found);
        return true;
    }
}
