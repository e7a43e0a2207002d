package org.traugw.gateway.runtime;

import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import org.traugw.gateway.abis.octoi.TdmData;
import org.traugw.gateway.abis.tunnel.Cesopsn;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.abis.tunnel.Encapsulation;
import org.traugw.gateway.abis.tunnel.Satop;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.abis.tunnel.TrauRtp;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.metrics.Tally;

/** Makes what a tunnel's configuration asks for, at either of its ends. */
public final class Encapsulations {
    private Encapsulations() {}

    public static Encapsulation encapsulation(LinkConfig link, SortedMap<Integer, TimeslotPort> ports, Tally tally) {
        List<TimeslotPort> inOrder = List.copyOf(ports.values());
        return switch (link.type()) {
            case CLEARMODE -> new Clearmode(inOrder.get(0), link.payloadType());
            case TRAU_RTP -> new TrauRtp(inOrder.get(0), Objects.requireNonNull(link.subSlot()), link.payloadType());
            case CESOPSN -> new Cesopsn(inOrder, link.rtpHeader(), link.payloadType(), tally);
            case SATOP -> new Satop(ports, link.rtpHeader(), link.payloadType(), tally);
            case OCTOI -> new TdmData(ports);
        };
    }
}
