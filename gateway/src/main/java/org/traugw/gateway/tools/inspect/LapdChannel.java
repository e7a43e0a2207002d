package org.traugw.gateway.tools.inspect;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.text.Names;

/** One direction of a signalling channel. It counts and lists its frames, and hands them to the pcap. */
final class LapdChannel {
    private final InspectionContext context;
    private final FrameOrigin place;
    private final HdlcLane.Bits bits;
    private final FrameStatistics tally;
    private @Nullable Direction direction;

    private LapdChannel(InspectionContext context, FrameOrigin place, HdlcLane.Bits bits, FrameStatistics tally) {
        this.context = context;
        this.place = place;
        this.bits = bits;
        this.tally = tally;
        direction = context.options().direction();
    }

    /** Returns a new channel, or null if there are too many. */
    static @Nullable LapdChannel open(InspectionContext context, FrameOrigin place, HdlcLane.Bits bits) {
        FrameStatistics tally = context.tally(place, bits.name());
        return tally == null ? null : new LapdChannel(context, place, bits, tally);
    }

    FrameOrigin place() {
        return place;
    }

    HdlcLane.Bits bits() {
        return bits;
    }

    /** Returns null until a frame has shown it. */
    @Nullable
    Direction direction() {
        return direction;
    }

    void frame(long micros, LapdFields frame) {
        if (direction == null) {
            direction = frame.direction();
        }
        Map<String, Object> fields = frame.fields();
        // The octets hold identities and cipher keys, so they are shown only to those who ask for LAPD by name.
        if (context.options().lapd()) {
            fields.put("hex", HexFormat.of().formatHex(frame.octets()));
        }
        note(micros, fields);
        tally.inSync(micros, 0);
        LapdPcap pcap = context.options().lapdPcap();
        if (pcap != null) {
            pcap.add(micros, this, frame.octets());
        }
    }

    void error(long micros, String reason) {
        note(micros, new LinkedHashMap<>(Map.of("error", reason)));
    }

    private void note(long micros, Map<String, Object> fields) {
        tally.note(micros, fields, null);
        if (context.options().lapd() && !context.options().frames()) {
            context.list(
                    new Report.Frame(Summary.seconds(micros), place.stream(), place.timeslot(), bits.name(), fields));
        }
    }

    void interrupt() {
        tally.end(Summary.Ending.GAP);
    }

    Summary.Traffic finish() {
        return tally.finish(direction == null ? "unknown" : Names.label(direction), null);
    }
}
