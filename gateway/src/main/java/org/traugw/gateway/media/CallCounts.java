package org.traugw.gateway.media;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.traugw.gateway.channel.TrafficChannel;

/** What has been counted on a call's sub-slots while it had them. */
final class CallCounts {
    /** What the earlier channels have counted for it, less what the present ones had counted before it came. */
    private final Map<String, Long> balance = new LinkedHashMap<>();

    private List<TrafficChannel> channels = List.of();

    /** Counts on these channels from now on. */
    void follow(List<TrafficChannel> next) {
        addTo(balance, 1);
        channels = next;
        addTo(balance, -1);
    }

    Map<String, Long> get() {
        Map<String, Long> counts = new LinkedHashMap<>();
        addTo(counts, 1);
        balance.forEach((event, count) -> counts.merge(event, count, Long::sum));
        counts.values().removeIf(count -> count == 0);
        return counts;
    }

    private void addTo(Map<String, Long> sums, int sign) {
        for (TrafficChannel channel : channels) {
            channel.tally().snapshot().forEach((event, count) -> sums.merge(event, sign * count, Long::sum));
        }
    }
}
