package org.traugw.gateway.runtime.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.quality.Listening;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.text.Names;

/**
 * The conclusion about an ended call.
 *
 * @param damage the chief place of the losses that could be heard, or null if none could
 */
public record Verdict(boolean troubled, @Nullable String damage, String text) {
    /** About what 2% of random loss costs. A fixed threshold would not do: clean FR rates no better than EFR with that loss. */
    private static final double AUDIBLE_MOS_DROP = 0.5;

    /** Fewer frames are a click, however short the call. */
    private static final int AUDIBLE_FRAMES = 10;

    /** A second of silence is noticed, though a long call's MOS hardly shows it. */
    private static final int AUDIBLE_GAP = 50;

    private enum Place {
        RADIO("on the radio link"),
        TUNNEL("between the BTS and the gateway"),
        CORE("on the core's side");

        private final String words;

        Place(String words) {
            this.words = words;
        }

        static Place chief(long radio, long tunnel, long core) {
            return core >= Math.max(radio, tunnel) ? CORE : tunnel >= radio ? TUNNEL : RADIO;
        }
    }

    /** Judges a call by what each end heard, and by the problems that were found while it lasted. */
    public static Verdict of(Listening farEnd, Listening mobile, List<Finding> problems, boolean data) {
        List<String> parts = new ArrayList<>();
        problems.stream().limit(1).map(Finding::text).forEach(parts::add);
        if (isDamaged(mobile)) {
            parts.add(describe("mobile", mobile));
        }
        if (isDamaged(farEnd)) {
            parts.add(describe("far end", farEnd));
        }
        if (parts.isEmpty()) {
            return new Verdict(false, null, data ? "data call, no fault found" : untroubled(farEnd, mobile));
        }
        return new Verdict(true, chiefPlace(List.of(farEnd, mobile)), String.join("; ", parts));
    }

    private static boolean isDamaged(Listening listening) {
        return listening.longestGap() >= AUDIBLE_GAP
                || (listening.concealed() >= AUDIBLE_FRAMES
                        && listening.cleanMos() - listening.mos() >= AUDIBLE_MOS_DROP);
    }

    private static @Nullable String chiefPlace(List<Listening> directions) {
        List<Listening> damaged = directions.stream().filter(Verdict::isDamaged).toList();
        return damaged.isEmpty()
                ? null
                : Names.label(Place.chief(
                        damaged.stream().mapToLong(Listening::radio).sum(),
                        damaged.stream().mapToLong(Listening::tunnel).sum(),
                        damaged.stream().mapToLong(Listening::core).sum()));
    }

    private static String describe(String listener, Listening heard) {
        String gap = heard.longestGap() < AUDIBLE_FRAMES
                ? ""
                : String.format(Locale.ROOT, ", with a gap of %.1f s", heard.longestGap() / 50.0);
        return String.format(
                Locale.ROOT,
                "%s missed %.1f%% of the speech%s, lost %s (MOS %.1f of %.1f)",
                listener,
                heard.concealedPercent(),
                gap,
                Place.chief(heard.radio(), heard.tunnel(), heard.core()).words,
                heard.mos(),
                heard.cleanMos());
    }

    /** Silence is no fault in itself, as a call may end while it rings. But it must not read as a sound call. */
    private static String untroubled(Listening farEnd, Listening mobile) {
        if (farEnd.frames() == 0) {
            return mobile.frames() == 0 ? "no speech either way" : "no speech from the mobile";
        }
        return mobile.frames() == 0 ? "no speech from the far end" : "no fault found";
    }
}
