package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.frame.TrauFrame;

/** Lists the frames of a sub-slot, of whatever kind, and keeps their statistics. */
final class FrameStatistics {
    private static final int MAX_RUNS = 50;

    private final InspectionContext context;
    private final FrameOrigin place;
    private final String name;
    private final Map<String, Map<String, Long>> counts = new LinkedHashMap<>();
    private final List<Summary.Run> runs = new ArrayList<>();
    private long frames;
    private long runCount;
    private long syncLosses;

    // The open run, if it has any frames.
    private long runFrames;
    private long runStart;
    private long runEnd;

    FrameStatistics(InspectionContext context, FrameOrigin place, String name) {
        this.context = context;
        this.place = place;
        this.name = name;
    }

    /** Counts a frame's fields and lists them. */
    void note(long micros, Map<String, Object> fields, @Nullable Supplier<String> hex) {
        for (String field : FrameFields.COUNTED) {
            Object value = fields.get(field);
            if (value != null) {
                counts.computeIfAbsent(field, key -> new TreeMap<>()).merge(value.toString(), 1L, Long::sum);
            }
        }
        if (context.options().frames()) {
            if (hex != null) {
                fields.put("hex", hex.get());
            }
            context.list(new Report.Frame(Summary.seconds(micros), place.stream(), place.timeslot(), name, fields));
        }
    }

    /** Hands 20 ms on as they are, to any tool that listens. */
    void passOn(long micros, @Nullable TrauFrame frame) {
        context.passOn(place, name, micros, frame);
    }

    /** Adds a frame to the open run, or opens one with it. */
    void inSync(long micros, long duration) {
        frames++;
        if (runFrames++ == 0) {
            runStart = micros;
        }
        runEnd = micros + duration;
    }

    boolean hasOpenRun() {
        return runFrames > 0;
    }

    void countSyncLoss() {
        syncLosses++;
    }

    /** Closes the open run, if there is one. */
    void end(Summary.Ending ending) {
        if (runFrames > 0 && runCount++ < MAX_RUNS) {
            runs.add(new Summary.Run(Summary.seconds(runStart), Summary.seconds(runEnd), runFrames, ending));
        }
        runFrames = 0;
    }

    Summary.Traffic finish(String direction, Summary.@Nullable Text text) {
        end(Summary.Ending.END_OF_INPUT);
        Map<String, Map<String, Long>> ordered = new LinkedHashMap<>();
        for (String field : FrameFields.COUNTED) {
            Map<String, Long> values = counts.get(field);
            if (values != null) {
                Map<String, Long> commonestFirst = new LinkedHashMap<>();
                values.entrySet().stream()
                        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                        .forEach(entry -> commonestFirst.put(entry.getKey(), entry.getValue()));
                ordered.put(field, commonestFirst);
            }
        }
        return new Summary.Traffic(
                place.timeslot(), name, direction, frames, syncLosses, runCount, runs, ordered, text);
    }
}
