package org.traugw.gateway.wire.pcap;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.pcap.Content.Layer;

/** The headers that are read on the way to a UDP datagram. */
enum Header {
    ETHERNET(null),
    VLAN(null),
    LINUX_COOKED(null),
    LINUX_COOKED_2(null),
    LOOPBACK(null),
    CISCO_HDLC(null),
    PPP(null),
    IP(null),
    IP_IN_IP("IP in IP"),
    PPPOE("PPPoE"),
    MPLS("MPLS"),
    GRE("GRE"),
    ERSPAN_1("ERSPAN"),
    ERSPAN_2("ERSPAN"),
    ERSPAN_3("ERSPAN"),
    VXLAN("VXLAN"),
    GENEVE("Geneve"),
    TZSP("TZSP");

    /** What the report calls it, or null for a header that is too usual to be mentioned. */
    final @Nullable String wrapping;

    Header(@Nullable String wrapping) {
        this.wrapping = wrapping;
    }

    /** Returns the layer of this header that starts at an offset. */
    Layer at(ByteBuffer data, int offset) {
        return new Layer(this, data.slice(offset, data.limit() - offset));
    }
}
