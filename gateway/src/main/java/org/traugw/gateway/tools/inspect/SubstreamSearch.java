package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.ATrauFrame;
import org.traugw.codec.data.FrameFinder;
import org.traugw.codec.data.Ra2;
import org.traugw.codec.data.V110Frame;
import org.traugw.gateway.text.Names;

/**
 * Looks for V.110 or A-TRAU frames in one place where the A interface may have them. Only several in a row count, since a
 * TRAU data frame starts like a V.110 frame, and an idle speech frame may pass for an A-TRAU frame.
 */
final class SubstreamSearch implements FrameFinder.Listener {
    private static final int V110_IN_A_ROW = 4;
    private static final int A_TRAU_IN_A_ROW = 3;

    /** A run outlasts a few lost packets. */
    private static final int LONGEST_GAP_MICROS = 100_000;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Found(long micros, long[] bits) {}

    private record Gap(long micros, boolean lost) {}

    private final InspectionContext context;
    private final FrameOrigin place;
    private final Ra2 position;
    private final boolean aTrau;
    private final IntPredicate taken;
    private final int length;
    private final long duration;
    private final List<Found> waiting = new ArrayList<>();
    private final List<Gap> gaps = new ArrayList<>();
    private FrameFinder finder;
    private @Nullable FrameStatistics tally;
    private @Nullable DataCall call;
    private @Nullable Direction direction;
    private boolean locked;
    private long now;
    private long lostUntil = Long.MIN_VALUE;

    // The stream's bits in the last octet, and since when they have been so.
    private int level;
    private long levelSince;

    private SubstreamSearch(
            InspectionContext context, FrameOrigin place, Ra2 position, boolean aTrau, IntPredicate taken) {
        this.context = context;
        this.place = place;
        this.position = position;
        this.aTrau = aTrau;
        this.taken = taken;
        length = aTrau ? ATrauFrame.BITS : V110Frame.BITS;
        duration = (long) length * FramePatterns.OCTET_MICROS / position.width();
        direction = context.options().direction();
        finder = aTrau ? FrameFinder.aTrau(this) : FrameFinder.v110(this);
    }

    /** Returns the searches of a timeslot; {@code taken} tells whether any of a mask's bits have frames at present. */
    static List<SubstreamSearch> all(InspectionContext context, FrameOrigin place, IntPredicate taken) {
        List<SubstreamSearch> all = new ArrayList<>();
        for (int offset = 0; offset < 8; offset += 2) {
            all.add(new SubstreamSearch(context, place, new Ra2(8, offset), false, taken));
            all.add(new SubstreamSearch(context, place, new Ra2(16, offset), false, taken));
            all.add(new SubstreamSearch(context, place, new Ra2(16, offset), true, taken));
        }
        all.add(new SubstreamSearch(context, place, new Ra2(32, 0), false, taken));
        all.add(new SubstreamSearch(context, place, new Ra2(64, 0), false, taken));
        return all;
    }

    /** Tells whether the bits are an A-TRAU frame with a sound substitution. */
    static boolean isATrau(long[] bits) {
        if (!ATrauFrame.isFrame(bits)) {
            return false;
        }
        TrafficFrame frame = new TrafficFrame();
        ATrauFrame.read(bits, Direction.UPLINK, frame);
        return frame.frameClass() != FrameClass.NO_DATA;
    }

    int mask() {
        return position.mask();
    }

    /** Tells whether it is following frames in any of a mask's bits. */
    boolean holds(int mask) {
        return locked && (mask & mask()) != 0;
    }

    /** Takes octets of the timeslot, the first at the given time; with null, lost ones. */
    void push(byte @Nullable [] octets, int offset, int count, long micros) {
        for (int done = 0; done < count; done += Ra2.MAX_OCTETS) {
            int step = Math.min(Ra2.MAX_OCTETS, count - done);
            now = micros + (long) (done + step) * FramePatterns.OCTET_MICROS;
            if (octets == null) {
                lostUntil = now;
                finder.skip(step * position.width());
            } else {
                if (locked) {
                    watchLevel(octets, offset + done, step);
                }
                finder.push(position.read(octets, offset + done, step), step * position.width());
            }
        }
    }

    private void watchLevel(byte[] octets, int at, int count) {
        for (int i = at; i < at + count; i++) {
            if ((octets[i] & mask()) != level) {
                level = octets[i] & mask();
                levelSince = now;
            }
        }
    }

