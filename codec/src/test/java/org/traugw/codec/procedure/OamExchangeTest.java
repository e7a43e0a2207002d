package org.traugw.codec.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.traugw.codec.BitStrings.noise;
import static org.traugw.codec.BitStrings.octets;
import static org.traugw.codec.Direction.DOWNLINK;
import static org.traugw.codec.Direction.UPLINK;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.frame.TrauFrame;

/** GSM 08.60 4.10.2. */
class OamExchangeTest {
    private final OamExchange exchange = new OamExchange(Rate.KBIT_16);
    private final TrauFrame frame = new TrauFrame(Rate.KBIT_16);
    private final byte[] data = octets(noise(new Random(410), 264));

    private List<Integer> sentDuring(int frames) {
        return IntStream.range(0, frames)
                .filter(i -> exchange.downlink(frame))
                .boxed()
                .toList();
    }

    private boolean receive(byte[] octets) {
        OamFrame.encode(octets, UPLINK, frame);
        return exchange.uplink(frame);
    }

    @Test
    void repeatsAFrameEvery64UntilTheIdenticalOneComesBack() {
        assertThat(sentDuring(100)).isEmpty();
        exchange.send(data);
        assertThat(sentDuring(130)).containsExactly(0, 64, 128);
        assertThat(FrameType.of(frame, DOWNLINK)).isEqualTo(FrameType.OAM);
        assertThat(OamFrame.decode(frame)).isEqualTo(data);

        assertThat(receive(data)).isTrue();
        assertThat(exchange.isSending()).isFalse();
        assertThat(exchange.received()).isNull();
        assertThat(sentDuring(200)).isEmpty();
    }

    @Test
    void reportsAnyOtherFrameAndGoesOnSending() {
        exchange.send(data);
        data[32] ^= 1;
        assertThat(receive(data)).isFalse();
        assertThat(exchange.received()).isEqualTo(data);
        assertThat(sentDuring(1)).containsExactly(0);
    }

    @Test
    void aNewMessageReplacesTheOldButKeepsThePeriod() {
        exchange.send(new byte[33]);
        assertThat(sentDuring(10)).containsExactly(0);
        exchange.send(data);
        assertThat(exchange.pending()).isEqualTo(data);
        assertThat(sentDuring(60)).containsExactly(54);
    }

    @Test
    void refusesAnyLengthBut33Octets() {
        assertThatIllegalArgumentException().isThrownBy(() -> exchange.send(new byte[34]));
    }
}
