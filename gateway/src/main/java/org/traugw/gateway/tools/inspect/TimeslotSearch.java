package org.traugw.gateway.tools.inspect;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;

/** A 64 kbit/s timeslot, searched at once for TRAU frames, the A interface's data and LAPD. Its octets are its clock. */
final class TimeslotSearch {
    /** After a longer loss, in octets, the frame phase is searched for anew. */
    private static final int LONGEST_LOSS = 8000;

    private static final int FIRST_BIT = 0x80;

    private final FrameOrigin place;
    private final List<SubSlotSearch> searches;
    private final List<SubstreamSearch> substreams;
    private final WholeOctetSearch wholeOctets;
    private final List<LapdSearch> signalling;
    private long micros;

    // The bits that have ever been 1, and 0.
    private int ones;
    private int zeros;

    /** The bits that have been 0 in the latest packet. */
    private int latestZeros;

    TimeslotSearch(InspectionContext context, FrameOrigin place, long micros) {
        this(context, place, micros, false);
    }

    /** Makes one that asks for more evidence if the octets are likely to be {@code audio}. */
    TimeslotSearch(InspectionContext context, FrameOrigin place, long micros, boolean audio) {
        this.place = place;
        this.micros = micros;
        searches = SubSlotSearch.candidates().stream()
                .map(subSlot -> new SubSlotSearch(
                        context, place, subSlot, micros, audio, mask -> hasData(mask) || hasOtherRate(subSlot)))
                .toList();
        signalling = LapdSearch.all(context, place);
        substreams = SubstreamSearch.all(context, place, mask -> hasSubstream(mask) || (audio && mayBeATone(mask)));
        // A steady tone can have the little framing of 48 or 56 kbit/s.
        wholeOctets = new WholeOctetSearch(context, place, () -> audio || hasFrames());
    }

    private boolean hasFrames() {
        return hasSubstream(0xff) || hasLapdFirst() || searches.stream().anyMatch(SubSlotSearch::holds);
    }

    /** A steady tone can have V.110's pattern, but not as RA2 has it: in the octet's first bits, with ones after them. */
    private boolean mayBeATone(int mask) {
        return (mask & FIRST_BIT) == 0 || (latestZeros & ~mask) != 0;
    }

    /** Flags in the first two bits have the pattern of data at 48 kbit/s, which therefore cannot start among them. */
    private boolean hasLapdFirst() {
        return !wholeOctets.holds() && signalling.stream().anyMatch(search -> search.mask() == 0xc0 && search.holds());
    }

    private boolean hasData(int mask) {
        return wholeOctets.holds() || hasSubstream(mask);
    }

    private boolean hasOtherRate(SubSlot subSlot) {
        return subSlot.rate() == Rate.KBIT_8
                && searches.get(subSlot.offset() / 2).holds();
    }

    private boolean hasSubstream(int mask) {
        return substreams.stream().anyMatch(search -> search.holds(mask));
    }

    /** Returns one timeslot's octets out of frames of {@code timeslots} octets each. */
    static byte[] deinterleave(byte[] frames, int index, int timeslots) {
        byte[] octets = new byte[frames.length / timeslots];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = frames[i * timeslots + index];
        }
        return octets;
    }

    void push(byte[] octets) {
        latestZeros = 0;
        for (byte octet : octets) {
            ones |= octet & 0xff;
            latestZeros |= ~octet & 0xff;
        }
        zeros |= latestZeros;
        feed(octets, octets.length);
    }

    /** Takes note of octets that were lost. */
    void skip(long count) {
        if (count > LONGEST_LOSS) {
            restart(micros + count * FramePatterns.OCTET_MICROS);
        } else {
            feed(null, (int) count);
        }
    }

    /** Starts afresh, with the next octet at the given time. */
    void restart(long micros) {
        this.micros = micros;
        searches.forEach(search -> search.restart(micros));
        substreams.forEach(SubstreamSearch::restart);
        wholeOctets.restart();
        signalling.forEach(LapdSearch::restart);
    }

    private void feed(byte @Nullable [] octets, int count) {
        for (int at = 0; at < count; at += SubSlot.MAX_OCTETS) {
            int step = Math.min(SubSlot.MAX_OCTETS, count - at);
            long start = micros + (long) at * FramePatterns.OCTET_MICROS;
            for (SubstreamSearch search : substreams) {
                search.push(octets, at, step, start);
            }
            for (LapdSearch search : signalling) {
                search.push(octets, at, step, start);
            }
            wholeOctets.push(octets, at, step, start);
            for (SubSlotSearch search : searches) {
                search.push(octets, at, step);
            }
        }
        micros += (long) count * FramePatterns.OCTET_MICROS;
    }

    /** Returns the time of the next octet. */
    long micros() {
        return micros;
    }

    void finish(Findings findings) {
        int covered = 0;
        for (SubSlotSearch search : searches) {
            covered |= add(search.finish(), search.subSlot().mask(), findings);
        }
        for (SubstreamSearch search : substreams) {
            covered |= add(search.finish(), search.mask(), findings);
        }
        covered |= add(wholeOctets.finish(), 0xff, findings);
        for (LapdSearch search : signalling) {
            covered |= add(search.finish(), search.mask(), findings);
        }
        if (covered == 0) {
            String content = (ones & zeros) == 0 ? String.format("constant 0x%02x", ones) : "no TRAU frames";
            findings.unused.add(new Summary.Unused(place.timeslot(), null, content));
            return;
        }
        for (SubSlotSearch search : searches) {
            SubSlot subSlot = search.subSlot();
            if ((covered & subSlot.mask()) == 0) {
                covered |= subSlot.mask();
                findings.unused.add(new Summary.Unused(place.timeslot(), subSlot.toString(), content(subSlot)));
            }
        }
    }

    /** Returns the bits that the traffic covers, if there is any. */
    private static int add(Summary.@Nullable Traffic traffic, int mask, Findings findings) {
        if (traffic == null) {
            return 0;
        }
        findings.subSlots.add(traffic);
        return mask;
    }

    private String content(SubSlot subSlot) {
        String bits = Integer.toBinaryString(0x100 | ones).substring(1 + subSlot.offset());
        return (ones & zeros & subSlot.mask()) == 0
                ? "constant " + bits.substring(0, subSlot.rate().width())
                : "no TRAU frames";
    }
}
