package org.traugw.gateway.tools.sim.nokia;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import org.traugw.gateway.tools.sim.lapd.DChannel;
import org.traugw.gateway.wire.HdlcDecoder;
import org.traugw.gateway.wire.HdlcEncoder;

/** A BSC that a test speaks for. It acknowledges frames and answers polls, but not SABMEs. */
final class ScriptedBsc implements HdlcDecoder.Listener {
    static final int OML = 0xf8;
    static final int RSL = 0x00;

    private static final HexFormat HEX = HexFormat.of();

    final Queue<byte[]> outgoing = new ArrayDeque<>();
    private final HdlcEncoder encoder = new HdlcEncoder(outgoing::poll);
    private final HdlcDecoder decoder = new HdlcDecoder(this);
    private final List<String> heard = new ArrayList<>();
    boolean answering = true;

    /** These are V(S) and V(R) by address, doubled as in a frame. */
    private final int[] sent = new int[256];

    private final int[] received = new int[256];

    void establish(int link) {
        sent[link] = 0;
        received[link] = 0;
        outgoing.add(new byte[] {(byte) (link | 2), 3, 0x7f});
    }

    void send(int link, String message) {
        outgoing.add(HEX.parseHex("%02x03%02x%02x%s".formatted(link | 2, sent[link], received[link], message)));
        sent[link] += 2;
    }

    /** Runs the signalling timeslot for a millisecond, both ways. */
    void exchange(DChannel signalling) {
        byte[] octets = new byte[8];
        encoder.transmit(octets, 0, octets.length);
        signalling.receive(octets, 0, octets.length);
        signalling.transmit(octets, 0, octets.length);
        decoder.receive(octets, 0, octets.length);
    }

    /** Returns the BTS's messages and SABMEs since the last call. */
    List<String> takeHeard() {
        List<String> taken = List.copyOf(heard);
        heard.clear();
        return taken;
    }

    @Override
    public void frame(byte[] frame, int length) {
        int address = frame[0] & 0xff;
        boolean information = (frame[2] & 1) == 0;
        if (information) {
            heard.add(HEX.formatHex(frame, 4, length));
            received[address] += 2;
        } else if (frame[2] == 0x7f) {
            heard.add(HEX.formatHex(frame, 0, length));
        }
        if (answering && (address & 2) == 0 && length > 3) {
            outgoing.add(new byte[] {frame[0], 3, 1, (byte) (received[address] | (frame[3] & 1))});
        }
    }

    @Override
    public void fault(HdlcDecoder.Fault fault) {
        throw new AssertionError(fault);
    }
}
