package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.traugw.gateway.wire.PseudowirePacket;
import org.traugw.gateway.wire.e1.E1Deframer;
import org.traugw.gateway.wire.e1.E1Frame;

/** The timeslots of a SAToP flow, which the gateway's own deframer finds in its bit stream. */
final class FramedTimeslots implements E1Deframer.Listener {
    private final InspectionContext context;
    private final Supplier<FrameOrigin> place;
    private final E1Deframer deframer = new E1Deframer(this);
    /** From timeslot 1 on. It is empty until the frame has been found. */
    private final List<TimeslotSearch> timeslots = new ArrayList<>();

    private final long[] packetsInState = new long[E1Deframer.State.values().length];
    private final long[] faults = new long[E1Deframer.Fault.values().length];
    private long remoteAlarms;
    private long misfits;
    private boolean crc;

    private int size;
    private int lastLength;
    // Since the stream began: when that was, its octets, and the frames that the timeslots know of
    private long startMicros;
    private long octets;
    private long told;

    FramedTimeslots(InspectionContext context, Supplier<FrameOrigin> place) {
        this.context = context;
        this.place = place;
    }

    /** Takes a packet, as a {@link ReorderBuffer.Receiver} does. */
    void add(long micros, int lost, byte[] datagram, PseudowirePacket packet) {
        if (lost == ReorderBuffer.NEW_START) {
            deframer.fail();
            startMicros = micros;
            octets = 0;
            told = 0;
            size = 0;
            timeslots.forEach(timeslot -> timeslot.restart(micros));
        }
        // The size never changes, but the first packet's may be the wrong one.
        size = packet.length() > 0 && (size == 0 || packet.length() == lastLength) ? packet.length() : size;
        lastLength = packet.length();
        octets += (long) Math.max(0, lost) * size;
        if (packet.hasCircuitFault()) {
            deframer.fail();
        } else if (packet.length() != size) {
            misfits++;
        } else {
            deframer.receive(octets, datagram, packet.offset(), size);
            packetsInState[deframer.state().ordinal()]++;
            remoteAlarms += deframer.hasRemoteAlarm() ? 1 : 0;
            crc |= deframer.hasCrc();
        }
        octets += size;
    }

    @Override
    public void frames(long number, byte[] frames, int count) {
        if (timeslots.isEmpty()) {
            told = number;
            long micros = startMicros + number * FramePatterns.OCTET_MICROS;
            for (int timeslot = 1; timeslot < E1Frame.OCTETS; timeslot++) {
                timeslots.add(new TimeslotSearch(context, place.get().timeslot(timeslot), micros));
            }
        }
        byte[] whole = Arrays.copyOf(frames, count * E1Frame.OCTETS);
        for (int i = 0; i < timeslots.size(); i++) {
            timeslots.get(i).skip(Math.max(0, number - told));
            timeslots.get(i).push(TimeslotSearch.deinterleave(whole, i + 1, E1Frame.OCTETS));
        }
        told = number + count;
    }

    @Override
    public void fault(E1Deframer.Fault fault) {
        faults[fault.ordinal()]++;
    }

    /** Tells whether the flow has shown an E1's timeslot 0, which CESoPSN never carries. */
    boolean isE1() {
        return !timeslots.isEmpty() || packetsIn(E1Deframer.State.AMBIGUOUS) > 0;
    }

    private long packetsIn(E1Deframer.State state) {
        return packetsInState[state.ordinal()];
    }

    void finish(Findings findings) {
        deframer.flush();
        findings.transport.put("payload_octets", size);
        findings.putIfAny("wrong_size", misfits);
        findings.transport.put("framing", timeslots.isEmpty() ? "none" : crc ? "crc4" : "basic");
        findings.putIfAny("unframed", packetsIn(E1Deframer.State.UNFRAMED));
        findings.putIfAny("ambiguous", packetsIn(E1Deframer.State.AMBIGUOUS));
        findings.putIfAny("ais", packetsIn(E1Deframer.State.AIS));
        findings.putIfAny("remote_alarm", remoteAlarms);
        findings.putIfAny("alignment_lost", faults[E1Deframer.Fault.ALIGNMENT_LOST.ordinal()]);
        findings.putIfAny("crc4_errors", faults[E1Deframer.Fault.CRC.ordinal()]);
        findings.putIfAny("remote_crc4_errors", faults[E1Deframer.Fault.REMOTE_CRC.ordinal()]);
        timeslots.forEach(timeslot -> timeslot.finish(findings));
    }
}
