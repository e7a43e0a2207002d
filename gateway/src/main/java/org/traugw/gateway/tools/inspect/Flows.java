package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.traugw.gateway.wire.pcap.Datagram;

/** Sorts a capture's datagrams into flows, each of which is recognised from its first few. */
final class Flows {
    private static final int MAX_STREAMS = 1024;
    private static final int SAMPLE = 16;
    private static final int MAX_SAMPLED = MAX_STREAMS * SAMPLE;

    /** A flow that has been silent for less, in microseconds, may be a stream between two packets. */
    private static final int LONGEST_PERIOD = 100_000;

    /** No tunnel sends more, and this bounds what is held. */
    private static final int MAX_DATAGRAM = 2048;

    private record Key(InetSocketAddress from, InetSocketAddress to) {}

    private static final class Flow {
        final FrameOrigin place;
        final FlowProtocol protocol;
        final long start;
        long end;
        long packets;

        Flow(FrameOrigin place, FlowProtocol protocol, long start) {
            this.place = place;
            this.protocol = protocol;
            this.start = start;
            end = start;
        }

        void accept(Datagram datagram) {
            if (protocol.accept(datagram)) {
                packets++;
                end = Math.max(end, datagram.micros());
            }
        }
    }

    private final InspectionContext context;
    private final Map<Key, Flow> streams = new LinkedHashMap<>();

    /** The flows that are not recognised yet, the longest silent first, so that stray traffic crowds nothing out. */
    private final Map<Key, List<Datagram>> candidates = new LinkedHashMap<>(16, 0.75f, true);

    private int sampled;

    Flows(InspectionContext context) {
        this.context = context;
    }

    void accept(Datagram datagram) {
        if (datagram.payload().length > MAX_DATAGRAM) {
            return;
        }
        Key key = new Key(datagram.from(), datagram.to());
        Flow flow = streams.get(key);
        if (flow != null) {
            flow.accept(datagram);
            return;
        }
        List<Datagram> sample = candidates.computeIfAbsent(key, unused -> new ArrayList<>());
        sample.add(datagram);
        sampled++;
        if (sample.size() == SAMPLE) {
            decide(key);
        } else if (sampled > MAX_SAMPLED) {
            Map.Entry<Key, List<Datagram>> eldest =
                    candidates.entrySet().iterator().next();
            if (datagram.micros() - eldest.getValue().get(0).micros() < LONGEST_PERIOD) {
                context.warn("too many UDP flows at once to recognise them all; filter the capture");
            }
            decide(eldest.getKey());
        }
    }

    /** A flow that is not recognised gets another chance with its next datagrams. */
    private void decide(Key key) {
        List<Datagram> sample = Objects.requireNonNull(candidates.remove(key));
        sampled -= sample.size();
        FrameOrigin place = new FrameOrigin(streams.size() + 1, null);
        FlowProtocol protocol = FlowProtocol.recognise(sample, context, place);
        if (protocol != null && streams.size() == MAX_STREAMS) {
            context.warn("only the first " + MAX_STREAMS + " streams are followed; filter the capture for the others");
        } else if (protocol != null) {
            Flow flow = new Flow(place, protocol, sample.get(0).micros());
            streams.put(key, flow);
            sample.forEach(flow::accept);
        }
    }

    List<Summary.Stream> finish() {
        List.copyOf(candidates.keySet()).forEach(this::decide);
        List<Summary.Stream> all = new ArrayList<>();
        streams.forEach((key, flow) -> {
            Findings findings = new Findings();
            findings.transport.put("start", Summary.seconds(flow.start));
            findings.transport.put("end", Summary.seconds(flow.end));
            findings.transport.put("packets", flow.packets);
            String kind = flow.protocol.finish(findings);
            all.add(findings.stream(flow.place, kind, name(key.from()), name(key.to())));
        });
        return all;
    }

    /** Returns how many datagrams belong to a stream. */
    long packets() {
        return streams.values().stream().mapToLong(flow -> flow.packets).sum();
    }

    private static String name(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        // Leaves out a run of zero groups, as RFC 5952 does.
        String shown = host.contains(":") ? "[" + host.replaceFirst("(^|:)0(:0)+(:|$)", "::") + "]" : host;
        return shown + ":" + address.getPort();
    }
}
