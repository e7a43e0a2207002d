package org.traugw.gateway.tools.inspect;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives a direction to frames that do not show theirs, where the frames that come the other way do. */
final class Directions {
    private static final Map<String, String> OPPOSITE = Map.of("uplink", "downlink", "downlink", "uplink");

    private Directions() {}

    static List<Summary.Stream> complete(List<Summary.Stream> streams) {
        return streams.stream()
                .map(stream -> stream.withSubSlots(stream.subSlots().stream()
                        .map(traffic -> complete(traffic, stream, streams))
                        .toList()))
                .toList();
    }

    private static Summary.Traffic complete(Summary.Traffic traffic, Summary.Stream stream, List<Summary.Stream> all) {
        if (OPPOSITE.containsKey(traffic.direction())) {
            return traffic;
        }
        Set<String> shown = all.stream()
                .filter(other -> isWayBack(other, stream))
                .flatMap(other -> other.subSlots().stream())
                .filter(other -> Objects.equals(other.timeslot(), traffic.timeslot())
                        && other.subSlot().equals(traffic.subSlot()))
                .map(other -> OPPOSITE.get(other.direction()))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        return shown.size() == 1 ? traffic.withDirection(shown.iterator().next()) : traffic;
    }

    private static boolean isWayBack(Summary.Stream other, Summary.Stream stream) {
        return answers(other.to(), stream.from()) && answers(stream.to(), other.from());
    }

    /** In RAD's convention a pseudowire's packets go to port 2142, whichever port they are an answer to. */
    private static boolean answers(@Nullable String to, @Nullable String from) {
        return Objects.equals(to, from)
                || (from != null && from.replaceFirst("[0-9]+$", "2142").equals(to));
    }
}
