package org.traugw.gateway.runtime;

import static org.traugw.gateway.text.Names.labels;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.Supervision;
import org.traugw.codec.procedure.TimeAlignment;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.rtp.RtcpReports;
import org.traugw.metrics.Counters;
import org.traugw.metrics.LineMetrics;

/** Publishes the state of a line as gauges, so that a scrape never has to enter the line's loop. */
final class LineGauges {
    private static final double[] DELAYS = {0.001, 0.005, 0.01, 0.02, 0.04, 0.06, 0.1, 0.2, 0.5};

    private final Gauge tunnels;
    private final Gauge subSlots;
    private final Gauge alignment;
    private final Gauge calls;
    private final Gauge signalling;
    private final Counters service;
    private final DoubleConsumer buffer;
    private final DoubleConsumer jitter;
    private final DoubleConsumer roundTrip;

    LineGauges(LineMetrics line) {
        tunnels = new Gauge(line, "tunnels", "Tunnels by state", "state", labels(Tunnel.State.values()));
        subSlots = new Gauge(line, "subslots", "Sub-slots by state", "state", labels(Supervision.State.values()));
        alignment = new Gauge(
                line,
                "time.alignment.subslots",
                "Speech sub-slots by their time alignment state",
                "state",
                labels(TimeAlignment.State.values()));
        List<String> codecs = Stream.concat(Arrays.stream(Codec.values()).map(Codec::toString), Stream.of("none"))
                .toList();
        calls = new Gauge(line, "calls", "Calls by the codec that the BTS is running", "codec", codecs);
        signalling = new Gauge(
                line,
                "signalling",
                "1 for the state of the line's way to the BSC, if it has lapd",
                "state",
                labels(LapdLine.State.values()));
        service =
                line.gauges("service", "1 for whether the line is in or out of service", "state", List.of("in", "out"));
        buffer = line.histogram("jitter.buffer.delay", "What the calls' jitter buffers hold, sampled", DELAYS);
        jitter = line.histogram("rtp.jitter", "Interarrival jitter of the RTP from the MGW, sampled", DELAYS);
        roundTrip = line.histogram("rtp.round.trip", "Round trip to the MGW by RTCP, sampled", DELAYS);
    }

    void countLine(Collection<Link> links, Collection<TrafficChannel> channels, LapdLine lapd) {
        signalling.count(lapd.timeslots().isEmpty() ? List.of() : List.of(lapd), LapdLine::state);
        tunnels.count(links, link -> link.tunnel().state());
        subSlots.count(channels, TrafficChannel::state);
        alignment.count(channels, TrafficChannel::timeAlignment);
    }

    void countService(boolean inService) {
        service.set(0, inService ? 1 : 0);
        service.set(1, inService ? 0 : 1);
    }

    void countCalls(Collection<Call> allCalls) {
        calls.count(allCalls, call -> call.channel().codec());
    }

    /** Takes one call's figures at the end of its reporting interval. */
    void sample(Call call) {
        if (call.session().reception().packets() > 0 && call.channel().codec() != null) {
            buffer.accept(call.bufferedMillis() / 1e3);
            jitter.accept(call.session().reception().jitterNanos() / 1e9);
            if (call.session().rtcp().roundTripNanos() != RtcpReports.UNKNOWN) {
                roundTrip.accept(call.session().rtcp().roundTripNanos() / 1e9);
            }
        }
    }

    /** Counts things by an enum's ordinal. Those with none go to the label after the enum's, if there is one. */
    private static final class Gauge {
        private final Counters published;
        private final int[] counts;
        private final int none;

        Gauge(LineMetrics line, String name, String help, String label, List<String> values) {
            published = line.gauges(name, help, label, values);
            counts = new int[values.size() + 1];
            none = values.contains("none") ? values.indexOf("none") : values.size();
        }

        <T> void count(Collection<T> things, Function<T, @Nullable Enum<?>> classifier) {
            Arrays.fill(counts, 0);
            for (T thing : things) {
                Enum<?> value = classifier.apply(thing);
                counts[value == null ? none : value.ordinal()]++;
            }
            for (int i = 0; i < counts.length - 1; i++) {
                published.set(i, counts[i]);
            }
        }
    }
}
