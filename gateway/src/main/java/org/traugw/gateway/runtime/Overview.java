package org.traugw.gateway.runtime;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.text.Names;

/**
 * Sub-slots and calls without their counts, for those who ask every few seconds, as the status page does. A loop only
 * hands over the states of a line's sub-slots; all text is made on the caller's thread. Thread-safe.
 */
public final class Overview {
    public record SubSlot(
            String endpoint,
            String state,
            @Nullable String codec,
            @Nullable String timeAlignment,
            @Nullable String call) {}

    public record Agreed(
            String id,
            String callId,
            String endpoint,
            String namedEndpoint,
            @Nullable String codec,
            String listen,
            @Nullable String mgw,
            long seconds) {}

    /** What is read of a channel on its loop. */
    private record Glance(
            Endpoint endpoint,
            Enum<?> state,
            @Nullable Codec codec,
            @Nullable Enum<?> alignment) {
        static Glance of(TrafficChannel channel) {
            return new Glance(channel.endpoint(), channel.state(), channel.codec(), channel.timeAlignment());
        }
    }

    private final Object lock;
    private final Lines lines;
    private final CallTable calls;

    Overview(Object lock, Lines lines, CallTable calls) {
        this.lock = lock;
        this.lines = lines;
        this.calls = calls;
    }

    /** Returns the sub-slots of the lines whose numbers match. */
    public List<SubSlot> subSlots(IntPredicate which) {
        synchronized (lock) {
            List<SubSlot> all = new ArrayList<>();
            for (Line line : lines.all()) {
                if (which.test(line.number())) {
                    Loops.get(line.loop(), () -> glance(line)).forEach(glance -> all.add(describe(glance)));
                }
            }
            return all;
        }
    }

    /** Returns what is agreed about each call, in the order of their endpoints. It enters no loop. */
    public List<Agreed> calls() {
        List<CallInfo> all;
        synchronized (lock) {
            all = calls.inEndpointOrder().map(CallTable.Entry::info).toList();
        }
        Instant now = Instant.now();
        return all.stream().map(call -> describe(call, now)).toList();
    }

    private static List<Glance> glance(Line line) {
        return line.channels().atTheirRates().stream().map(Glance::of).toList();
    }

    private SubSlot describe(Glance glance) {
        CallTable.Entry entry = calls.at(glance.endpoint);
        return new SubSlot(
                glance.endpoint.toString(),
                Names.label(glance.state),
                Status.name(glance.codec),
                glance.alignment == null ? null : Names.label(glance.alignment),
                entry == null ? null : entry.info().id());
    }

    private static Agreed describe(CallInfo call, Instant now) {
        InetSocketAddress mgw = call.spec().mgw();
        return new Agreed(
                call.id(),
                call.callId().text(),
                call.spec().endpoint().toString(),
                call.name().toString(),
                Status.name(call.spec().media().codec()),
                Addresses.format(call.announced()),
                mgw == null ? null : Addresses.format(mgw),
                Duration.between(call.started(), now).toSeconds());
    }
}
