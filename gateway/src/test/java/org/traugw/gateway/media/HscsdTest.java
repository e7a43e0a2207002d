package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.api.Api;
import org.traugw.gateway.control.api.ReloadReport;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Changes;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.testing.DataUser;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.IwfLeg;

/** A data call that gains and loses channels (TS 48.020 clause 14). Channel n is on the sub-slot at offset 2n. */
class HscsdTest {
    private static final String CONFIG = Rig.CLEARMODE + "mgcp:\n";

    /** At 14.4 kbit/s, a channel whose phase jumps as it starts needs over a second for its handshake. */
    private static final int SETTLING_MILLIS = 1500;

    private final SimulatedNetwork network = new SimulatedNetwork();
    private final DataUser[] phones = new DataUser[4];
    private final DataUser[] modems = new DataUser[4];
    private final Ccu[] ccus = new Ccu[4];
    private Rig rig = new Rig(CONFIG, network);
    private Codec codec = Codec.DATA_9600;
    private SimulatedBts bts;
    private IwfLeg iwf;

    @AfterEach
    void close() {
        rig.close();
    }

    private static String endpoints(int... channels) {
        return Arrays.stream(channels)
                .mapToObj(channel -> "\"ds/e1-1/s-2/su16-" + 2 * channel + "\"")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private int request(String method, String path, String body) {
        Router router = new Router();
        Api.install(router, rig.gateway, dryRun -> new ReloadReport(dryRun, List.of(), 0, List.of(), List.of()));
        return router.route(method, "/api/v1/calls" + path, new DefaultHttpHeaders(), "{" + body + "}")
                .status();
    }

    private Status.CallState call() {
        return rig.gateway.calls().status().get(0);
    }

    private int patch(String body) {
        return request("PATCH", "/" + call().id(), body);
    }

    private void regroup(int... channels) {
        assertThat(patch("\"endpoint\": " + endpoints(channels))).isEqualTo(200);
    }

    private void setUp(Redundancy redundancy, int... channels) throws IOException {
        String body = "\"endpoint\": %s, \"codec\": \"%s\", \"mgw\": \"127.0.0.1:5002\", \"redundancy\": %d"
                .formatted(endpoints(channels), codec, redundancy == null ? 1 : redundancy.level());
        assertThat(request("POST", "", body)).isEqualTo(201);
        connect(redundancy, channels);
    }

    private void connect(Redundancy redundancy, int... channels) throws IOException {
        bts = new SimulatedBts(network, 0);
        iwf = new IwfLeg(network, FreePorts.at(Rig.MGW), redundancy);
        iwf.session().setPeer(rig.gateway.calls().info(call().id()).address());
        network.every(20 * SimulatedNetwork.MILLI, iwf::tick);
        for (int i = 0; i < channels.length; i++) {
            start(channels[i], i);
        }
        network.run(SETTLING_MILLIS);
        Arrays.stream(channels).forEach(this::forget);
    }

    private void start(int channel, int subcircuit) {
        phones[channel] = new DataUser(codec, channel);
        modems[channel] = new DataUser(codec, channel);
        ccus[channel] = new Ccu(new SubSlot(Rate.KBIT_16, 2 * channel), 0, phones[channel]);
        ccus[channel].handOver(45 * channel);
        bts.timeslot.activate(ccus[channel]);
        iwf.add(subcircuit, codec, modems[channel]);
    }

    private void stop(int channel, int subcircuit) {
        bts.timeslot.release(ccus[channel]);
        iwf.release(subcircuit);
    }

    private void forget(int channel) {
        phones[channel].forget();
        modems[channel].forget();
    }

    private void assertUnbroken(int channel, int millis) {
        phones[channel].assertUnbroken(millis);
        modems[channel].assertUnbroken(millis);
    }

    /** The BTS may stop before the controller says so, or after. */
    @ParameterizedTest
    @CsvSource({"DATA_4800, 1, 0", "DATA_9600, 1, 0", "DATA_9600, 2, 300", "DATA_14400, 1, 300", "DATA_14400, 3, 0"})
    void channelsComeAndGoWithoutDisturbingTheOthers(Codec service, int level, int lateMillis) throws IOException {
        codec = service;
        setUp(level == 1 ? null : new Redundancy(level, 121), 0, 1, 2);

        stop(1, 1);
        network.run(lateMillis);
        regroup(0, 2);
        assertThat(call().subcircuits()).containsExactly(0, 2);
        network.run(507);

        regroup(0, 2, 3);
        assertThat(call().subcircuits()).containsExactly(0, 2, 1);
        start(3, 1);
        network.run(SETTLING_MILLIS + 11);
        forget(3);
        assertUnbroken(0, 2000);

        stop(0, 0);
        network.run(lateMillis);
        regroup(2, 3);
        network.run(500);
        assertUnbroken(2, 2500);

        // The one that came last is left alone, and has to take the stream from the buffer.
        stop(2, 2);
        network.run(lateMillis);
        regroup(3);
        network.run(500);
        assertThat(call().subcircuits()).containsExactly(1);
        assertUnbroken(3, 980);
        assertThat(iwf.refusedPackets()).isZero();
        assertThat(rig.metric("jitter_buffer_events_total")).isZero();
    }

    @Test
    void aSingleChannelGrowsToFour() throws IOException {
        setUp(null, 2);
        int[] all = {2, 3, 0, 1};
        for (int count = 2; count <= all.length; count++) {
            regroup(Arrays.copyOf(all, count));
            start(all[count - 1], count - 1);
            network.run(1003);
            forget(all[count - 1]);
        }
        network.run(500);

        assertUnbroken(2, 3400);
        Arrays.stream(all).forEach(channel -> assertUnbroken(channel, 400));
    }

    @Test
    void aReleasedSubcircuitIsAllOnesThoughTheBtsStillSends() throws IOException {
        setUp(null, 0, 1, 2);
        regroup(0, 2);
        network.run(40);
        iwf.session().close();
        List<byte[]> sent = network.listen(Rig.MGW);
        network.run(200);

        int zeros = 0;
        for (byte[] packet : sent) {
            for (byte octet : Rtp.parse(packet).octets()) {
                zeros |= ~octet & 0xff;
            }
        }
        assertThat(zeros).isEqualTo(0b1100_1100);
    }

    @Test
    void aTransparentCallIsToldToCloseTheGap() throws IOException {
        setUp(null, 0, 1, 2);

        assertThat(patch("\"endpoint\": " + endpoints(0, 2) + ", \"subcircuits\": [0, 1]"))
                .isEqualTo(200);
        stop(1, 1);
        iwf.release(2);
        iwf.add(1, codec, modems[2]);
        network.run(400);
        forget(2);
        network.run(500);

        assertUnbroken(0, 800);
        assertUnbroken(2, 400);
    }

    @Test
    void theCountsStayWithTheCallWhenItsFirstSubSlotGoes() throws IOException {
        setUp(null, 0, 1);
        long sent = call().counts().get("rtp_sent");
        regroup(1);
        assertThat(request("POST", "", "\"endpoint\": " + endpoints(0))).isEqualTo(201);
        network.run(1000);

        List<Status.CallState> calls = rig.gateway.calls().status();
        assertThat(calls.get(0).counts()).doesNotContainKeys("rtp_sent", "rtp_received");
        assertThat(calls.get(1).counts().get("rtp_sent")).isBetween(sent + 49, sent + 52);
    }

    @Test
    void aChangeThatCannotBeMadeLeavesTheCallAsItWas() throws IOException {
        setUp(null, 0, 1);
        assertThat(request("POST", "", "\"endpoint\": " + endpoints(3))).isEqualTo(201);

        assertThat(patch("\"endpoint\": " + endpoints(0, 3))).isEqualTo(409);
        assertThat(patch("\"endpoint\": " + endpoints(2))).isEqualTo(409);
        assertThat(patch("\"endpoint\": [\"ds/e1-1/s-2/su16-0\", \"ds/e1-1/s-9/su16-0\"]"))
                .isEqualTo(404);
        for (String body : List.of(
                "\"endpoint\": []",
                "\"endpoint\": " + endpoints(0, 0),
                "\"endpoint\": " + endpoints(1) + ", \"codec\": \"fr\"",
                "\"subcircuits\": [1]",
                "\"subcircuits\": [1, 1]",
                "\"subcircuits\": [0, 4]")) {
            assertThat(patch(body)).as(body).isEqualTo(400);
        }
        network.run(500);

        assertThat(call().endpoints()).hasSize(2);
        assertUnbroken(0, 400);
        assertUnbroken(1, 400);
    }

    @Test
    void aCallOfMgcpKeepsItsOneSubSlot() {
        assertThat(rig.ask(Mgcp.crcx(1, "ds/e1-1/s-2/su16-0", Rig.MGW, "120"))).startsWith("200");
        assertThat(patch("\"endpoint\": " + endpoints(0, 1))).isEqualTo(400);
    }

    private Changes reload(String keys, int... channels) throws IOException {
        String call = Rig.call("codec: data9600" + keys).replace("ds/e1-1/s-2/su16-0", endpoints(channels));
        return rig.gateway.apply(ConfigFile.parse(CONFIG + call));
    }

    @Test
    void aReloadChangesAFixedCallInPlace() throws IOException {
        reload("", 0, 1, 2);
        connect(null, 0, 1, 2);
        String id = call().id();

        stop(1, 1);
        assertThat(reload(", subcircuits: [0, 2]", 0, 2).callsEnded()).isZero();
        network.run(500);
        assertThat(request("POST", "", "\"endpoint\": " + endpoints(3))).isEqualTo(201);
        assertThat(reload("", 0, 3, 2).callsEnded()).isOne();
        start(3, 1);
        network.run(1000);
        forget(3);
        network.run(500);

        assertThat(rig.gateway.calls().status()).map(Status.CallState::id).containsExactly(id);
        assertUnbroken(0, 1900);
        assertUnbroken(2, 1900);
        assertUnbroken(3, 400);
    }

    @Test
    void theSubcircuitsAndTheRedundancySurviveARestart(@TempDir Path state) throws IOException {
        rig.resume(state);
        setUp(new Redundancy(3, 121), 0, 1, 2);
        stop(1, 1);
        regroup(0, 2);
        Map<String, CallInfo> before = rig.gateway.calls().controlled();
        // Release 0.1.0 would put the second substream in the wrong place, and so must see the call's end.
        assertThat(Files.readString(state.resolve("calls.journal")).strip().lines())
                .last()
                .asString()
                .contains("\"moved\":{\"call\":");

        rig.close();
        rig = new Rig(Rig.CLEARMODE, network);
        rig.resume(state);
        assertThat(rig.gateway.calls().controlled()).isEqualTo(before);
        network.run(1500);
        forget(0);
        forget(2);
        network.run(500);

        assertUnbroken(0, 400);
        assertUnbroken(2, 400);
    }

    @Test
    void aSubSlotThatStaysIdleIsNamed() throws IOException {
        setUp(null, 0, 1);
        stop(0, 0);
        rig.runSeconds(8);
        assertThat(call().problems()).isEmpty();
        rig.runSeconds(6);
        assertThat(call().problems()).singleElement().satisfies(problem -> {
            assertThat(problem.reason()).isEqualTo("substream_stopped");
            assertThat(problem.text()).contains("ds/e1-1/s-2/su16-0");
        });

        regroup(1);
        rig.runSeconds(10);
        assertThat(call().problems()).map(Finding::reason).isEmpty();
    }
}
