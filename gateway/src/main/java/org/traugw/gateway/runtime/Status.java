package org.traugw.gateway.runtime;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.signalling.LinkPeer;
import org.traugw.gateway.abis.tunnel.Link;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.mux.MultiplexAgreement;
import org.traugw.gateway.media.mux.MultiplexLeg;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.rtp.RtcpReports;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.text.Names;

/** Snapshots of the gateway, in the form that the API serves. Each is taken on its line's loop. */
public final class Status {
    private Status() {}

    public record LineState(
            int line,
            @Nullable String name,
            boolean inService,
            List<TunnelState> tunnels,
            @Nullable SignallingState signalling,
            int activeSubslots,
            int calls,
            List<Finding> problems,
            Map<String, Long> counts) {}

    /** A finding with its place. That of a line has neither call nor endpoint. */
    public record Problem(
            int line,
            @Nullable String call,
            @Nullable String endpoint,
            String reason,
            String affects,
            String text,
            String since) {
        static Problem of(int line, Finding finding) {
            return new Problem(line, null, null, finding.reason(), finding.affects(), finding.text(), finding.since());
        }

        static Problem of(CallInfo call, Finding finding) {
            Endpoint endpoint = call.spec().endpoint();
            return new Problem(
                    endpoint.line(),
                    call.id(),
                    endpoint.toString(),
                    finding.reason(),
                    finding.affects(),
                    finding.text(),
                    finding.since());
        }
    }

    /** A line's signalling timeslots, and the {@code bsc-link} that serves them. */
    public record SignallingState(
            List<Integer> timeslots, @Nullable String peer, String state) {
        static @Nullable SignallingState of(LapdLine line, long now) {
            LinkPeer peer = line.peer(now);
            return line.timeslots().isEmpty()
                    ? null
                    : new SignallingState(
                            line.timeslots(), format(peer == null ? null : peer.address()), Names.label(line.state()));
        }
    }

    public record TunnelState(
            String type,
            String toward,
            List<Integer> timeslots,
            String listen,
            @Nullable String peer,
            @Nullable String stranger,
            @Nullable String account,
            String state,
            String since) {
        static TunnelState of(LinkConfig config, String toward, List<Integer> timeslots, Link link) {
            return new TunnelState(
                    config.type().toString(),
                    toward,
                    timeslots,
                    Addresses.format(config.listen()),
                    format(link.peer()),
                    format(link.stranger()),
                    config.account().isEmpty() ? null : config.account(),
                    Names.label(link.tunnel().state()),
                    Instant.now()
                            .minusNanos(link.tunnel().timeInState())
                            .truncatedTo(ChronoUnit.SECONDS)
                            .toString());
        }
    }

    public record SubSlotState(
            String endpoint,
            int line,
            int timeslot,
            int rate,
            int offset,
            String state,
            @Nullable String codec,
            @Nullable String timeAlignment,
            @Nullable String call,
            Map<String, Long> counts) {
        static SubSlotState of(TrafficChannel channel, @Nullable String call) {
            Enum<?> alignment = channel.timeAlignment();
            return new SubSlotState(
                    channel.endpoint().toString(),
                    channel.endpoint().line(),
                    channel.endpoint().timeslot(),
                    channel.endpoint().subSlot().rate().kbits(),
                    channel.endpoint().subSlot().offset(),
                    Names.label(channel.state()),
                    name(channel.codec()),
                    alignment == null ? null : Names.label(alignment),
                    call,
                    channel.tally().snapshot());
        }
    }

