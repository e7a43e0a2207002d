package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.Samples;

/** One gateway goes on from another's snapshot, on the simulated clock, and the peers see only a loss. */
class TakeoverTest {
    private static final String OCTOI = "type: octoi, account: a";
    private static final String PEER = ", peer: 127.0.0.1:4002";

    private final List<Rtp> atMgw = new ArrayList<>();
    private final List<Long> arrivals = new ArrayList<>();
    private final BtsTimeslot timeslot = new BtsTimeslot();
    private String yaml;
    private Rig rig;
    private SimulatedSite site;

    @AfterEach
    void close() {
        rig.close();
    }

    private void start(String tunnel, String call) throws IOException {
        yaml = "tunnels: [{line: 1, timeslots: [2], listen: 127.0.0.1:4000, " + tunnel + "}]\n" + Rig.call(call);
        rig = new Rig(yaml);
        site = new SimulatedSite(rig, rig.gateway.config().tunnels().get(0).bts(), new TreeMap<>(Map.of(2, timeslot)));
    }

    /** The snapshot is as old when the gateway dies as it can be in service. */
    private void takeOver(String next, int outageMillis) throws Exception {
        long saved = rig.network.now();
        Future<LineSnapshot> snapshot = rig.gateway.snapshots().get(0).get();
        rig.network.run(100);
        rig.close();
        rig.network.run(outageMillis);
        rig = new Rig(next, rig.network);
        rig.gateway.resume(
                List.of(snapshot.get()),
                snapshot.get().millis() + (rig.network.now() - saved) / SimulatedNetwork.MILLI);
    }

    private SimulatedCall call(Codec codec, PayloadFormat format) throws IOException {
        SimulatedCall call = new SimulatedCall(
                rig, new SubSlot(Rate.KBIT_16, 0), Samples.usualRandom(codec, Rate.KBIT_16), format, Rig.MGW, Rig.CALL);
        call.mgw.setTap((from, to, data, length, now) -> {
            if (to.getPort() == Rig.MGW) {
                atMgw.add(Rtp.parse(Arrays.copyOf(data, length)));
                arrivals.add(now);
            }
        });
        timeslot.activate(call.ccu);
        rig.network.run(3000);
        call.speak(500);
        rig.network.run(1000);
        return call;
    }

    static Stream<Arguments> outages() {
        List<Arguments> all = new ArrayList<>();
        for (String tunnel : List.of(
                OCTOI, "type: cesopsn" + PEER, "type: cesopsn, rtp-header: true" + PEER, "type: clearmode" + PEER)) {
            for (Codec codec : List.of(
                    Codec.AMR, Codec.AMR_WB, Codec.FR, Codec.EFR, Codec.HR, Codec.DATA_9600, Codec.DATA_14400)) {
                IntStream.of(7, 53, 311).forEach(millis -> all.add(Arguments.of(tunnel, codec, millis)));
            }
        }
        for (String keys : List.of("", ", rtp-header: true", ", label: 1, peer-label: 2")) {
            IntStream.of(7, 53, 311)
                    .forEach(millis -> all.add(Arguments.of("type: satop" + PEER + keys, Codec.AMR, millis)));
        }
        return all.stream();
    }

    @ParameterizedTest
    @MethodSource("outages")
    void bothPeersSeeALossAndTheDownlinkKeepsItsTimeAndPhase(String tunnel, Codec codec, int outage) throws Exception {
        start(tunnel, "codec: " + codec);
        SimulatedCall call = call(codec, PayloadFormat.STANDARD);
        int error = call.ccu.timing().error();

        takeOver(yaml, outage);
        rig.network.run(10_000);

        assertThat(atMgw).map(Rtp::ssrc).containsOnly(atMgw.get(0).ssrc());
        for (int i = 1; i < atMgw.size(); i++) {
            assertThat((int) (short) (atMgw.get(i).sequence() - atMgw.get(i - 1).sequence()))
                    .isBetween(1, outage / 20 + 9);
            long millis = (arrivals.get(i) - arrivals.get(0)) / SimulatedNetwork.MILLI;
            int kiloHertz = codec == Codec.AMR_WB ? 16 : 8;
            assertThat((long) (atMgw.get(i).timestamp() - atMgw.get(0).timestamp()) / kiloHertz)
                    .isBetween(millis - 40, millis + 40);
            assertThat(atMgw.get(i).timestamp() - atMgw.get(i - 1).timestamp()).isPositive();
        }
        assertThat(site.tally.snapshot()).doesNotContainKeys("tunnel_restart", "tunnel_late", "tunnel_timed_out");
        assertThat(rig.metric("tunnel_events_total", "connected")).as("logins").isZero();
        assertThat(rig.events("time_alignment") + rig.events("phase_alignment") + rig.events("modified"))
                .isZero();
        assertThat(call.ccu.timing().error()).isEqualTo(error);
        assertThat(call.ccu.hasFailed()).isFalse();
        assertThat(call.ccu.refusedFrames()).isZero();
        // At 14.5 kbit/s the BTS answers any gap by synchronising anew, for which it stops its data (GSM 08.60 4.8.3).
        long most = outage / 20L + (codec == Codec.DATA_14400 ? 14 : 4);
        assertThat(call.uplink.sent() - call.uplink.intact()).isBetween(outage / 20L, most);
        // What was in the buffer is lost too.
        assertThat(call.downlink.sent() - call.downlink.intact()).isBetween(1L, most + (codec.isSpeech() ? 2 : 6));
    }

