package org.traugw.gateway.tools.inspect;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;

/** What all parts of one inspection share: the options, the listing, the warnings and the limit on sub-slots. */
final class InspectionContext {
    private static final int MAX_CHANNELS = 4096;

    /** Streams hold packets back to recognise and reorder them, so their frames are sorted over this many. */
    private static final int SORTED_FRAMES = 8192;

    private record Queued(Report.Frame frame, long serial) {}

    private final Inspection.Options options;
    private final Report report;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final PriorityQueue<Queued> listing = new PriorityQueue<>(
            Comparator.comparingDouble((Queued queued) -> queued.frame().time()).thenComparingLong(Queued::serial));
    private long serial;
    private int channels;

    InspectionContext(Inspection.Options options, Report report) {
        this.options = options;
        this.report = report;
    }

    Inspection.Options options() {
        return options;
    }

    /** Returns a new channel, or null if there are too many. */
    @Nullable
    SubSlotDecoder channel(FrameOrigin place, String name, Rate rate) {
        FrameStatistics tally = tally(place, name);
        Direction direction = options.direction() == null ? place.direction() : options.direction();
        return tally == null ? null : new SubSlotDecoder(this, tally, rate, direction);
    }

    /** Returns the statistics of a new sub-slot, or null if there are too many. */
    @Nullable
    FrameStatistics tally(FrameOrigin place, String name) {
        if (channels == MAX_CHANNELS) {
            warn("only the first " + MAX_CHANNELS + " sub-slots with frames are followed");
            return null;
        }
        channels++;
        return new FrameStatistics(this, place, name);
    }

    void list(Report.Frame frame) {
        listing.add(new Queued(frame, serial++));
        if (listing.size() > SORTED_FRAMES) {
            report.frame(listing.remove().frame());
        }
    }

    void flushListing() {
        while (!listing.isEmpty()) {
            report.frame(listing.remove().frame());
        }
    }

    void warn(String message) {
        warnings.add(message);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }
}
