package org.traugw.gateway.testing;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.traugw.gateway.abis.tunnel.TimeslotPort;

/** A signalling timeslot at the BTS. */
public final class HdlcTimeslot implements TimeslotPort {
    public final ByteArrayOutputStream downlink = new ByteArrayOutputStream();
    private final Queue<Byte> uplink = new ArrayDeque<>();

    public void send(String bits) {
        for (byte octet : HdlcText.octets(bits)) {
            uplink.add(octet);
        }
    }

    public List<String> frames() {
        return HdlcText.frames(HdlcText.text(downlink.toByteArray()));
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        downlink.write(octets, offset, count);
    }

    @Override
    public void lose(int count) {}

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        for (int i = 0; i < count; i++) {
            octets[offset + i] = uplink.isEmpty() ? (byte) 0xff : uplink.remove();
        }
    }
}
