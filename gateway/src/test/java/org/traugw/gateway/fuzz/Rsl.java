package org.traugw.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.RslText.AMR;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.traugw.codec.Direction;
import org.traugw.gateway.abis.signalling.RslListener;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.runtime.handover.RadioChannels;
import org.traugw.gateway.runtime.handover.Switchboard;
import org.traugw.gateway.runtime.handover.TrxMap;
import org.traugw.gateway.testing.RslText;
import org.traugw.gateway.testing.RslText.Channel;
import org.traugw.gateway.testing.RslText.Message;
import org.traugw.metrics.Tally;

/** LAPD frames with RSL, from the listener to the calls that it moves. */
final class Rsl implements Switchboard {
    private static final TrxMap MAP = new TrxMap(ConfigFile.parse("""
            signalling:
            tunnels:
              - {line: 1, type: cesopsn, timeslots: [2, 3], lapd: [1], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002,
                 trx: [{tei: 1, timeslot: 2}]}
            """).tunnels());

    private final Map<Endpoint, String> calls = new HashMap<>(Map.of(Endpoint.parse("ds/e1-1/s-2/su16-2"), "first"));

    private Rsl() {}

    static List<byte[]> seeds() {
        Channel from = new Channel(1, 1, 0x09, 0x4014);
        Channel to = new Channel(1, 1, 0x12, 0x4014);
        return List.of(
                seed(
                        to.assignmentActivation(AMR),
                        to.ack(),
                        from.assignmentCommand(to),
                        to.complete(false),
                        from.release()),
                seed(to.handoverActivation(AMR, 1), to.ack(), from.handoverCommand(to, 1), to.complete(true)),
                seed(to.handoverActivation(AMR, 1), to.nack(), from.handoverCommand(to, 1), from.failure(true)),
                seed(to.immediateActivation(), to.ack(), to.modeModify(AMR), to.modeModifyAck(), to.deactivateSacch()));
    }

    private static byte[] seed(Message... messages) {
        RslText.Link link = new RslText.Link(1);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Message message : messages) {
            out.writeBytes(Packets.join(
                    message.direction().ordinal(), List.of(HexFormat.of().parseHex(link.frame(message)))));
        }
        return out.toByteArray();
    }

    /** The octet before each frame gives its direction, and the seconds since the last. HDLC passes on no shorter frames. */
    static void frames(byte[] input) {
        RadioChannels channels = new RadioChannels(new Rsl());
        channels.configure(MAP);
        RslListener listener = new RslListener(1, new Tally(), channels::accept);
        long[] now = {0};
        Packets.split(input, (how, frame) -> {
            if (frame.length >= 3) {
                byte[] before = frame.clone();
                now[0] += (how >> 1) * 1_000_000_000L;
                listener.hear(Direction.values()[how & 1], frame, frame.length, now[0]);
                assertThat(frame).isEqualTo(before);
            }
        });
    }

    @Override
    public String callAt(Endpoint endpoint) {
        return calls.get(endpoint);
    }

    @Override
    public Set<String> calls() {
        return Set.copyOf(calls.values());
    }

    @Override
    public Optional<String> move(String call, Endpoint to) {
        assertThat(calls.values().remove(call)).isTrue();
        calls.put(to, call);
        return Optional.empty();
    }

    @Override
    public void strand(String call, String why) {
        assertThat(calls.values().remove(call)).isTrue();
    }

    @Override
    public void expect(Endpoint endpoint) {
        assertThat(calls.put(endpoint, "call " + endpoint + calls())).isNull();
    }

    @Override
    public void expectNothing(Endpoint endpoint) {}

    @Override
    public void activate(Endpoint endpoint, ChannelMode mode) {}

    @Override
    public void deactivate(Endpoint endpoint) {}

    @Override
    public void report(Outcome outcome, String sentence) {
        assertThat(sentence).doesNotContain("null");
    }

    @Override
    public void count(Ignored reason) {}
}
