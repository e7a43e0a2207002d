package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.data.Ra1DoublePrime;
import org.traugw.gateway.text.Names;

/** Looks for data at 48 or 56 kbit/s. Their frames are too short to tell anything, so it goes by blocks of 20 ms. */
final class WholeOctetSearch {
    private static final int BLOCK = 160;

    /** A block, and room for each phase of a 48 kbit/s frame. */
    private static final int WINDOW = BLOCK + 3;

    private static final int USER_BITS_56 = 0xfe;

    private final InspectionContext context;
    private final FrameOrigin place;
    private final BooleanSupplier taken;
    private final byte[] buffer = new byte[2 * WINDOW];
    private int start;
    private int end;
    private long endMicros;
    private @Nullable Ra1DoublePrime form;
    private boolean certain;
    private @Nullable FrameStatistics tally;
    private @Nullable DataCall call;

    /** Makes one that gives way while {@code taken} tells of other frames in the timeslot. */
    WholeOctetSearch(InspectionContext context, FrameOrigin place, BooleanSupplier taken) {
        this.context = context;
        this.place = place;
        this.taken = taken;
    }

    /** Tells whether the last block can have been nothing else. */
    boolean holds() {
        return certain;
    }

    /** Takes up to 160 octets of the timeslot, the first at the given time; with null, lost ones. */
    void push(byte @Nullable [] octets, int at, int count, long micros) {
        if (octets == null) {
            restart();
            return;
        }
        if (end + count > buffer.length) {
            System.arraycopy(buffer, start, buffer, 0, end - start);
            end -= start;
            start = 0;
        }
        System.arraycopy(octets, at, buffer, end, count);
        end += count;
        endMicros = micros + (long) count * FramePatterns.OCTET_MICROS;
        while (end - start >= (form == null ? WINDOW : BLOCK)) {
            if (form == null) {
                search();
            } else {
                follow(form);
            }
        }
    }

    private void search() {
        // First, since with its status bits off it also has the form of the other.
        for (int phase = 0; phase <= WINDOW - BLOCK; phase++) {
            if (isBlock(Ra1DoublePrime.KBIT_48, start + phase) && !taken.getAsBoolean()) {
                start += phase;
                form = Ra1DoublePrime.KBIT_48;
                return;
            }
        }
        if (!isBlock(Ra1DoublePrime.KBIT_56, start)) {
            start += WINDOW - BLOCK + 1;
        } else if (busyBits() == USER_BITS_56 && !taken.getAsBoolean() && !endsLike48()) {
            // An unused last bit is common, but not with all the others in use.
            form = Ra1DoublePrime.KBIT_56;
        } else {
            start += BLOCK / 4;
        }
    }

    private void follow(Ra1DoublePrime found) {
        int busy = busyBits();
        boolean is48 = found == Ra1DoublePrime.KBIT_48;
        // A user may send all ones or all zeros, but any other constant is the line's.
        boolean idle = endsConstant(BLOCK) && (is48 || (buffer[start] != -1 && buffer[start] != 1));
        if (idle || !isBlock(found, start) || taken.getAsBoolean()) {
            close(endsConstant(4) ? Summary.Ending.IDLE : Summary.Ending.SYNC_LOSS);
            start++;
            return;
        }
        certain = is48 || busy == USER_BITS_56;
        if (call == null) {
            tally = context.tally(place, "su64-0");
            call = new DataCall(context.options().frames());
        }
        if (tally != null) {
            byte[] block = Arrays.copyOfRange(buffer, start, start + BLOCK);
            long micros = endMicros - (long) (end - start) * FramePatterns.OCTET_MICROS;
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("type", is48 ? "v110_48k" : "v110_56k");
            call.octets(found, block, fields);
            tally.note(micros, fields, () -> HexFormat.of().formatHex(block));
            tally.inSync(micros, FramePatterns.FRAME_MICROS);
        }
        start += BLOCK;
    }

    private boolean isBlock(Ra1DoublePrime candidate, int from) {
        return hasFrames(candidate, from, from + BLOCK);
    }

    private boolean hasFrames(Ra1DoublePrime candidate, int from, int to) {
        for (int at = from; at < to; at += candidate.octets()) {
            if (!candidate.isFrame(buffer, at)) {
                return false;
            }
        }
        return true;
    }

    /** A call at 48 kbit/s that starts within the block must not be taken for one at 56. */
    private boolean endsLike48() {
        for (int phase = 0; phase <= WINDOW - BLOCK; phase++) {
            if (hasFrames(Ra1DoublePrime.KBIT_48, start + phase + BLOCK - 12, start + phase + BLOCK)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the bits that change more than once in the block; once may be the start of a call. */
    private int busyBits() {
        int once = 0;
        int twice = 0;
        for (int at = start + 1; at < start + BLOCK; at++) {
            int changed = (buffer[at] ^ buffer[at - 1]) & 0xff;
            twice |= once & changed;
            once |= changed;
        }
        return twice;
    }

    /** Tells whether the block's last octets are all the same. */
    private boolean endsConstant(int octets) {
        int to = start + BLOCK;
        return Arrays.equals(buffer, to - octets, to - 1, buffer, to - octets + 1, to);
    }

    private void close(Summary.Ending ending) {
        if (tally != null && call != null && tally.hasOpenRun()) {
            if (ending == Summary.Ending.SYNC_LOSS) {
                tally.countSyncLoss();
            }
            tally.end(ending);
            call.end();
        }
        form = null;
        certain = false;
    }

    void restart() {
        close(Summary.Ending.GAP);
        start = end;
    }

    /** Returns null if there were no frames. */
    Summary.@Nullable Traffic finish() {
        close(Summary.Ending.END_OF_INPUT);
        if (tally == null || call == null) {
            return null;
        }
        Direction direction = context.options().direction();
        return tally.finish(direction == null ? "unknown" : Names.label(direction), call.text());
    }
}
