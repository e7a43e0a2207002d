package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.FreePorts;

/** RAD's port convention. */
class LabelsTest {
    private static final String FIRST =
            "  - {line: 1, type: satop, timeslots: [2], listen: 127.0.0.1:2142, peer: 127.0.0.1:3142, peer-label: 1}\n";
    private static final String SECOND = """
              - {line: 2, type: cesopsn, timeslots: [2], listen: 127.0.0.1:2142, peer: 127.0.0.1:3142,
                 peer-label: 2, label: 50000}
            """;

    private static byte[] packet(int sequence, int payload) {
        return ByteBuffer.allocate(4 + payload).putInt(sequence).array();
    }

    @Test
    void linesShareAPortThatStaysOpenWhileAnyNeedsIt() throws IOException {
        try (Rig rig = new Rig("tunnels:\n" + FIRST)) {
            List<String> answers = new ArrayList<>();
            rig.network.listen(3142, (data, length, from, now) -> answers.add(from.getPort() + ":" + length));

            exchange(rig, 0);
            rig.gateway.apply(ConfigFile.parse("tunnels:\n" + FIRST + SECOND));
            exchange(rig, 1);
            rig.gateway.apply(ConfigFile.parse("tunnels:\n" + SECOND));
            exchange(rig, 2);

            assertThat(answers).containsExactly("49153:260", "49153:260", "50000:68", "50000:68");
            assertThat(rig.metric("pseudowire_dropped_packets_total", "unknown_source"))
                    .isEqualTo(2);
            assertThat(rig.network.boundPorts()).isEqualTo(3);
        }
    }

    private static void exchange(Rig rig, int sequence) {
        rig.network.inject(packet(sequence, 256), 49153, 2142);
        rig.network.inject(packet(sequence, 64), 49154, 2142);
        rig.network.run(1);
    }

    @Test
    void aWrongLabelIsNamed() {
        try (Rig rig = new Rig("tunnels:\n" + FIRST)) {
            rig.network.every(10 * SimulatedNetwork.MILLI, () -> rig.network.inject(packet(0, 256), 49160, 2142));
            for (int second = 0; second < 5; second++) {
                rig.network.run(1000);
                rig.keepHouse();
            }

            assertThat(rig.gateway.diagnosis().problems())
                    .map(Status.Problem::text)
                    .singleElement()
                    .asString()
                    .endsWith("instead of 127.0.0.1:49153; if that is the peer, set peer-label to 49160");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            peer-label: 2 | peer-label: 49153                    | tunnels[1].peer-label: is already used
            label: 50000  | label: 1                             | tunnels[1].label: an earlier entry already sends
            label: 50000  | label: 0                             | tunnels[1].label
            label: 50000  | any-source-port: true                | tunnels[1].any-source-port: cannot go with
            peer-label: 2 | dscp: 0                              | tunnels[1].label: needs
            cesopsn       | clearmode                            | label: does not apply to clearmode
            peer-label: 2, label: 50000 | dscp: 0                | tunnels[1].listen: 127.0.0.1:2142 is already used
            """)
    void whatCouldNotBeToldApartIsRefused(String right, String wrong, String message) {
        assertThatThrownBy(() -> ConfigFile.parse("tunnels:\n" + FIRST + SECOND.replace(right, wrong)))
                .hasMessageContaining(message);
    }

    /** Two boxes have the same label, and one has a second line. The lines are on different loops. */
    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.4", "0.0.0.0"})
    void onRealSocketsEachLineIsAnsweredFromItsLabel(String listen) throws IOException {
        int port = FreePorts.block(8);
        List<String> boxes = List.of("127.0.0.2", "127.0.0.3", "127.0.0.2");
        StringBuilder yaml = new StringBuilder("http: {listen: '127.0.0.1:" + port + "'}\nthreads: 2\ntunnels:\n");
        for (int line = 0; line < 3; line++) {
            yaml.append("  - {line: %d, type: satop, timeslots: [2], listen: '%s:%d', peer: '%s:%d',"
                            .formatted(line, listen, port + 1, boxes.get(line), port + 2))
                    .append(" peer-label: %d, label: %d}\n".formatted(port + 3 + line / 2, port + 5 + line / 2));
        }
        try (DatagramSocket firstBox = socket(boxes.get(0), port + 2);
                DatagramSocket secondBox = socket(boxes.get(1), port + 2)) {
            Server server = Server.start(ConfigFile.parse(yaml.toString()));
            try (server) {
                InetSocketAddress gateway = new InetSocketAddress("127.0.0.4", port + 1);
                for (int line = 0; line < 3; line++) {
                    try (DatagramSocket out = socket(boxes.get(line), port + 3 + line / 2)) {
                        int size = 64 * (line + 1);
                        InetSocketAddress label = new InetSocketAddress("127.0.0.4", port + 5 + line / 2);
                        for (int sequence = 0; sequence < 5; sequence++) {
                            out.send(new DatagramPacket(packet(sequence, size), 4 + size, gateway));
                            DatagramPacket answer = receive(line == 1 ? secondBox : firstBox, label);
                            assertThat(answer.getLength()).isEqualTo(4 + size);
                        }
                    }
                }
            }
        }
    }

    private static DatagramSocket socket(String host, int port) throws IOException {
        DatagramSocket socket = new DatagramSocket(new InetSocketAddress(host, port));
        socket.setSoTimeout(10_000);
        return socket;
    }

    /** The box's other line goes on sending by the local clock. */
    private static DatagramPacket receive(DatagramSocket socket, InetSocketAddress from) throws IOException {
        for (int i = 0; i < 50_000; i++) {
            DatagramPacket packet = new DatagramPacket(new byte[300], 300);
            socket.receive(packet);
            if (packet.getSocketAddress().equals(from)) {
                return packet;
            }
        }
        throw new AssertionError("nothing comes from " + from);
    }
}
