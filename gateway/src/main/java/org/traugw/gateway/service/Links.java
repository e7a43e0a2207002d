package org.traugw.gateway.service;

import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import org.traugw.gateway.config.LinkConfig;
import org.traugw.gateway.octoi.TdmData;
import org.traugw.gateway.tunnel.Cesopsn;
import org.traugw.gateway.tunnel.Clearmode;
import org.traugw.gateway.tunnel.Encapsulation;
import org.traugw.gateway.tunnel.TimeslotPort;
import org.traugw.gateway.tunnel.TrauRtp;
import org.traugw.metrics.Tally;

/** Makes what a tunnel's configuration asks for, at either of its ends. */
public final class Links {
    private Links() {}

    public static Encapsulation encapsulation(LinkConfig link, SortedMap<Integer, TimeslotPort> ports, Tally tally) {
        List<TimeslotPort> inOrder = List.copyOf(ports.values());
        return switch (link.type()) {
            case CLEARMODE -> new Clearmode(inOrder.get(0), link.payloadType());
            case TRAU_RTP -> new TrauRtp(inOrder.get(0), Objects.requireNonNull(link.subSlot()), link.payloadType());
            case CESOPSN -> new Cesopsn(inOrder, link.rtpHeader(), link.payloadType(), tally);
            case OCTOI -> new TdmData(ports);
        };
    }
}
