package org.traugw.gateway.tools.sim;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.osmux.OsmuxPorts;
import org.traugw.gateway.media.rtp.Carriage;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.OsmuxChunk;
import org.traugw.metrics.GatewayMetrics;

/** One Osmux port of a simulated MGW. It lives on one loop. */
public final class OsmuxMgw {
    /** A leg that receives on its circuit, and has yet to learn the gateway's. */
    public record Circuit(MgwLeg leg, OsmuxIds ids) {
        /** Takes the gateway's answer. */
        public void connect(InetSocketAddress gateway, int circuit) {
            leg.session().setPeer(gateway);
            int payloadType = PayloadTypes.of(Codec.AMR, PayloadFormat.OCTET_ALIGNED);
            leg.session().describe(new Carriage(gateway, circuit, payloadType, false, false));
        }
    }

    private final Loop loop;
    private final InetSocketAddress address;
    private final OsmuxPorts ports;
    private int circuits;

    public OsmuxMgw(Loop loop, InetSocketAddress address, int batchFactor) throws IOException {
        this.loop = loop;
        this.address = address;
        ports = new OsmuxPorts(address, batchFactor, new GatewayMetrics());
        ports.ports().open(List.of(loop), SocketProfile.DSCP_EF);
    }

    public InetSocketAddress address() {
        return address;
    }

    public boolean isFull() {
        return circuits == OsmuxChunk.CIRCUITS;
    }

    /** Opens a leg on the next circuit. Its session needs a port of its own too, which carries nothing. */
    public Circuit open(InetSocketAddress own, Party party) throws IOException {
        OsmuxIds ids = Objects.requireNonNull(ports.choose(loop, null));
        MgwLeg leg = new MgwLeg(loop, own, Codec.AMR, PayloadFormat.OCTET_ALIGNED, party);
        circuits++;
        ports.carry(leg.session(), ids);
        return new Circuit(leg, ids);
    }
}