    @Override
    public void frame(long[] bits) {
        if (!locked && ((aTrau && !isATrau(bits)) || taken.test(mask()))) {
            waiting.clear();
            return;
        }
        if (tally != null) {
            for (Gap gap : gaps) {
                tally.note(gap.micros(), FrameFields.error(gap.lost() ? "missing" : "bad_sync"), null);
            }
        }
        gaps.clear();
        waiting.add(new Found(now - duration, bits.clone()));
        if (!locked && waiting.size() == (aTrau ? A_TRAU_IN_A_ROW : V110_IN_A_ROW)) {
            locked = true;
            if (tally == null) {
                tally = context.tally(place, "su" + position.kbits() + "-" + position.offset());
                call = new DataCall(context.options().frames());
            }
        }
        if (locked) {
            // The last one waits, as it takes its successor to tell the service.
            release(1);
        }
    }

    @Override
    public void gap() {
        if (!locked) {
            waiting.clear();
            return;
        }
        release(0);
        if (call != null) {
            call.gap();
        }
        gaps.add(new Gap(now - duration, lostUntil > now - duration));
        if (gaps.size() * duration >= LONGEST_GAP_MICROS) {
            boolean idle = now - levelSince > LONGEST_GAP_MICROS / 2;
            boolean lost = gaps.get(gaps.size() - 1).lost();
            close(lost ? Summary.Ending.GAP : idle ? Summary.Ending.IDLE : Summary.Ending.SYNC_LOSS);
        }
    }

    private void release(int keep) {
        while (waiting.size() > keep) {
            Found found = waiting.remove(0);
            if (tally != null && call != null) {
                Map<String, Object> fields = new LinkedHashMap<>();
                if (aTrau) {
                    describeATrau(found.bits(), call, fields);
                } else {
                    describeV110(found.bits(), call, fields);
                }
                tally.note(found.micros(), fields, () -> hex(found.bits()));
                tally.inSync(found.micros(), duration);
            }
        }
    }

    private void describeV110(long[] bits, DataCall call, Map<String, Object> fields) {
        long content = V110Frame.read(bits);
        long next = waiting.isEmpty()
                ? V110Frame.IDLE
                : V110Frame.read(waiting.get(0).bits());
        fields.put("type", "v110");
        fields.put("class", Names.label(content == V110Frame.IDLE ? FrameClass.IDLE : FrameClass.DATA));
        call.v110(new long[] {content}, next, position.kbits(), fields);
    }

    private void describeATrau(long[] bits, DataCall call, Map<String, Object> fields) {
        boolean c4 = (bits[0] << 20) < 0;
        boolean c5 = (bits[0] << 21) < 0;
        // Only the IWF clears C4 (TS 48.020 table 3).
        if (direction == null && !c4) {
            direction = Direction.DOWNLINK;
        }
        TrafficFrame frame = new TrafficFrame();
        ATrauFrame.read(bits, direction == null ? Direction.UPLINK : direction, frame);
        fields.put("type", "a_trau");
        if (frame.frameClass() == FrameClass.NO_DATA) {
            fields.put("error", "bad_substitution");
        } else {
            fields.put("class", Names.label(frame.frameClass()));
        }
        if (direction == Direction.DOWNLINK) {
            fields.put("ufe", c5 ? "error" : "ok");
        }
        call.traffic(frame, fields);
    }

    private String hex(long[] bits) {
        StringBuilder text = new StringBuilder();
        for (long word : bits) {
            text.append(HexFormat.of().toHexDigits(word));
        }
        return text.substring(0, length / 4);
    }

    private void close(Summary.Ending ending) {
        if (locked && tally != null && call != null) {
            release(0);
            if (ending == Summary.Ending.SYNC_LOSS) {
                tally.countSyncLoss();
            }
            tally.end(ending);
            call.end();
        }
        waiting.clear();
        gaps.clear();
        locked = false;
    }

    void restart() {
        close(Summary.Ending.GAP);
        finder = aTrau ? FrameFinder.aTrau(this) : FrameFinder.v110(this);
        lostUntil = Long.MIN_VALUE;
    }

    /** Returns null if there were no frames. */
    Summary.@Nullable Traffic finish() {
        close(Summary.Ending.END_OF_INPUT);
        if (tally == null || call == null) {
            return null;
        }
        return tally.finish(direction == null ? "unknown" : Names.label(direction), call.text());
    }
}
