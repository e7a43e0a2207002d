package org.traugw.gateway.tools.inspect;

import java.io.OutputStream;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;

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
    private CaptureContents.@Nullable Listener listener;
    private long serial;
    private int channels;

    InspectionContext(Inspection.Options options, Report report) {
        this.options = options;
        this.report = report;
    }

    /** Returns one that reports nothing, and hands a capture's content to another tool. */
    static InspectionContext listening(CaptureContents.Listener listener) {
        InspectionContext context = new InspectionContext(
                new Inspection.Options(null, null, false, false), new TextReport(OutputStream.nullOutputStream()));
        context.listener = listener;
        return context;
    }

    void passOn(FrameOrigin place, String subSlot, long micros, @Nullable TrauFrame frame) {
        if (listener != null && place.stream() != null) {
            listener.frame(new CaptureContents.Place(place.stream(), place.timeslot(), subSlot), micros, frame);
        }
    }

    void passOn(FrameOrigin place, CapturedRtp packet) {
        if (listener != null && place.stream() != null) {
            listener.payload(
                    new CaptureContents.Place(place.stream(), null, null),
                    packet.micros(),
                    packet.payloadType(),
                    packet.timestamp(),
                    packet.octets());
        }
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
