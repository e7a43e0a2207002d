package org.traugw.gateway.runtime;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.runtime.Refusal.Reason;
import org.traugw.gateway.runtime.diagnosis.CallMonitor;

/** The calls that are up, by their ids, names and sub-slots. Only {@link #transcoded} may be read without the lock. */
final class CallTable {
    record Entry(CallInfo info, Line line, Call call, CallMonitor monitor) {
        Entry(CallInfo info, Line line, Call call) {
            this(info, line, call, new CallMonitor(info.id(), call, info.spec(), info.isFixed()));
        }

        Entry with(CallInfo changed) {
            return new Entry(changed, line, call, monitor);
        }

        /** Returns the sub-slots that are its own. */
        List<Endpoint> held() {
            return info.isStranded() ? List.of() : info.spec().endpoints();
        }

        boolean isTranscoded() {
            return info.spec().media().format().isPcm();
        }
    }

    private final NavigableMap<Endpoint, Entry> byEndpoint = new TreeMap<>();
    private final Map<String, Entry> byId = new HashMap<>();
    private final Map<Endpoint, Set<String>> idsByName = new HashMap<>();
    private final Set<String> pcmOnRequest = ConcurrentHashMap.newKeySet();
    private volatile int transcoded;

    /** Enters a call, in place of its earlier state. */
    void put(Entry entry) {
        Entry before = byId.put(entry.info.id(), entry);
        if (before != null) {
            before.held().forEach(byEndpoint::remove);
        }
        countTranscoded(before, -1);
        countTranscoded(entry, 1);
        entry.held().forEach(endpoint -> byEndpoint.put(endpoint, entry));
        idsByName
                .computeIfAbsent(entry.info.name(), name -> new LinkedHashSet<>())
                .add(entry.info.id());
    }

    void remove(Entry entry) {
        countTranscoded(byId.remove(entry.info.id()), -1);
        pcmOnRequest.remove(entry.info.id());
        entry.held().forEach(byEndpoint::remove);
        idsByName.computeIfPresent(entry.info.name(), (name, ids) -> {
            ids.remove(entry.info.id());
            return ids.isEmpty() ? null : ids;
        });
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // under the lock
    private void countTranscoded(@Nullable Entry entry, int change) {
        transcoded += entry != null && entry.isTranscoded() ? change : 0;
    }

    Entry get(String id) {
        Entry entry = byId.get(id.toUpperCase(Locale.ROOT));
        if (entry == null) {
            throw new Refusal(Reason.UNKNOWN_CALL, "there is no such call; one that has ended may be under /history");
        }
        return entry;
    }

    @Nullable
    Entry at(Endpoint endpoint) {
        return byEndpoint.get(endpoint);
    }

    /** Returns the calls that were set up under an endpoint's name, wherever they are now. */
    Stream<Entry> named(Endpoint name) {
        return idsByName.getOrDefault(name, Set.of()).stream().map(this::get);
    }

    /** Returns the taken endpoints that share bits with this one, each with its call. */
    List<Map.Entry<Endpoint, Entry>> overlapping(Endpoint wanted) {
        return byEndpoint.subMap(wanted.firstOfTimeslot(), wanted.firstOfNextTimeslot()).entrySet().stream()
                .filter(taken -> taken.getKey().overlaps(wanted))
                .toList();
    }

    Stream<Entry> all() {
        return byId.values().stream();
    }

    /** Returns the calls that controllers have set up. */
    Stream<CallInfo> controlled() {
        return all().map(Entry::info).filter(info -> !info.isFixed());
    }

    Stream<Entry> inEndpointOrder() {
        return all().sorted(
                        Comparator.comparing((Entry entry) -> entry.info.spec().endpoint())
                                .thenComparing(entry -> entry.info.started()));
    }

    int size() {
        return byId.size();
    }

    int transcoded() {
        return transcoded + pcmOnRequest.size();
    }

    /** Notes whether a call is transcoded although its format does not say so. */
    void setPcmOnRequest(Entry entry, boolean admitted) {
        if (admitted) {
            pcmOnRequest.add(entry.info.id());
        } else {
            pcmOnRequest.remove(entry.info.id());
        }
    }

    String unusedId() {
        String id;
        do {
            id = HexFormat.of()
                    .withUpperCase()
                    .toHexDigits(ThreadLocalRandom.current().nextInt());
        } while (byId.containsKey(id));
        return id;
    }
}
