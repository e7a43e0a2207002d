package org.traugw.gateway.deploy;

import java.io.IOException;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.FreePorts;

/** Sets up and releases calls that carry no media. */
final class Bsc implements AutoCloseable {
    private final Udp socket = new Udp("127.0.0.1", 0);
    private final int gateway;
    private final int mgw = FreePorts.block(2);
    private int transaction;

    Bsc(int mgcpPort) throws IOException {
        gateway = mgcpPort;
    }

    /** Returns the gateway's reply. */
    String create(String endpoint) {
        return socket.ask(Mgcp.crcx(++transaction, endpoint, mgw, Mgcp.AMR), gateway);
    }

    String delete(String endpoint, String created) {
        return socket.ask(Mgcp.dlcx(++transaction, endpoint, Mgcp.id(created)), gateway);
    }

    @Override
    public void close() {
        socket.close();
    }
}
