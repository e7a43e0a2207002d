package org.traugw.gateway.tools.inspect;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;

/**
 * The interleaved timeslots of a CESoPSN flow. No packet tells how many there are, so the latest packets wait until one
 * count gives frame sync. If none ever does, the packet rate tells it.
 */
final class InterleavedTimeslots {
    static final int MAX_TIMESLOTS = 32;

    /** Half of this still holds three TRAU frames of a whole E1. */
    private static final int WAITING_OCTETS = 40_000;

    private static final int PACKET_OVERHEAD = 40;

    /** A payload, empty if void, after {@code lost} missing ones. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Piece(long micros, int lost, byte[] payload) {}

    private final InspectionContext context;
    private final Supplier<FrameOrigin> place;
    private final Deque<Piece> waiting = new ArrayDeque<>();
    private final List<TimeslotSearch> timeslots = new ArrayList<>();
    private String source = "";
    private int waitingOctets;
    private int payloadOctets;
    private long misfits;

    InterleavedTimeslots(InspectionContext context, Supplier<FrameOrigin> place) {
        this.context = context;
        this.place = place;
    }

    void add(long micros, int lost, byte[] payload) {
        Piece piece = new Piece(micros, lost, payload);
        if (!timeslots.isEmpty()) {
            play(piece);
            return;
        }
        payloadOctets = payload.length > 0 ? payload.length : payloadOctets;
        waiting.add(piece);
        waitingOctets += payload.length + PACKET_OVERHEAD;
        if (waitingOctets > WAITING_OCTETS && !decide()) {
            while (waitingOctets > WAITING_OCTETS / 2) {
                waitingOctets -= waiting.remove().payload().length + PACKET_OVERHEAD;
            }
        }
    }

    /** Tells whether it knows how many timeslots there are. */
    boolean isDecided() {
        return !timeslots.isEmpty();
    }

    private boolean decide() {
        Integer stated = context.options().timeslots();
        if (stated != null && fits(stated)) {
            start(stated, "option");
            return true;
        }
        int best = 0;
        int mostFrames = 0;
        for (int count = 1; count <= MAX_TIMESLOTS; count++) {
            int frames = fits(count) ? framesInStep(count) : 0;
            if (frames > mostFrames) {
                best = count;
                mostFrames = frames;
            }
        }
        if (best > 0) {
            start(best, "frame_sync");
        }
        return best > 0;
    }

    private boolean fits(int count) {
        return payloadOctets > 0 && payloadOctets % count == 0;
    }

    /** Counts the sound TRAU frames in a row, and the LAPD frames, if the waiting octets are so many timeslots. */
    private int framesInStep(int count) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        waiting.stream()
                .filter(piece -> piece.payload().length == payloadOctets)
                .forEach(piece -> joined.writeBytes(piece.payload()));
        byte[] all = joined.toByteArray();
        int frames = 0;
        for (int index = 0; index < count; index++) {
            byte[] octets = TimeslotSearch.deinterleave(all, index, count);
            frames += LapdSearch.soundFrames(octets);
            for (SubSlot subSlot : SubSlotSearch.candidates()) {
                frames += framesInStep(octets, subSlot);
            }
        }
        return frames;
    }

    private static int framesInStep(byte[] octets, SubSlot subSlot) {
        FrameSync sync = new FrameSync(subSlot.rate());
        TrauFrame frame = new TrauFrame(subSlot.rate());
        FrameEvidence evidence = null;
        long due = -1;
        int frames = 0;
        for (int at = 0; at < octets.length; at += SubSlot.MAX_OCTETS) {
            int count = Math.min(SubSlot.MAX_OCTETS, octets.length - at);
            sync.push(subSlot.split(octets, at, count), count * subSlot.rate().width());
            for (FrameSync.Event event; (event = sync.poll(frame)) != FrameSync.Event.NONE; ) {
                if (event == FrameSync.Event.FRAME) {
                    evidence = evidence == null ? new FrameEvidence(subSlot.rate()) : evidence;
                    frames += evidence.grade(frame) == FrameEvidence.Grade.SOUND && sync.position() == due ? 1 : 0;
                    due = sync.position() + subSlot.rate().frameBits();
                }
            }
        }
        return frames;
    }

    private void start(int count, String source) {
        this.source = source;
        Integer stated = context.options().timeslots();
        if (stated != null && stated != count) {
            context.warn("stream " + place.get().stream() + ": --timeslots " + stated
                    + " does not divide its payload, and is not applied to it");
        }
        // They are numbered by their place in the packet, which need not be their number on the E1.
        for (int i = 1; i <= count; i++) {
            timeslots.add(new TimeslotSearch(
                    context, place.get().timeslot(i), waiting.element().micros()));
        }
        Piece first = waiting.remove();
        play(new Piece(first.micros(), 0, first.payload()));
        while (!waiting.isEmpty()) {
            play(waiting.remove());
        }
    }

    private void play(Piece piece) {
        int count = timeslots.size();
        byte[] payload = piece.payload();
        boolean usable = payload.length > 0 && payload.length % count == 0;
        misfits += payload.length % count == 0 ? 0 : 1;
        for (int i = 0; i < count; i++) {
            TimeslotSearch timeslot = timeslots.get(i);
            if (piece.lost() == ReorderBuffer.NEW_START) {
                timeslot.restart(piece.micros());
            }
            timeslot.skip((Math.max(0, piece.lost()) + (usable ? 0L : 1L)) * payloadOctets / count);
            if (usable) {
                timeslot.push(TimeslotSearch.deinterleave(payload, i, count));
            }
        }
        payloadOctets = usable ? payload.length : payloadOctets;
    }

    /** Adds what the timeslots held, and tells whether there are any. {@code byRate} is their number by rate, or 0. */
    boolean finish(Findings findings, int byRate) {
        if (timeslots.isEmpty() && !decide() && byRate > 0 && fits(byRate)) {
            start(byRate, "timing");
        }
        findings.transport.put("payload_octets", payloadOctets);
        findings.putIfAny("wrong_size", misfits);
        if (!timeslots.isEmpty()) {
            findings.transport.put("timeslots", timeslots.size());
            findings.transport.put("timeslots_from", source);
        }
        timeslots.forEach(timeslot -> timeslot.finish(findings));
        return !timeslots.isEmpty();
    }
}
