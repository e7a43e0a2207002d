package org.traugw.gateway.runtime.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.media.Announcement;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.Subcircuits;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Whereabouts;
import org.traugw.gateway.text.Names;

/**
 * One change of the table of calls, as it is stored. Names are those of the configuration, so that they are as stable.
 *
 * @param call null if the call has ended or moved
 * @param answer makes it a record of that alone. A reader that does not know the key sees the end of a call that never was
 * @param moved a call that is not simply on the endpoint of its name, is not in the lowest subcircuits, or is over Osmux. A
 *     reader that does not know the key sees the call's end, which is right in each case. It could not release the first,
 *     which would stay to hear the sub-slot's next caller; it would mix up the second's substreams; and it would send
 *     the third RTP
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record JournalRecord(
        int version,
        String id,
        @Nullable Stored call,
        @Nullable Answer answer,
        @Nullable Moved moved) {
    static final int VERSION = 1;

    /** A key may be added within a version if a reader that skips it resumes the call as it would have set it up itself. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Stored(
            String origin,
            String callId,
            boolean anyCallId,
            String started,
            List<String> endpoints,
            int port,
            @Nullable String mgw,
            String mode,
            @Nullable String codec,
            String payload,
            @Nullable Integer payloadType,
            @Nullable Integer telephoneEvent,
            List<Integer> amrModeSet,
            int amrMaxMode,
            boolean amrBadFrames,
            boolean amrHomingFrames,
            boolean idleFrames,
            @Nullable String iuupInitialisation,
            @Nullable Integer announcedPayloadType,
            @Nullable Integer announcedTelephoneEvent,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean amrModeChangePeriod,
            @Nullable String heldMgw,
            @Nullable String mgwHost,
            @Nullable Redundancy redundancy,
            @Nullable List<Integer> subcircuits,
            @Nullable List<Integer> amrWbModeSet,
            @Nullable OsmuxIds osmux) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Moved(
            Stored call,
            String name,
            int moves,
            List<String> from,
            @Nullable String stranded) {
        static Moved of(Stored call, Whereabouts where) {
            return new Moved(call, where.name().toString(), where.moves(), where.movedFromNames(), where.stranded());
        }

        Whereabouts whereabouts() {
            return new Whereabouts(
                    Endpoint.parse(name),
                    moves,
                    from.stream().map(Endpoint::parse).toList(),
                    stranded);
        }
    }

    static JournalRecord ended(String id) {
        return new JournalRecord(VERSION, id, null, null, null);
    }

    static JournalRecord of(Answer answer) {
        return new JournalRecord(VERSION, "00000000", null, answer, null);
    }

    static JournalRecord of(CallInfo info) {
        CallSpec spec = info.spec();
        MediaSpec media = spec.media();
        ServiceOptions options = media.options();
        ModeSet wideband = options.modeSet(Codec.AMR_WB);
        InetSocketAddress source = spec.source();
        Stored call = new Stored(
                info.origin().toString(),
                info.callId().text(),
                info.callId().any(),
                info.started().toString(),
                spec.endpoints().stream().map(Endpoint::toString).toList(),
                info.address().getPort(),
                spec.mgw() == null ? null : Addresses.format(spec.mgw()),
                spec.mode().toString(),
                media.codec() == null ? null : media.codec().toString(),
                media.format().toString(),
                media.payloadType(),
                media.eventType(),
                listed(options.modeSet()),
                options.maxMode(),
                options.badFramesDownlink(),
                options.homingFrames(),
                options.idleSpeechFrames(),
                info.agreement(),
                media.announced().payloadType(),
                media.announced().eventType(),
                media.announced().modeChangePeriod(),
                source == null || source.getPort() == 0 ? null : Addresses.format(source),
                source == null || source.getPort() != 0 ? null : NetUtil.toAddressString(source.getAddress()),
                media.redundancy(),
                Subcircuits.areLowest(spec.subcircuits()) ? null : spec.subcircuits(),
                wideband.equals(ModeSet.WIDEBAND) ? null : listed(wideband),
                spec.osmux());
        return info.isWhereItBegan() && call.subcircuits == null && call.osmux == null
                ? new JournalRecord(VERSION, info.id(), call, null, null)
                : new JournalRecord(VERSION, info.id(), null, null, Moved.of(call, info.whereabouts()));
    }

    private static List<Integer> listed(ModeSet modes) {
        return IntStream.range(0, Amr.MODES).filter(modes::contains).boxed().toList();
    }

    private static ModeSet modeSet(List<Integer> modes) {
        return ModeSet.of(modes.stream().mapToInt(Integer::intValue).toArray());
    }

    /** Returns the call, on a port of the given address, or null if it has ended. Throws if the record makes no sense. */
    @Nullable
    CallInfo toCall(InetAddress address) {
        if (version != VERSION || !id.matches("[0-9A-F]{8}")) {
            throw new IllegalArgumentException("not a record of version " + VERSION);
        }
        if (moved != null) {
            return toCall(moved.call, moved.whereabouts(), address);
        }
        return call == null ? null : toCall(call, null, address);
    }

    private CallInfo toCall(Stored call, @Nullable Whereabouts whereabouts, InetAddress address) {
        ServiceOptions options = ServiceOptions.DEFAULT
                .withModeSet(modeSet(call.amrModeSet))
                .withModeSet(Codec.AMR_WB, call.amrWbModeSet == null ? ModeSet.WIDEBAND : modeSet(call.amrWbModeSet))
                .withMaxMode(call.amrMaxMode)
                .withBadFramesDownlink(call.amrBadFrames)
                .withHomingFrames(call.amrHomingFrames)
                .withIdleSpeechFrames(call.idleFrames);
        MediaSpec media = new MediaSpec(
                call.codec == null ? null : Names.choose(call.codec, Codec.values()),
                Names.choose(call.payload, PayloadFormat.values()),
                call.payloadType,
                options,
                call.telephoneEvent,
                new Announcement(call.announcedPayloadType, call.announcedTelephoneEvent, call.amrModeChangePeriod),
                call.redundancy);
        if ((call.redundancy != null && !media.isClearmode()) || (call.subcircuits != null && !media.hasSubstreams())) {
            throw new IllegalArgumentException("redundancy or subcircuits in a call that is not of data");
        }
        List<Endpoint> endpoints = call.endpoints.stream().map(Endpoint::parse).toList();
        InetSocketAddress mgw =
                call.mgw == null ? null : Values.numericPeerOf(address).apply(call.mgw);
        List<Integer> subcircuits = Objects.requireNonNullElse(call.subcircuits, Subcircuits.lowest(endpoints.size()));
        if (endpoints.isEmpty() || !Subcircuits.areFor(endpoints.size(), subcircuits)) {
            throw new IllegalArgumentException("not the endpoints of a call");
        }
        return new CallInfo(
                id,
                Names.choose(call.origin, new CallInfo.Origin[] {CallInfo.Origin.MGCP, CallInfo.Origin.API}),
                new CallId(Objects.requireNonNull(call.callId), call.anyCallId),
                new CallSpec(
                        endpoints,
                        subcircuits,
                        media,
                        mgw,
                        Names.choose(call.mode, ConnectionMode.values()),
                        source(call, address),
                        call.osmux),
                new InetSocketAddress(address, call.port),
                Instant.parse(call.started),
                call.iuupInitialisation == null
                        ? null
                        : HexFormat.of().formatHex(HexFormat.of().parseHex(call.iuupInitialisation)),
                whereabouts == null ? Whereabouts.of(endpoints.get(0)) : whereabouts);
    }

    private static @Nullable InetSocketAddress source(Stored call, InetAddress ours) {
        if (call.mgwHost != null) {
            InetAddress host = NetUtil.createInetAddressFromIpAddressString(call.mgwHost);
            return new InetSocketAddress(Objects.requireNonNull(host, "mgw-host is no IP address"), 0);
        }
        return call.heldMgw == null ? null : Values.numericPeerOf(ours).apply(call.heldMgw);
    }
}