    /** The far end is a second gateway as the OCTOI server, which would count another login or a break in the numbering. */
    @ParameterizedTest
    @ValueSource(ints = {7, 53, 311})
    void theClientOfABscTunnelGoesOnWithoutALogin(int outage) throws Exception {
        start(
                OCTOI
                        + ", bsc: {type: octoi, account: b, timeslots: [5], listen: 127.0.0.1:7000, peer: 127.0.0.1:7002}",
                "codec: fr");
        try (Rig bsc = new Rig(
                "tunnels: [{line: 1, type: octoi, account: b, timeslots: [5], listen: 127.0.0.1:7002}]\n",
                rig.network)) {
            call(Codec.FR, PayloadFormat.STANDARD);

            takeOver(yaml, outage);
            long before = bsc.metric("tunnel_packets_total", "uplink");
            rig.network.run(10_000);

            assertThat(bsc.metric("tunnel_packets_total", "uplink") - before).isBetween(2400L, 2501L);
            assertThat(bsc.metric("tunnel_events_total", "connected"))
                    .as("logins")
                    .isOne();
            assertThat(bsc.metric("tunnel_events_total", "restart")).isZero();
            assertThat(bsc.metric("dropped_packets_total", "tunnel")).isZero();
            assertThat(rig.metric("tunnel_events_total", "connected")).isZero();
            assertThat(rig.gateway.lines().get(0).tunnels())
                    .map(Status.TunnelState::state)
                    .containsExactly("up", "up");
        }
    }

    @Test
    void withoutASnapshotTheSameCallIsANewSourceAndIsAlignedAnew() throws Exception {
        start("type: cesopsn" + PEER, "codec: amr");
        call(Codec.AMR, PayloadFormat.STANDARD);
        rig.close();
        rig.network.run(53);
        rig = new Rig(yaml, rig.network);
        rig.network.run(3000);

        assertThat(atMgw.stream().map(Rtp::ssrc).distinct()).hasSize(2);
        assertThat(rig.events("time_alignment")).isPositive();
    }

    @Test
    void aGatewayHearsItsTunnelsOnlyOnceTheirPeerHasReachedIt() throws Exception {
        start(OCTOI, "codec: fr");
        call(Codec.FR, PayloadFormat.STANDARD);
        assertThat(rig.gateway.hearsTunnels()).isTrue();

        takeOver(yaml.replace("4000", "4100"), 53);
        rig.network.run(1000);

        assertThat(rig.gateway.hearsTunnels()).isFalse();
    }

    @Test
    void iuUpIsNotInitialisedAgain() throws Exception {
        start(OCTOI, "codec: amr, payload: iuup");
        SimulatedCall call = call(Codec.AMR, PayloadFormat.IUUP);

        takeOver(yaml, 53);
        atMgw.clear();
        rig.network.run(10_000);

        assertThat(atMgw).noneMatch(packet -> packet.payload().matches("e[0-3].0.*"));
        assertThat(call.uplink.sent() - call.uplink.intact()).isLessThan(7);
        assertThat(call.downlink.sent() - call.downlink.intact()).isLessThan(9);
    }

    @Test
    void theModeAndTheFarEndsRequestStandWhileItIsSilent() throws Exception {
        start(OCTOI, "codec: amr, payload: octet-aligned");
        List<String> heard = new ArrayList<>();
        timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, ModeSet.of(0, 2, 4, 7), new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                int mode = rig.network.now() < 1000 * SimulatedNetwork.MILLI ? 2 : 7;
                frame.copyFrom(Frames.amr(FrameClass.NO_DATA, mode, mode));
            }

            @Override
            public void hear(TrafficFrame frame) {
                heard.add("mode " + frame.mode() + ", request " + frame.request());
            }
        }));
        rig.network.run(3000);
        rig.network.inject(Rtp.frame(112, 0, "407c").bytes(), Rig.MGW, Rig.CALL);
        rig.network.run(200);
        heard.clear();

        takeOver(yaml, 53);
        rig.network.run(1000);

        assertThat(heard).hasSizeGreaterThan(50).containsOnly("mode 2, request 4");
    }

    @Test
    void aSessionIsNotAdoptedFromAnAddressThatIsNoLongerAllowed() throws Exception {
        start(OCTOI, "codec: fr");
        call(Codec.FR, PayloadFormat.STANDARD);

        takeOver(yaml.replace(OCTOI, OCTOI + ", allow: [127.0.0.2]"), 53);
        atMgw.clear();
        rig.network.run(1000);

        assertThat(atMgw).isEmpty();
        assertThat(rig.metric("octoi_dropped_packets_total", "no_session")).isPositive();
    }

    @Test
    void aPartThatMakesNoSenseCostsOnlyItself() throws Exception {
        start("type: cesopsn" + PEER, "codec: fr");
        SimulatedCall call = call(Codec.FR, PayloadFormat.STANDARD);
        ByteBuffer parts = ByteBuffer.allocate(100);
        SavedLine.write(
                parts,
                SavedLine.Kind.CHANNEL,
                SavedLine.key(Endpoint.parse("ds/e1-1/s-2/su16-0")),
                part -> part.put((byte) 99));
        rig.close();
        rig = new Rig(yaml, rig.network);

        rig.gateway.resume(List.of(new LineSnapshot(1, 0, parts.flip())), 0);
        rig.network.run(10_000);

        assertThat(call.uplink.intact()).isGreaterThan(490);
    }
}