    public record CallState(
            String id,
            String origin,
            String callId,
            String endpoint,
            List<String> endpoints,
            List<Integer> subcircuits,
            String namedEndpoint,
            int moves,
            List<String> movedFrom,
            @Nullable String stranded,
            @Nullable String codec,
            String payload,
            int redundancy,
            String mode,
            String listen,
            @Nullable String mgw,
            @Nullable OsmuxIds osmux,
            String started,
            long seconds,
            String state,
            @Nullable String btsCodec,
            List<Finding> problems,
            @Nullable String stranger,
            @Nullable Integer refusedPayloadType,
            @Nullable Multiplexing multiplex,
            Quality quality,
            Map<String, Long> counts) {
        /** Asks the calls' loops, each of which is held up for one line at a time. */
        static List<CallState> of(Stream<CallTable.Entry> entries) {
            Map<Line, List<CallTable.Entry>> byLine = entries.collect(
                    Collectors.groupingBy(CallTable.Entry::line, LinkedHashMap::new, Collectors.toList()));
            List<CallState> states = new ArrayList<>();
            byLine.forEach((line, own) -> Loops.run(line.loop(), () -> own.forEach(entry -> states.add(of(entry)))));
            return states;
        }

        static CallState of(CallTable.Entry entry) {
            CallInfo info = entry.info();
            Call call = entry.call();
            MediaSpec media = info.spec().media();
            return new CallState(
                    info.id(),
                    info.origin().toString(),
                    info.callId().text(),
                    info.spec().endpoint().toString(),
                    info.spec().endpoints().stream().map(Object::toString).toList(),
                    info.spec().subcircuits(),
                    info.name().toString(),
                    info.whereabouts().moves(),
                    info.whereabouts().movedFromNames(),
                    info.whereabouts().stranded(),
                    name(media.codec()),
                    media.format().toString(),
                    media.redundancy() == null ? 1 : media.redundancy().level(),
                    info.spec().mode().toString(),
                    Addresses.format(info.announced()),
                    format(info.spec().mgw()),
                    info.spec().osmux(),
                    info.started().toString(),
                    Duration.between(info.started(), Instant.now()).toSeconds(),
                    Names.label(call.channel().state()),
                    name(call.channel().codec()),
                    entry.monitor().problems(),
                    format(call.session().stranger()),
                    call.session().refused().payloadType(),
                    Multiplexing.of(MultiplexLeg.of(call.session())),
                    Quality.of(call.session(), call.bufferedMillis()),
                    call.counts());
        }
    }

    /** What a call has agreed with its MGW by TS 48.103 5.5. The downlink's form is the one that the MGW says it sends. */
    public record Multiplexing(int port, @Nullable Integer mgwPort, String uplink, String downlink) {
        static @Nullable Multiplexing of(@Nullable MultiplexLeg leg) {
            MultiplexAgreement agreed = leg == null ? null : leg.agreement();
            if (agreed == null) {
                return null;
            }
            InetSocketAddress theirs = agreed.theirPort();
            return new Multiplexing(
                    agreed.port(),
                    theirs == null ? null : theirs.getPort(),
                    Names.label(agreed.sending()),
                    Names.label(agreed.receiving()));
        }
    }

    /** The RTP leg's figures. Those called remote are the MGW's, from its RTCP. */
    public record Quality(
            long packetsSent,
            long octetsSent,
            long packetsReceived,
            long octetsReceived,
            long packetsLost,
            double jitterMs,
            int bufferMs,
            long remotePacketsLost,
            @Nullable Double remoteJitterMs,
            @Nullable Double roundTripMs) {
        static Quality of(RtpSession session, int bufferMillis) {
            RtcpReports rtcp = session.rtcp();
            return new Quality(
                    session.source().packets(),
                    session.source().octets(),
                    session.reception().packets(),
                    session.reception().octets(),
                    session.reception().lost(),
                    millis(session.reception().jitterNanos()),
                    bufferMillis,
                    rtcp.remoteLost(),
                    rtcp.remoteJitterNanos() == RtcpReports.UNKNOWN ? null : millis(rtcp.remoteJitterNanos()),
                    rtcp.roundTripNanos() == RtcpReports.UNKNOWN ? null : millis(rtcp.roundTripNanos()));
        }

        static double millis(long nanos) {
            return Math.round(nanos / 1e4) / 100.0;
        }
    }

    private static @Nullable String format(@Nullable InetSocketAddress address) {
        return address == null ? null : Addresses.format(address);
    }

    static @Nullable String name(@Nullable Codec codec) {
        return codec == null ? null : codec.toString();
    }
}
