package org.traugw.gateway.runtime;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;

/**
 * How a call has come to be where it is.
 *
 * @param name the endpoint that it was set up under, by which MGCP knows it for life. Several calls may share one
 * @param movedFrom the last sub-slots that it has left, oldest first
 * @param stranded why it has no sub-slot, or null while it has one. Its spec then names the last that it had
 */
public record Whereabouts(
        Endpoint name,
        int moves,
        List<Endpoint> movedFrom,
        @Nullable String stranded) {
    private static final int REMEMBERED = 16;

    public static Whereabouts of(Endpoint name) {
        return new Whereabouts(name, 0, List.of(), null);
    }

    Whereabouts leaving(Endpoint left) {
        List<Endpoint> all = Stream.concat(movedFrom.stream(), Stream.of(left))
                .skip(Math.max(0, movedFrom.size() + 1 - REMEMBERED))
                .toList();
        return new Whereabouts(name, moves + 1, all, null);
    }

    Whereabouts withStranded(@Nullable String why) {
        return new Whereabouts(name, moves, movedFrom, why);
    }

    public List<String> movedFromNames() {
        return movedFrom.stream().map(Endpoint::toString).toList();
    }
}
