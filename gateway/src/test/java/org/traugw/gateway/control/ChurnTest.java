package org.traugw.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.UnixOperatingSystemMXBean;
import io.netty.util.LeakPresenceDetector;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.Cesopsn;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.tools.sim.Simulation;
import org.traugw.metrics.Tally;

/** A full line on real sockets, with calls coming and going on its last timeslot. */
class ChurnTest {
    private static final int CALLS = 120;
    private static final int CHURN = 10_000;

    @Test
    void callsThatStayUpLoseNothingAndNothingLeaks() throws Exception {
        int port = FreePorts.block(600);
        int mgcp = port + 1;
        Server server =
                Server.start(ConfigFile.parse("""
                http: {listen: "127.0.0.1:%d"}
                mgcp: {listen: "127.0.0.1:%d"}
                rtp: {ports: %d-%d, jitter-buffer: {min-ms: 300, max-ms: 500}}
                tunnels: [{line: 1, type: cesopsn, timeslots: [1-31], listen: "127.0.0.1:%d", peer: "127.0.0.1:%d"}]
                """.formatted(port, mgcp, port + 300, port + 599, port + 2, port + 3)));
        Http http = new Http(port);
        List<TrafficFrame> sample = Samples.of(Codec.AMR);
        List<BtsTimeslot> timeslots =
                Stream.generate(BtsTimeslot::new).limit(31).toList();
        List<SampleChecker> recitals = new ArrayList<>();

        try (server;
                Udp agent = new Udp("127.0.0.1", 0);
                Transport transport = new Transport("test", 1)) {
            Loop loop = transport.loops().get(0);
            Cesopsn line = new Cesopsn(List.copyOf(timeslots), false, null, new Tally());
            try (Simulation simulation =
                    new Simulation(loop, line, timeslots.get(0), FreePorts.at(port + 3), FreePorts.at(port + 2))) {
                for (int call = 0; call < CALLS + 4; call++) {
                    SampleChecker uplink = new SampleChecker(sample);
                    SampleChecker downlink = new SampleChecker(sample);
                    timeslots.get(call / 4).activate(new Ccu(endpoint(call).subSlot(), call, uplink.facing(downlink)));
                    if (call < CALLS) {
                        int mgw = port + 10 + 2 * call;
                        int ours = Mgcp.port(agent.ask(Mgcp.crcx(call + 1, endpoint(call), mgw, Mgcp.AMR), mgcp));
                        simulation.addLeg(
                                FreePorts.at(mgw),
                                FreePorts.at(ours),
                                Codec.AMR,
                                PayloadFormat.STANDARD,
                                downlink.facing(uplink));
                        recitals.addAll(List.of(uplink, downlink));
                    } else {
                        Loops.run(loop, () -> uplink.play(Integer.MAX_VALUE));
                    }
                }
                simulation.run(50);
                Loops.run(loop, () -> recitals.forEach(checker -> checker.play(Integer.MAX_VALUE)));
                long freePorts = http.metric("rtp_free_ports");
                long descriptors = descriptors();

                for (int i = 0; i < CHURN; i++) {
                    Endpoint endpoint = endpoint(CALLS + i % 4);
                    String id = Mgcp.id(agent.ask(Mgcp.crcx(1000 + 2 * i, endpoint, port + 4, Mgcp.AMR), mgcp));
                    assertThat(agent.ask(Mgcp.dlcx(1001 + 2 * i, endpoint, id), mgcp))
                            .startsWith("250");
                }

                assertThat(http.metric("rtp_free_ports")).isEqualTo(freePorts);
                await().until(() -> descriptors() <= descriptors);
                Loops.run(loop, () -> recitals.forEach(checker -> checker.play(0)));
                simulation.run(50);
            }
            assertThat(http.metric("calls")).isEqualTo(CALLS);
        }

        assertThat(recitals)
                .allSatisfy(checker -> assertThat(checker.intact()).isPositive().isEqualTo(checker.sent()));
        LeakPresenceDetector.check();
    }

    private static Endpoint endpoint(int call) {
        return new Endpoint(1, 1 + call / 4, new SubSlot(Rate.KBIT_16, 2 * (call % 4)));
    }

    private static long descriptors() {
        return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getOpenFileDescriptorCount();
    }
}
