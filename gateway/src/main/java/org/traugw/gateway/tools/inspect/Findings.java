package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects what a stream turns out to hold. */
final class Findings {
    final Map<String, Object> transport = new LinkedHashMap<>();
    final List<Summary.Format> formats = new ArrayList<>();
    final List<Summary.Traffic> subSlots = new ArrayList<>();
    final List<Summary.Unused> unused = new ArrayList<>();

    /** Adds what was found in a part of the stream. */
    void addAll(Findings part) {
        transport.putAll(part.transport);
        subSlots.addAll(part.subSlots);
        unused.addAll(part.unused);
    }

    /** Adds a count of something unusual, if it happened at all. */
    void putIfAny(String key, long count) {
        if (count > 0) {
            transport.put(key, count);
        }
    }

    Summary.Stream stream(FrameOrigin place, String kind, @Nullable String from, @Nullable String to) {
        return new Summary.Stream(place.stream(), kind, from, to, transport, formats, subSlots, unused);
    }
}
