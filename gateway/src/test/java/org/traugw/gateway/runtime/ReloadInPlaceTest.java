package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Samples;

/** A site with a call over MGCP on each of two timeslots, and a configuration that changes under it. */
class ReloadInPlaceTest {
    private static final String OCTOI = "type: octoi, account: a";
    private static final String CESOPSN = "type: cesopsn, rtp-header: true, peer: 127.0.0.1:4002";
    private static final String TUNNEL = "line 1: the octoi tunnel of a at 127.0.0.1:4000";

    private final SortedMap<Integer, TimeslotPort> timeslots = new TreeMap<>();
    private final List<SimulatedCall> calls = new ArrayList<>();
    private Rig rig;
    private String yaml;

    private void start(String type) throws IOException {
        yaml = """
                mgcp:
                tunnels:
                  - {line: 1, %s, timeslots: [2, 3], listen: 127.0.0.1:4000}
                """.formatted(type);
        rig = new Rig(yaml);
        for (int timeslot = 2; timeslot <= (type.equals(OCTOI) ? 4 : 3); timeslot++) {
            timeslots.put(timeslot, new BtsTimeslot());
        }
        new SimulatedSite(rig, rig.gateway.config().tunnels().get(0).bts(), timeslots);
        rig.network.run(100);
        call(2);
        call(3);
    }

