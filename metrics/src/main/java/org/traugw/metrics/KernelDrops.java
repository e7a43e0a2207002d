package org.traugw.metrics;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The UDP datagrams that Linux has dropped in our network namespace because a socket's receive buffer was full. */
final class KernelDrops {
    private KernelDrops() {}

    /** Returns 0 on a system that does not tell. */
    static long read() {
        return ipv4(lines("/proc/net/snmp")) + ipv6(lines("/proc/net/snmp6"));
    }

    /** The file has a line of names, then one of values, for each protocol. */
    static long ipv4(List<String> snmp) {
        List<List<String>> udp = snmp.stream()
                .filter(line -> line.startsWith("Udp: "))
                .map(line -> List.of(line.split(" +", -1)))
                .toList();
        int column = udp.size() == 2 ? udp.get(0).indexOf("RcvbufErrors") : -1;
        return column < 0 ? 0 : Long.parseLong(udp.get(1).get(column));
    }

    static long ipv6(List<String> snmp6) {
        return snmp6.stream()
                .filter(line -> line.startsWith("Udp6RcvbufErrors"))
                .mapToLong(line -> Long.parseLong(line.split("\\s+", -1)[1]))
                .sum();
    }

    private static List<String> lines(String file) {
        try {
            return Files.readAllLines(Path.of(file));
        } catch (IOException e) {
            return List.of();
        }
    }
}
