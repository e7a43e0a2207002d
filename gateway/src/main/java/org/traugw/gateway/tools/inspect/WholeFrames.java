package org.traugw.gateway.tools.inspect;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;

/** A sub-slot whose frames come ready cut, as lines of hex or one in each packet. */
final class WholeFrames {
    private final InspectionContext context;
    private final FrameOrigin place;
    private final Map<Rate, SubSlotDecoder> channels = new EnumMap<>(Rate.class);
    private @Nullable SubSlotDecoder current;
    private long idle;
    private long missingAtStart;

    WholeFrames(InspectionContext context, FrameOrigin place) {
        this.context = context;
        this.place = place;
    }

    void frame(long micros, TrauFrame frame) {
        if (frame.isIdlePattern()) {
            idle++;
            end(Summary.Ending.IDLE);
            return;
        }
        // Which sub-slot the frames came from is not recorded.
        SubSlotDecoder channel =
                channels.computeIfAbsent(frame.rate(), rate -> context.channel(place, "su" + rate.kbits(), rate));
        if (channel != null) {
            for (; missingAtStart > 0; missingAtStart--) {
                channel.miss(micros - missingAtStart * FramePatterns.FRAME_MICROS);
            }
            channel.frame(micros, frame, 0);
            current = channel;
        }
    }

    void miss(long micros) {
        if (current != null) {
            current.miss(micros);
        } else if (idle == 0) {
            missingAtStart++;
        }
    }

    void end(Summary.Ending ending) {
        channels.values().forEach(channel -> channel.end(ending));
    }

    void finish(Findings findings) {
        findings.putIfAny("idle_patterns", idle);
        channels.values().forEach(channel -> findings.subSlots.add(channel.finish()));
    }
}
