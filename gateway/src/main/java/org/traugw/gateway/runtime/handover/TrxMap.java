package org.traugw.gateway.runtime.handover;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.signalling.ChannelId;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.TunnelConfig;

/** What the {@code trx} keys say: on which sub-slot each radio channel is, and in which cell. */
public final class TrxMap {
    private record TrxId(int line, int tei) {}

    private final Map<TrxId, TunnelConfig.Trx> trxs = new HashMap<>();

    public TrxMap(List<TunnelConfig> tunnels) {
        for (TunnelConfig tunnel : tunnels) {
            tunnel.trx().forEach(trx -> trxs.put(new TrxId(tunnel.line(), trx.tei()), trx));
        }
    }

    boolean has(ChannelId channel) {
        return trx(channel) != null;
    }

    boolean hasLine(int line) {
        return trxs.keySet().stream().anyMatch(trx -> trx.line == line);
    }

    /** Returns null for a channel that has no sub-slot, as an SDCCH has not. */
    @Nullable
    Endpoint endpoint(ChannelId channel) {
        TunnelConfig.Trx trx = trx(channel);
        if (trx == null || !channel.isTraffic()) {
            return null;
        }
        int timeslot = channel.timeslot();
        int offset = 2 * (timeslot % 4);
        SubSlot subSlot = channel.isHalfRate()
                ? new SubSlot(Rate.KBIT_8, offset + channel.half())
                : new SubSlot(Rate.KBIT_16, offset);
        return new Endpoint(channel.line(), trx.timeslot() + timeslot / 4, subSlot);
    }

    /** A cell with a name may span lines. One without is its line's alone. */
    boolean areInOneCell(ChannelId one, ChannelId other) {
        TunnelConfig.Trx first = trx(one);
        TunnelConfig.Trx second = trx(other);
        return first != null
                && second != null
                && Objects.equals(first.cell(), second.cell())
                && (first.cell() != null || one.line() == other.line());
    }

    /** Returns every traffic channel that the TRXs can have, at either rate. */
    List<ChannelId> trafficChannels() {
        return trxs.keySet().stream()
                .flatMap(trx -> ChannelId.allOf(trx.line, trx.tei).stream())
                .filter(ChannelId::isTraffic)
                .toList();
    }

    /** Returns the traffic channels that another map has on other sub-slots, or not at all. */
    List<ChannelId> trafficChannelsNotAsIn(TrxMap other) {
        return trafficChannels().stream()
                .filter(id -> !Objects.equals(endpoint(id), other.endpoint(id)))
                .toList();
    }

    private TunnelConfig.@Nullable Trx trx(ChannelId channel) {
        return trxs.get(new TrxId(channel.line(), channel.tei()));
    }
}
