package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** Sorts a capture's datagrams into flows, each of which is recognised from its first few. */
final class Flows {
    private static final int MAX_STREAMS = 1024;
    private static final int SAMPLE = 16;
    private static final int MAX_SAMPLED = MAX_STREAMS * SAMPLE;

    /** A flow that has been silent for less, in microseconds, may be a stream between two packets. */
    private static final int LONGEST_PERIOD = 100_000;

    /** The gateway takes no more, and this bounds what is held. */
    private static final int MAX_DATAGRAM = SocketProfile.MAX_DATAGRAM;

    /** A large datagram counts as one sample for each so many octets. */
    private static final int SAMPLE_OCTETS = 2048;

    /** One direction of a flow, and with an SSRC only that source's RTP. */
    private record Key(
            InetSocketAddress from,
            InetSocketAddress to,
            @Nullable Integer ssrc) {
        static Key of(Datagram datagram) {
            RtpPacket packet = new RtpPacket();
            boolean rtp = packet.wrap(datagram.payload(), datagram.payload().length);
            return new Key(datagram.from(), datagram.to(), rtp ? packet.ssrc() : null);
        }

        Key anySource() {
            return new Key(from, to, null);
        }
    }

    /** A flow's place among the streams. It is numbered when it is first asked for, so that no number is skipped. */
    private final class Place implements Supplier<FrameOrigin> {
        private int number;

        @Override
        public FrameOrigin get() {
            if (number == 0) {
                number = ++numbered;
            }
            return new FrameOrigin(number, null, null);
        }
    }

    private final class Flow {
        final Place place;
        final FlowProtocol protocol;
        long start = Long.MAX_VALUE;
        long end = Long.MIN_VALUE;
        long packets;

        Flow(Place place, FlowProtocol protocol) {
            this.place = place;
            this.protocol = protocol;
        }

        void accept(Datagram datagram) {
            if (protocol.accept(datagram)) {
                packets++;
                start = Math.min(start, datagram.micros());
                end = Math.max(end, datagram.micros());
            } else {
                others.add(datagram);
            }
        }
    }

    private final InspectionContext context;
    private final Map<Key, Flow> streams = new LinkedHashMap<>();

    /** The flows that are not recognised yet, the longest silent first, so that stray traffic crowds nothing out. */
    private final Map<Key, List<Datagram>> candidates = new LinkedHashMap<>(16, 0.75f, true);

    private final OtherTraffic others = new OtherTraffic();
    private final OsmuxSplitter osmux = new OsmuxSplitter(this::sort);
    private final Demultiplexer demultiplexer = new Demultiplexer(osmux::accept);
    private int sampled;
    private int numbered;
    private long oversized;

    Flows(InspectionContext context) {
        this.context = context;
    }

    void accept(Datagram datagram) {
        if (datagram.payload().length > MAX_DATAGRAM) {
            oversized++;
            others.add(datagram);
        } else {
            demultiplexer.accept(datagram);
        }
    }

    private void sort(Datagram datagram) {
        Key key = Key.of(datagram);
        Flow flow = find(key);
        if (flow != null) {
            flow.accept(datagram);
            return;
        }
        List<Datagram> sample = candidates.computeIfAbsent(key, unused -> new ArrayList<>());
        sample.add(datagram);
        sampled += weight(datagram);
        if (sample.size() == SAMPLE) {
            decide(key);
        }
        while (sampled > MAX_SAMPLED) {
            Map.Entry<Key, List<Datagram>> eldest =
                    candidates.entrySet().iterator().next();
            if (datagram.micros() - eldest.getValue().get(0).micros() < LONGEST_PERIOD) {
                context.warn("too many UDP flows at once to recognise them all; filter the capture");
            }
            decide(eldest.getKey());
        }
    }

    private static int weight(Datagram datagram) {
        return 1 + datagram.payload().length / SAMPLE_OCTETS;
    }

    private @Nullable Flow find(Key key) {
        Flow flow = streams.get(key);
        return flow == null && key.ssrc() != null ? streams.get(key.anySource()) : flow;
    }

    /** A flow that is not recognised gets another chance with its next datagrams. */
    private void decide(Key key) {
        List<Datagram> sample = Objects.requireNonNull(candidates.remove(key));
        sampled -= sample.stream().mapToInt(Flows::weight).sum();
        Flow known = find(key);
        Flow flow = known == null ? open(key, sample) : known;
        sample.forEach(flow == null ? others::add : flow::accept);
    }

    private @Nullable Flow open(Key key, List<Datagram> sample) {
        Place place = new Place();
        FlowProtocol protocol = FlowProtocol.recognise(sample, context, place);
        if (protocol == null) {
            return null;
        }
        if (streams.size() == MAX_STREAMS) {
            context.warn("only the first " + MAX_STREAMS + " streams are followed; filter the capture for the others");
            return null;
        }
        Flow flow = new Flow(place, protocol);
        // A pseudowire is one circuit, though its signalling has an SSRC of its own (RFC 5086 5.3).
        streams.put(protocol instanceof RtpFlow ? key : key.anySource(), flow);
        return flow;
    }

    List<Summary.Stream> finish() {
        demultiplexer.finish(context);
        osmux.finish(context);
        List.copyOf(candidates.keySet()).forEach(this::decide);
        if (oversized > 0) {
            context.warn("datagrams of over " + MAX_DATAGRAM + " octets are not read: " + oversized);
        }
        Map<Integer, Summary.Stream> byNumber = new TreeMap<>();
        streams.forEach((key, flow) -> {
            Findings findings = new Findings();
            findings.transport.put("start", Summary.seconds(flow.start));
            findings.transport.put("end", Summary.seconds(flow.end));
            findings.transport.put("packets", flow.packets);
            demultiplexer.describe(key.from(), key.to(), findings);
            osmux.describe(key.from(), key.to(), key.ssrc(), findings);
            String kind = flow.protocol.finish(findings);
            if (kind == null) {
                others.add(key.from(), key.to(), flow.packets);
            } else {
                Summary.Stream stream = findings.stream(flow.place.get(), kind, name(key.from()), name(key.to()));
                byNumber.put(flow.place.number, stream);
            }
        });
        return Directions.complete(List.copyOf(byNumber.values()));
    }

    /** Returns how many datagrams of each format have carried many calls. */
    Map<String, Long> shared() {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("multiplexed RTP", demultiplexer.datagrams());
        counts.put("Osmux", osmux.datagrams());
        counts.values().removeIf(count -> count == 0);
        return counts;
    }

    /** Returns how many datagrams of each kind belong to none. */
    Map<String, Long> otherTraffic() {
        return others.counts();
    }

    private static String name(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        // Leaves out a run of zero groups, as RFC 5952 does.
        String shown = host.contains(":") ? "[" + host.replaceFirst("(^|:)0(:0)+(:|$)", "::") + "]" : host;
        return shown + ":" + address.getPort();
    }
}
