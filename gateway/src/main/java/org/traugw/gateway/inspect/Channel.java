package org.traugw.gateway.inspect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/** The frames of one sub-slot: decodes them, lists them and keeps their statistics. */
final class Channel {
    private static final int MAX_RUNS = 50;

    /** GSM 08.60 4.8.3. */
    private static final int ERRORS_FOR_LOSS = 3;

    private final Session session;
    private final Place place;
    private final String name;
    private final TwoWayDecoder decoder;
    private final Map<String, Map<String, Long>> counts = new LinkedHashMap<>();
    private final List<Summary.Run> runs = new ArrayList<>();
    private long frames;
    private long runCount;
    private long syncLosses;
    private int framingErrors;

    // The open run, if it has any frames.
    private long runFrames;
    private long runStart;
    private long runEnd;

    Channel(Session session, Place place, String name, Rate rate) {
        this.session = session;
        this.place = place;
        this.name = name;
        decoder = new TwoWayDecoder(rate, session.options().direction());
    }

    /** Takes the 20 ms in which a frame was found or due. */
    void frame(long micros, TrauFrame frame, int shift) {
        Reading reading = decoder.decode(frame);
        note(micros, FrameFields.of(frame, reading, decoder.knowsDirection(), shift), frame);
        if (reading.integrity != Integrity.BAD_SYNC) {
            frames++;
            framingErrors = 0;
            if (runFrames++ == 0) {
                runStart = micros;
            }
            runEnd = micros + Patterns.FRAME_MICROS;
        } else if (runFrames > 0 && ++framingErrors == ERRORS_FOR_LOSS) {
            syncLosses++;
            end(Patterns.isAlarm(frame) ? Summary.Ending.ALARM : Summary.Ending.SYNC_LOSS);
        }
    }

    /** Takes note of a frame that the recording lacks. */
    void miss(long micros) {
        decoder.miss();
        note(micros, FrameFields.error("missing"), null);
    }

    /** Closes the open run, if there is one. */
    void end(Summary.Ending ending) {
        if (runFrames > 0 && runCount++ < MAX_RUNS) {
            runs.add(new Summary.Run(Summary.seconds(runStart), Summary.seconds(runEnd), runFrames, ending));
        }
        runFrames = 0;
        decoder.reset();
    }

    private void note(long micros, Map<String, Object> fields, @Nullable TrauFrame frame) {
        for (String field : FrameFields.COUNTED) {
            Object value = fields.get(field);
            if (value != null) {
                counts.computeIfAbsent(field, key -> new TreeMap<>()).merge(value.toString(), 1L, Long::sum);
            }
        }
        if (session.options().frames()) {
            if (frame != null) {
                fields.put("hex", frame.toString());
            }
            session.list(new Report.Frame(Summary.seconds(micros), place.stream(), place.timeslot(), name, fields));
        }
    }

    Summary.Traffic finish() {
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
                place.timeslot(), name, decoder.direction(), frames, syncLosses, runCount, runs, ordered);
    }
}
