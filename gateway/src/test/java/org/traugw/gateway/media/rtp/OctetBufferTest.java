package org.traugw.gateway.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Each packet is 20 ms of one letter. A tick shows its letter, {@code x} for a loss, or {@code .} for nothing. */
class OctetBufferTest implements OctetBuffer.Reader {
    private final Tally tally = new Tally();
    private final OctetBuffer buffer = new OctetBuffer(2, tally);
    private final List<Character> ticks = new ArrayList<>();
    private int ssrc;
    private int jump;

    @Override
    public void receive(byte[] octets, int offset, int count) {
        ticks.set(ticks.size() - 1, (char) octets[offset]);
    }

    @Override
    public void lose(int count) {
        ticks.set(ticks.size() - 1, 'x');
    }

    /** A letter is that packet's arrival, and a comma a tick. */
    private String play(String script) {
        for (int step : script.chars().toArray()) {
            if (step == ',') {
                ticks.add('.');
                buffer.take(this);
            } else {
                byte[] data = new Rtp(
                                false,
                                120,
                                step,
                                160 * (step - 'C') + jump,
                                ssrc,
                                "%02x".formatted(step).repeat(160))
                        .bytes();
                RtpPacket packet = new RtpPacket();
                packet.wrap(data, data.length);
                buffer.put(packet, data, packet.offset(), packet.length());
            }
        }
        return ticks.stream().map(Object::toString).reduce("", String::concat);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            in order           | A,B,C,D,,,       | xxABCD
            first overtaken    | BA,,C,D,,        | xABCD
            duplicated         | A,AB,B,C,A,      | xxABC
            lost               | A,B,,D,E,,,      | xxABxDE
            too late           | A,C,D,E,B,,      | xxAxCD
            stalled, then all  | A,B,,,,CDEF,,,,,,| xxAB...CDEF
            ended              | A,,,,,,,         | xxA..xx
            """)
    void nothingIsDroppedOrRepeatedToAdapt(String what, String script, String heard) {
        assertThat(play(script)).isEqualTo(heard);
        assertThat(tally.get(Event.DOWNLINK_SLIP)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "0, 99999", "0, -99999"})
    void aNewSourceOrTimeBaseJoinsOn(int newSsrc, int timestampJump) {
        play("A,B,");
        ssrc = newSsrc;
        jump = timestampJump;

        assertThat(play("C,D,,,")).isEqualTo("xxABCD");
    }

    @Test
    void aSenderThatStepsBackALittleIsFollowed() {
        assertThat(play("a,b,c,d,e,A,B,C,D,E,F,G,H,I,J,K,L,M,,,")).endsWith("KLM");
    }

    @Test
    void whatPiledUpBeforeTheChannelCameIsDropped() {
        play("ABCDEFGHIJ");
        buffer.catchUp();
        assertThat(play(",K,L,,")).isEqualTo("IJKL");
    }

    @Test
    void aSenderMoreThanASecondAheadStartsOver() {
        for (char packet = 'A'; packet < 'A' + 58; packet++) {
            play("" + packet);
        }

        assertThat(buffer.depth()).isLessThan(15);
        assertThat(tally.get(Event.DOWNLINK_SLIP)).isPositive();
    }
}
