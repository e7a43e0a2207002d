package org.traugw.gateway.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

class SampleBufferTest {
    private final Tally tally = new Tally();
    private final SampleBuffer buffer = new SampleBuffer(PlayoutLimits.DEFAULT, tally);
    private final short[] loud = new short[256];
    private final short[] window = new short[160];

    private void put(int number, int samples) {
        Arrays.fill(loud, (short) 8000);
        byte[] octets = new Rtp(false, 8, number, number * samples, 1, "00".repeat(samples)).bytes();
        RtpPacket packet = new RtpPacket();
        packet.wrap(octets, octets.length);
        buffer.put(packet, loud);
    }

    @ParameterizedTest
    @ValueSource(ints = {-500, 0, 500})
    void jitterAndDriftOverTenMinutesLeaveTheDelayBoundedAndFewGaps(int driftPpm) {
        SimulatedNetwork network = new SimulatedNetwork();
        network.toward(2, SimulatedNetwork.Path.bad(9, 0, 0.01, 30));
        network.listen(2, (data, length, from, now) -> put(ByteBuffer.wrap(data).getInt(), 80));
        int[] sent = {0};
        network.every(
                10L * (SimulatedNetwork.MILLI + driftPpm),
                () -> network.inject(ByteBuffer.allocate(4).putInt(sent[0]++).array(), 1, 2));
        network.every(20 * SimulatedNetwork.MILLI, () -> {
            buffer.take(window);
            assertThat(buffer.depthMillis()).isLessThan(100);
        });
        network.run(600_000);
        assertThat(tally.get(Event.FILL_SUBSTITUTED)).isLessThan(300);
        assertThat(tally.get(Event.BUFFER_RESTARTED)).isZero();
    }

    @Test
    void afterAStallTheDelayComesBack() {
        for (int tick = 0, sent = 0; tick < 300; tick++) {
            while (sent <= tick && (tick < 50 || tick > 57)) {
                put(sent++, 160);
            }
            buffer.take(window);
        }
        assertThat(buffer.depthMillis()).isLessThanOrEqualTo(40);
        assertThat(window).containsOnly(8000);
    }
}
