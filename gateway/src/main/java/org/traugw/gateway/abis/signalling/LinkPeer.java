package org.traugw.gateway.abis.signalling;

import java.net.InetSocketAddress;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.wire.LinkMessageWriter;

/**
 * The other end of the link protocol, as of its last greeting.
 *
 * @param socket ours, from which it is sent to
 * @param clock ours
 * @param echo the reading of its clock that the greeting had
 * @param heard when the greeting came
 */
public record LinkPeer(InetSocketAddress address, Socket socket, LinkClock clock, int echo, long heard) {
    public boolean isPresent(long now) {
        return now - heard <= LinkClock.MAX_AGE;
    }

    /** Completes a message and sends it, from any thread. */
    public void send(LinkMessageWriter message, long now) {
        socket.send(message.data(), message.finish(clock.read(now), echo), address);
    }
}
