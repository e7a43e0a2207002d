package org.traugw.gateway.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.traugw.gateway.testing.SimulatedNetwork.MILLI;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

class RtcpTest {
    private final SimulatedNetwork network = new SimulatedNetwork();
    private final Tally tally = new Tally();
    private final List<byte[]> reports = network.listen(5003);
    private final RtpSession session = new RtpSession(network, FreePorts.at(5000), 0, tally, packet -> true);

    RtcpTest() throws IOException {
        session.openRtcp();
        session.setPeer(FreePorts.at(5002));
    }

    private ByteBuffer nextReport() {
        reports.clear();
        while (reports.isEmpty()) {
            session.tick(network.now());
            network.run(1);
        }
        return ByteBuffer.wrap(reports.get(0));
    }

    @Test
    void aReceiverReportTellsLossHighestSequenceAndJitter() {
        for (int number = 0; number <= 200; number++) {
            if (number % 4 != 1) {
                network.inject(Rtp.frame(3, number, "00").bytes(), 5002, 5000);
            }
            network.run(number % 2 == 0 ? 30 : 10);
        }

        ByteBuffer report = nextReport();

        assertThat(report.getInt(0)).isEqualTo(0x81c90007);
        assertThat(report.getInt(8)).isEqualTo(0x5eed);
        assertThat(report.getInt(12)).isEqualTo(((256 * 50 / 201) << 24) | 50);
        assertThat(report.getInt(16)).isEqualTo(0xfff0 + 200);
        // Two of every three steps are off by 10 ms, or 80 units.
        assertThat(report.getInt(20)).isCloseTo(53, within(5));
        assertThat(report.getShort(32)).as("SDES").isEqualTo((short) 0x81ca);
    }

    @Test
    void thePeersReportGivesTheRoundTripAndItsLoss() {
        for (int number = 0; number < 10; number++) {
            session.send(3, false, 160L * number, 33);
        }
        ByteBuffer sender = nextReport();
        assertThat(sender.getInt(0)).isEqualTo(0x80c80006);
        assertThat(List.of(sender.getInt(20), sender.getInt(24))).containsExactly(10, 330);

        network.run(1079);
        ByteBuffer answer = ByteBuffer.allocate(32).putInt(0x81c90007).putInt(7).putInt(sender.getInt(4));
        answer.putInt(3).putInt(0).putInt(40).putInt(sender.getInt(10)).putInt(65536);
        network.inject(answer.array(), 5003, 5001);
        network.run(0);

        assertThat(session.rtcp().roundTripNanos()).isCloseTo(80 * MILLI, within(MILLI / 10));
        assertThat(session.rtcp().remoteLost()).isEqualTo(3);
        assertThat(session.rtcp().remoteJitterNanos()).isEqualTo(5 * MILLI);
    }

    @Test
    void closingSaysGoodbyeAndFreesBothPorts() {
        session.send(3, false, 0, 33);

        session.close();
        network.run(0);

        assertThat(HexFormat.of().formatHex(reports.get(0))).matches(".*81cb0001.{8}");
        assertThat(network.boundPorts()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"80c8", "80c80006deadbeef", "9fc90001deadbeef", "80c90001deadbeef00", "40c90001deadbeef"})
    void aMalformedReportIsCounted(String hex) {
        network.inject(HexFormat.of().parseHex(hex), 5003, 5001);
        network.run(0);

        assertThat(tally.get(Event.RTP_MALFORMED)).isOne();
    }
}
