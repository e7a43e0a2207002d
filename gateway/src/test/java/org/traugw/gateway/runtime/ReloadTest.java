package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.traugw.codec.Codec;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.runtime.history.RecordLog;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Logged;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.GatewayMetrics;

class ReloadTest {
    private static final String OCTOI =
            "  - {line: %d, type: octoi, account: a%<d, timeslots: [1], listen: 127.0.0.1:10013}\n";
    private static final String BASE = Rig.call("") + Rig.CLEARMODE;

    private final Rig rig = new Rig(BASE);
    private final ScriptedBts bts = new ScriptedBts(rig.network);
    private final List<byte[]> mgw = rig.network.listen(Rig.MGW);

    @AfterEach
    void close() {
        rig.close();
    }

    private void reload(String yaml) throws IOException {
        bts.send(Frames.speech(Codec.FR, 0, 5));
        rig.gateway.apply(ConfigFile.parse(yaml));
    }

    private void assertTheCallWasNotDisturbed() {
        bts.send(Frames.speech(Codec.FR, 0, 5));
        assertThat(mgw).hasSameSizeAs(bts.downlink()).hasSameSizeAs(bts.packets());
        assertThat(mgw.stream().map(packet -> Rtp.parse(packet).ssrc()).distinct())
                .hasSize(1);
    }

    @Test
    void linesComeAndGoBesideOneThatStays() throws IOException {
        int ports = rig.network.boundPorts();

        reload(BASE + OCTOI.formatted(2) + OCTOI.formatted(3));
        assertThat(rig.gateway.lines()).map(Status.LineState::line).containsExactly(1, 2, 3);
        reload(BASE + OCTOI.formatted(3));
        assertThat(rig.network.boundPorts()).isEqualTo(ports + 1);
        reload(BASE);

        assertThat(rig.network.boundPorts()).isEqualTo(ports);
        assertThat(rig.metrics.scrape()).doesNotContain("line=\"2\"", "line=\"3\"");
        assertTheCallWasNotDisturbed();
    }

    @Test
    void aPortInUseLeavesEverythingAsItWas() {
        rig.network.listen(4100);

        assertThatThrownBy(() -> reload(BASE.replace("4000", "4100"))).hasMessageContaining("127.0.0.1:4100");

        assertTheCallWasNotDisturbed();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void soDoesAnotherHostOnWhichOurPortIsTaken() throws IOException {
        int port = FreePorts.block(8);
        String yaml = BASE.replace(":4000", ":" + port)
                .replace(":4002", ":" + (port + 2))
                .replace(":5000", ":" + (port + 4))
                .replace(":5002", ":" + (port + 6));
        Config config = ConfigFile.parse(yaml);
        try (DatagramSocket other = new DatagramSocket(new InetSocketAddress("127.0.0.2", port));
                Transport transport = new Transport("media", 1);
                GatewayMetrics metrics = new GatewayMetrics();
                Gateway gateway = new Gateway(config, transport.loops(), metrics)) {
            gateway.apply(config);
            String id = gateway.calls().status().get(0).id();
            String taken = "127.0.0.2:" + other.getLocalPort();

            assertThatThrownBy(() -> gateway.apply(ConfigFile.parse(yaml.replace("127.0.0.1:" + port, taken))))
                    .hasMessageContaining(taken);
            assertThat(gateway.calls().status()).map(Status.CallState::id).containsExactly(id);
        }
    }

    @Test
    void aChangedCallIsSetUpAnewAndTheOldOneLeavesARecord() throws IOException {
        List<byte[]> moved = rig.network.listen(5004);
        Logged records = new Logged(RecordLog.class);
        try (records) {
            reload(BASE.replace("5002", "5004"));
        }
        bts.send(Frames.speech(Codec.FR, 0, 3));

        assertThat(List.of(mgw.size(), moved.size())).containsExactly(5, 3);
        assertThat(records.events())
                .singleElement()
                .satisfies(record -> assertThat(record.getKeyValuePairs())
                        .map(pair -> pair.key + "=" + pair.value)
                        .contains(
                                "reason=reconfigured",
                                "endpoint=ds/e1-1/s-2/su16-0",
                                "packets_sent=5",
                                "radio_good=5"));
    }
}
