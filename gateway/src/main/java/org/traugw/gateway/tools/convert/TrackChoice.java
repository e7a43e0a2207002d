package org.traugw.gateway.tools.convert;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.tools.inspect.CaptureContents;
import org.traugw.gateway.tools.inspect.CaptureContents.Place;
import org.traugw.gateway.tools.inspect.CaptureContents.Track;

/** What the user has said about the part of a capture to convert. Whatever leaves only one is enough. */
public record TrackChoice(
        Direction direction,
        @Nullable Integer stream,
        @Nullable Integer timeslot,
        @Nullable Integer offset,
        @Nullable Rate rate) {
    private static final int LISTED = 32;

    boolean allows(Place place) {
        if (!matches(stream, place.stream()) || !matches(timeslot, place.timeslot())) {
            return false;
        }
        if (place.subSlot() == null) {
            return offset == null;
        }
        return matches(rate, rate(place)) && (offset(place) == null || matches(offset, offset(place)));
    }

    private static boolean matches(@Nullable Object stated, @Nullable Object actual) {
        return stated == null || stated.equals(actual);
    }

    static Rate rate(Place place) {
        return String.valueOf(place.subSlot()).startsWith("su8") ? Rate.KBIT_8 : Rate.KBIT_16;
    }

    private static @Nullable Integer offset(Place place) {
        String name = String.valueOf(place.subSlot());
        return name.contains("-") ? Integer.valueOf(name.substring(name.indexOf('-') + 1)) : null;
    }

    /**
     * Prefers TRAU frames that show the direction to those that show none. RTP never shows it, and is taken only where the
     * options leave no TRAU frames, as the wrong direction would be a wrong answer.
     */
    Track among(CaptureContents contents, String name) {
        List<Track> all = contents.tracks();
        if (all.isEmpty()) {
            throw new InputException(name + ": has neither TRAU frames nor a call's RTP; "
                    + contents.warnings().stream()
                            .map(warning -> warning + "; ")
                            .collect(Collectors.joining())
                    + "'traugw inspect' shows what it holds");
        }
        List<Track> allowed = only(all, track -> allows(track.place()));
        List<Track> frames = only(allowed, track -> track.encodings().isEmpty());
        List<Track> found = frames.isEmpty() ? allowed : only(frames, track -> track.direction() == direction);
        if (found.isEmpty()) {
            found = only(frames, track -> track.direction() == null);
        }
        if (found.size() == 1) {
            return found.get(0);
        }
        String way = Names.label(direction);
        throw new InputException(name + ": "
                + (found.isEmpty()
                        ? "has no " + way + (all.equals(allowed) ? "" : " where the options say") + "; it has"
                                + list(all)
                        : "has more than one call that may be the " + way + "; choose one" + list(found)));
    }

    private static List<Track> only(List<Track> tracks, Predicate<Track> which) {
        return tracks.stream().filter(which).toList();
    }

    private static String list(List<Track> tracks) {
        boolean halfRate = tracks.stream().anyMatch(track -> rate(track.place()) == Rate.KBIT_8);
        return tracks.stream()
                        .limit(LISTED)
                        .map(track -> "\n  " + options(track.place(), halfRate) + ": " + describe(track))
                        .collect(Collectors.joining("", ":", ""))
                + (tracks.size() > LISTED
                        ? "\n  and " + (tracks.size() - LISTED) + " more, which 'traugw inspect' shows"
                        : "");
    }

    private static String options(Place place, boolean withRate) {
        return "--stream " + place.stream()
                + (place.timeslot() == null ? "" : " --timeslot " + place.timeslot())
                + (offset(place) == null ? "" : " --offset " + offset(place))
                + (withRate && place.subSlot() != null
                        ? " --rate " + rate(place).kbits()
                        : "");
    }

    private static String describe(Track track) {
        String content = track.encodings().isEmpty()
                ? (track.direction() == null ? "" : Names.label(track.direction()) + " ") + "TRAU frames"
                : "RTP packets";
        return track.count() + " " + content + ", " + track.from() + " > " + track.to();
    }
}
