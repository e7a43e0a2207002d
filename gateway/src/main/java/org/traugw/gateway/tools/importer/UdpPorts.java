package org.traugw.gateway.tools.importer;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.gateway.net.Addresses;

/** Gives out the gateway's ports. The programs whose place it takes may have used the same number on different hosts. */
final class UdpPorts {
    private final List<InetSocketAddress> taken = new ArrayList<>();
    private final int firstRtp;
    private final int lastRtp;

    UdpPorts(int firstRtp, int lastRtp) {
        this.firstRtp = firstRtp;
        this.lastRtp = lastRtp;
    }

    /** Takes a port that a peer already knows, or if that is gone, another. */
    InetSocketAddress take(InetSocketAddress wanted) {
        if (!isFree(wanted)) {
            return choose(wanted.getAddress(), wanted.getPort());
        }
        taken.add(wanted);
        return wanted;
    }

    /** Takes the usual port or the next that is free, outside the calls' range if there is room. */
    InetSocketAddress choose(InetAddress address, int usual) {
        IntStream outside = IntStream.rangeClosed(usual, 0xffff).filter(port -> port < firstRtp || port > lastRtp);
        InetSocketAddress chosen = IntStream.concat(outside, IntStream.rangeClosed(1024, 0xffff))
                .mapToObj(port -> new InetSocketAddress(address, port))
                .filter(this::isFree)
                .findFirst()
                .orElseThrow();
        taken.add(chosen);
        return chosen;
    }

    private boolean isFree(InetSocketAddress address) {
        return taken.stream().noneMatch(other -> Addresses.clash(other, address));
    }
}
