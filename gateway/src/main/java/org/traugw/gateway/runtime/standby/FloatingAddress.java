package org.traugw.gateway.runtime.standby;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Tells whether this node has the pair's address, cheaply enough to be asked a hundred times a second. Listing the interfaces of
 * a node with many containers is slow, so that is done only when a trial bind suggests a change.
 */
final class FloatingAddress {
    private final InetAddress address;
    private final boolean bindTells;
    private boolean here;

    FloatingAddress(InetAddress address) {
        this.address = address;
        bindTells = !mayBindAny(address instanceof Inet4Address ? "ipv4" : "ipv6");
    }

    private static boolean mayBindAny(String family) {
        try {
            return !Files.readAllLines(Path.of("/proc/sys/net", family, "ip_nonlocal_bind"))
                    .contains("0");
        } catch (IOException e) {
            return true;
        }
    }

    synchronized boolean isHere() {
        try {
            if (!bindTells || canBind() != here) {
                here = NetworkInterface.getByInetAddress(address) != null;
            }
        } catch (SocketException e) {
            // A process that is out of descriptors has not lost its address for that.
        }
        return here;
    }

    private boolean canBind() {
        try (DatagramChannel probe = DatagramChannel.open()) {
            probe.bind(new InetSocketAddress(address, 0));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