    private void call(int timeslot) throws IOException {
        int mgw = 6000 + 2 * timeslot;
        int port = Mgcp.port(rig.ask(Mgcp.crcx(timeslot, "ds/e1-1/s-" + timeslot + "/su16-0", mgw, "110")));
        SimulatedCall call = new SimulatedCall(
                rig,
                new SubSlot(Rate.KBIT_16, 0),
                Samples.random(Codec.EFR, Rate.KBIT_16),
                PayloadFormat.STANDARD,
                mgw,
                port);
        ((BtsTimeslot) timeslots.get(timeslot)).activate(call.ccu);
        rig.network.run(2000);
        calls.add(call);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private String with(String keys) {
        return yaml.replace("listen: 127.0.0.1:4000", keys + ", listen: 127.0.0.1:4000");
    }

    /** Applies each file in turn while the calls speak, and returns what the first changed. A dry run must have said the same. */
    private Changes reloadWhileSpeaking(String... files) throws IOException {
        calls.forEach(call -> call.speak(25 * (files.length + 1)));
        List<Changes> changes = new ArrayList<>();
        for (String file : files) {
            rig.network.run(503);
            Config next = ConfigFile.parse(file);
            Changes foretold = rig.gateway.preview(next);
            assertThat(rig.gateway.preview(next))
                    .as("a dry run changes nothing")
                    .isEqualTo(foretold);
            assertThat(rig.gateway.apply(next)).isEqualTo(foretold);
            changes.add(foretold);
        }
        rig.network.run(1500);
        return changes.get(0);
    }

    private void assertUndisturbed() {
        calls.forEach(call -> call.assertIntact(50));
        assertThat(rig.metric("calls_ended_total", "released") + rig.metric("calls_ended_total", "evicted"))
                .isZero();
        assertThat(rig.metric("tunnel_events_total", "1", "connected")).isLessThanOrEqualTo(1);
        assertThat(rig.metric("tunnel_events_total", "1", "restart")).isZero();
        assertThat(rig.metric("channel_events_total", "1", "released")).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            round-trip-ms: 400                  | round-trip-ms
            reorder-ms: 60, dscp: 10            | dscp, reorder-ms
            allow: [127.0.0.1]                  | allow
            packet-frames: 16                   | packet-frames
            time-alignment: false               | time-alignment
            any-source-port: true               | any-source-port
            lapd: [1]                           | lapd
            trx: [{tei: 1, timeslot: 2}]        | trx
            bsc: {type: cesopsn, timeslots: [1, 16], listen: 127.0.0.1:7000, peer: 127.0.0.1:7002} | bsc
            """)
    void tuningAnOctoiLineAndUndoingThatCostsNoFrameAndNoLogin(String keys, String named) throws IOException {
        start(OCTOI);

        Changes changes = reloadWhileSpeaking(with(keys), yaml);

        assertThat(changes).isEqualTo(new Changes(List.of(TUNNEL + " changes in place: " + named), 0));
        assertUndisturbed();
        assertThat(rig.gateway.calls().status()).hasSize(2);
    }

    @Test
    void theNewValuesTakeEffect() throws IOException {
        start(CESOPSN);
        reloadWhileSpeaking(with("packet-frames: 16, payload-type: 99, reorder-ms: 0"));
        assertUndisturbed();
        List<byte[]> downlink = rig.network.listen(4002);

        rig.network.toward(4000, SimulatedNetwork.Path.bad(1, 0, 0, 8));
        rig.network.run(200);

        assertThat(downlink).isNotEmpty().allMatch(packet -> packet.length == 12 + 4 + 2 * 16 && packet[1] == 99);
        assertThat(rig.metric("tunnel_events_total", "gap")).isPositive();
    }

    @Test
    void aNewTimeslotLineAndCallCostTheOthersNothing() throws IOException {
        start(OCTOI);
        String grown = yaml.replace("[2, 3]", "[2-4]") + """
                  - {line: 2, type: octoi, account: b, timeslots: [1-31], listen: 127.0.0.1:4000}
                calls: [{endpoint: ds/e1-1/s-2/su16-2, listen: 127.0.0.1:5000, mgw: 127.0.0.1:5002}]
                """;

        assertThat(reloadWhileSpeaking(grown).descriptions())
                .containsExactly(
                        TUNNEL + " changes in place: timeslots",
                        "line 2: the octoi tunnel of b at 127.0.0.1:4000 is added",
                        "a fixed call is set up on ds/e1-1/s-2/su16-2");
        call(4);
        reloadWhileSpeaking(grown);

        assertUndisturbed();
        assertThat(rig.gateway.calls().status()).hasSize(4);
    }

    @Test
    void aTimeslotThatGoesEndsOnlyItsOwnCall() throws IOException {
        start(OCTOI);

        Changes changes = reloadWhileSpeaking(yaml.replace("[2, 3]", "[2]"));

        assertThat(changes)
                .isEqualTo(new Changes(List.of(TUNNEL + " changes in place: timeslots; 1 call on it ends"), 1));
        assertThat(rig.metric("calls_ended_total", "reconfigured")).isOne();
        calls.get(0).assertIntact(50);
    }

    @Test
    void anotherAccountIsAnotherTunnel() throws IOException {
        start(OCTOI);

        Changes changes = reloadWhileSpeaking(yaml.replace("account: a", "account: b"));

        assertThat(changes.descriptions())
                .containsExactly(
                        TUNNEL + " is removed; 2 calls on it end", TUNNEL.replace("of a", "of b") + " is added");
        assertThat(rig.metric("calls_ended_total"))
                .isEqualTo(changes.callsEnded())
                .isEqualTo(2);
    }

    @Test
    void aCallThatAFixedOneDisplacesIsForetoldToo() throws IOException {
        start(OCTOI);

        Changes changes = reloadWhileSpeaking(yaml + Rig.call(""));

        assertThat(changes.descriptions())
                .contains("the call on ds/e1-1/s-2/su16-0 ends, as a fixed call takes its place");
        assertThat(rig.metric("calls_ended_total"))
                .isEqualTo(changes.callsEnded())
                .isOne();
    }

    @Test
    void aClientThatIsNoLongerAllowedIsDropped() throws IOException {
        start(OCTOI);

        reloadWhileSpeaking(with("allow: [192.0.2.1]"));

        assertThat(rig.gateway.lines().get(0).tunnels().get(0).peer()).isNull();
        assertThat(rig.metric("octoi_dropped_packets_total", "no_session")).isPositive();
    }

    /** The ports are of another process, of a call over MGCP, and the RTCP port of a fixed call that stays. */
    @ParameterizedTest
    @ValueSource(ints = {4100, 16000, 5001})
    void aFileThatIsRefusedForAPortChangesNothing(int taken) throws IOException {
        start(OCTOI);
        rig.network.listen(4100);
        String fixed = Rig.call("").replace("su16-0", "su16-2");
        reloadWhileSpeaking(yaml + fixed);
        Config refused = ConfigFile.parse(
                yaml.replace("[2, 3]", "[2]") + "  - {line: 2, type: clearmode, timeslots: [1], listen: 127.0.0.1:"
                        + taken + ", peer: 127.0.0.1:9}\n" + fixed);

        assertThatThrownBy(() -> rig.gateway.preview(refused)).hasMessageContaining("127.0.0.1:" + taken);
        assertThatThrownBy(() -> rig.gateway.apply(refused)).hasMessageContaining("127.0.0.1:" + taken);

        assertThat(reloadWhileSpeaking(yaml + fixed)).isEqualTo(new Changes(List.of(), 0));
        assertUndisturbed();
        assertThat(rig.metric("calls_ended_total")).isZero();
    }

    @Test
    void twoTunnelsMayTradeTheirPorts() throws IOException {
        start(OCTOI);
        String entry = "  - {line: %d, type: clearmode, lapd: [1], listen: 127.0.0.1:%d, peer: 127.0.0.1:9}\n";

        reloadWhileSpeaking(
                yaml + entry.formatted(2, 4100) + entry.formatted(3, 4102),
                yaml + entry.formatted(2, 4102) + entry.formatted(3, 4100));

        assertThat(rig.gateway.lines())
                .map(line -> line.tunnels().get(0).listen())
                .containsExactly("127.0.0.1:4000", "127.0.0.1:4102", "127.0.0.1:4100");
        assertUndisturbed();
    }
}
