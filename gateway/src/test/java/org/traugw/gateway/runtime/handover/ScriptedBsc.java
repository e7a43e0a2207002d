package org.traugw.gateway.runtime.handover;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.traugw.gateway.abis.signalling.RslListener;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.RslText;
import org.traugw.gateway.testing.RslText.Channel;
import org.traugw.gateway.testing.RslText.Message;
import org.traugw.metrics.Tally;

/** Says RSL and MGCP to a rig. Each TRX with TEI t has the E1 timeslots 2t and 2t + 1. */
final class ScriptedBsc implements AutoCloseable {
    /** Line 1 has a cell of two TRXs. That of line 2 is called as the placeholder says. */
    static final String SITES = """
            mgcp: {listen: 127.0.0.1:2427}
            signalling:
            tunnels:
              - {line: 1, type: cesopsn, timeslots: [2, 3, 4, 5], lapd: [1], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002,
                 trx: [{tei: 1, timeslot: 2, cell: a}, {tei: 2, timeslot: 4, cell: a}]}
              - {line: 2, type: cesopsn, timeslots: [2, 3], lapd: [1], listen: 127.0.0.1:4010, peer: 127.0.0.1:4012,
                 trx: [{tei: 1, timeslot: 2, cell: CELL}]}
            """;

    /** A line of the same BSC that the gateway does not carry. */
    static final int ELSEWHERE = 9;

    /** How RSL gets to the gateway. */
    interface Path {
        void carry(int line, Message message, String frame);
    }

    final Rig rig;
    Path path = this::straightToTheListener;

    private final Map<Integer, RslListener> listeners = new HashMap<>();
    private final Map<List<Integer>, RslText.Link> links = new HashMap<>();
    private int transaction;

    ScriptedBsc(String secondCell) {
        this(new Rig(SITES.replace("CELL", secondCell)));
    }

    ScriptedBsc(Rig rig) {
        this.rig = rig;
    }

    static Endpoint endpoint(Channel channel) {
        int half = channel.number() >= 0x18 ? 1 : 0;
        return Endpoint.parse(channel.isHalfRate() ? name(channel, 8, half) : name(channel, 16, 0));
    }

    private static String name(Channel channel, int rate, int half) {
        int timeslot = channel.number() % 8;
        return "ds/e1-%d/s-%d/su%d-%d"
                .formatted(channel.line(), 2 * channel.tei() + timeslot / 4, rate, 2 * (timeslot % 4) + half);
    }

    void say(Channel channel, Message... messages) {
        for (Message message : channel.line() == ELSEWHERE ? new Message[0] : messages) {
            path.carry(channel.line(), message, frame(channel, message));
        }
    }

    /** Uses up a frame's number. */
    String frame(Channel channel, Message message) {
        return links.computeIfAbsent(List.of(channel.line(), channel.tei()), key -> new RslText.Link(channel.tei()))
                .frame(message);
    }

    private void straightToTheListener(int line, Message message, String frame) {
        byte[] octets = HexFormat.of().parseHex(frame);
        CallFollower follower = rig.gateway.follower();
        listeners
                .computeIfAbsent(line, key -> new RslListener(line, new Tally(), follower.listener(line)))
                .hear(message.direction(), octets, octets.length, rig.network.now());
        follower.catchUp();
    }

    /** Names the sub-slot's 16 kbit/s at either rate, as osmo-bsc 1.9 does, and returns the reply. */
    String crcx(Channel channel, int mgwPort) {
        transaction++;
        return rig.ask(
                Mgcp.crcx(transaction, name(channel, 16, 0), mgwPort, Mgcp.AMR).replace("C: 1a", "C: " + transaction));
    }

    /** Brings a mobile from an SDCCH to a traffic channel. */
    void assign(Channel channel) {
        Channel sdcch = new Channel(channel.line(), channel.tei(), 0x20, channel.frequency());
        say(sdcch, sdcch.immediateActivation(), sdcch.ack());
        command(sdcch, channel, false);
        say(channel, channel.complete(false));
        release(sdcch);
    }

    String call(Channel channel) {
        assign(channel);
        return Mgcp.id(crcx(channel, Rig.MGW));
    }

    void command(Channel from, Channel to, boolean handover) {
        say(to, handover ? to.handoverActivation(RslText.AMR, 7) : to.assignmentActivation(RslText.AMR), to.ack());
        say(from, handover ? from.handoverCommand(to, 7) : from.assignmentCommand(to));
    }

    void move(Channel from, Channel to, boolean handover) {
        command(from, to, handover);
        say(to, to.complete(handover));
        release(from);
    }

    void release(Channel channel) {
        say(channel, channel.deactivateSacch(), channel.release(), channel.releaseAck());
    }

    /** Returns the call's sub-slot, or why it has none. */
    String place(String call) {
        CallInfo info = rig.gateway.calls().info(call);
        return info.isStranded()
                ? info.whereabouts().stranded()
                : info.spec().endpoint().toString();
    }

    long outcomes(String outcome) {
        return rig.metric("handovers_total", outcome);
    }

    @Override
    public void close() {
        rig.close();
    }
}
