package org.traugw.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class KernelDropsTest {
    @Test
    void onlyFullReceiveBuffersOfUdpCount() {
        List<String> snmp = List.of(
                "Udp: InDatagrams NoPorts InErrors OutDatagrams RcvbufErrors SndbufErrors",
                "Udp: 900 1 8 700 7 2",
                "UdpLite: InDatagrams RcvbufErrors",
                "UdpLite: 5 5");

        assertThat(KernelDrops.ipv4(snmp)).isEqualTo(7);
        assertThat(KernelDrops.ipv6(List.of("Udp6InErrors    \t4", "Udp6RcvbufErrors  \t3", "UdpLite6RcvbufErrors\t9")))
                .isEqualTo(3);
        assertThat(KernelDrops.ipv4(List.of())).isZero();
    }
}
