package org.traugw.gateway.tools.inspect;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.TrauFrame;

/** Decodes the TRAU frames of one sub-slot. */
final class SubSlotDecoder {
    /** GSM 08.60 4.8.3. */
    private static final int ERRORS_FOR_LOSS = 3;

    private final FrameStatistics tally;
    private final TwoWayDecoder decoder;
    private final DataCall call;
    private int framingErrors;

    SubSlotDecoder(InspectionContext context, FrameStatistics tally, Rate rate, @Nullable Direction direction) {
        this.tally = tally;
        decoder = new TwoWayDecoder(rate, direction);
        call = new DataCall(context.options().frames());
    }

    /** Takes the 20 ms in which a frame was found or due. */
    void frame(long micros, TrauFrame frame, int shift) {
        tally.passOn(micros, frame);
        OneWayDecoder reading = decoder.decode(frame);
        Map<String, Object> fields = FrameFields.of(frame, reading, decoder.knowsDirection(), shift);
        if (reading.integrity == Integrity.INTACT && reading.traffic.control().valid()) {
            call.traffic(reading.traffic, fields);
        } else {
            call.gap();
        }
        tally.note(micros, fields, frame::toString);
        if (reading.integrity != Integrity.BAD_SYNC) {
            framingErrors = 0;
            tally.inSync(micros, FramePatterns.FRAME_MICROS);
        } else if (tally.hasOpenRun() && ++framingErrors == ERRORS_FOR_LOSS) {
            tally.countSyncLoss();
            end(frame.isAlarmPattern() ? Summary.Ending.ALARM : Summary.Ending.SYNC_LOSS);
        }
    }

    /** Takes note of a frame that the recording lacks. */
    void miss(long micros) {
        tally.passOn(micros, null);
        decoder.miss();
        call.gap();
        tally.note(micros, FrameFields.error("missing"), null);
    }

    /** Closes the open run, if there is one. */
    void end(Summary.Ending ending) {
        tally.end(ending);
        decoder.reset();
        call.end();
    }

    Summary.Traffic finish() {
        call.end();
        return tally.finish(decoder.direction(), call.text());
    }
}
