package org.traugw.gateway.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.wire.RtpPacket;

class TelephoneEventsTest {
    private final TelephoneEvents events = new TelephoneEvents();
    private final List<Short> heard = new ArrayList<>();

    private static String update(int key, int duration) {
        return "%02x0a%04x".formatted(key, duration);
    }

    private static String end(int key, int duration) {
        return "%02x8a%04x".formatted(key, duration);
    }

    /** Delivers a packet, with a timestamp that soon wraps, and plays the next 20 ms. */
    private void send(boolean marker, int time, String payload) {
        byte[] bytes = new Rtp(marker, 101, 0, Integer.MAX_VALUE - 500 + time, 1, payload).bytes();
        RtpPacket packet = new RtpPacket();
        assertThat(packet.wrap(bytes, bytes.length) && events.put(packet)).isTrue();
        play(160);
    }

    private void play(int samples) {
        short[] pcm = new short[samples];
        events.play(pcm);
        for (short sample : pcm) {
            heard.add(sample);
        }
    }

    /** Returns the length of each tone in milliseconds. */
    private List<Integer> tones() {
        play(200_000);
        List<Integer> tones = new ArrayList<>();
        int first = -1;
        int last = 0;
        for (int i = 0; i < heard.size(); i++) {
            if (heard.get(i) != 0) {
                first = first < 0 ? i : first;
                last = i;
            } else if (first >= 0 && i - last > 80) {
                tones.add((last - first + 4) / 8);
                first = -1;
            }
        }
        return tones;
    }

    /** Sends a press of 200 ms, whose timestamp rises by a step in each update and by another in each repeated end. */
    private void press(int updateStep, int endStep) {
        for (int i = 0; i < 9; i++) {
            send(i == 0, i * updateStep, update(5, 160 * (i + 1)));
        }
        for (int i = 0; i < 3; i++) {
            send(false, 9 * updateStep + i * endStep, end(5, 1600));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 160", "160, 0", "160, 160"})
    void aPressIsOneToneHoweverItIsStamped(int updateStep, int endStep) {
        press(updateStep, endStep);

        assertThat(tones()).containsExactly(200);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 160", "160, 160"})
    void aSecondPressSoundsThoughItsFirstPacketIsLost(int updateStep, int endStep) {
        press(updateStep, endStep);
        send(false, 2080, update(5, 320));
        send(false, 2080, end(5, 800));

        assertThat(tones()).containsExactly(200, 100);
    }

    @Test
    void soDoesOneAfterAPressWhoseEndIsLost() {
        send(true, 0, update(5, 800));
        send(false, 1600, end(5, 640));

        assertThat(tones()).containsExactly(100, 80);
    }

    @Test
    void reportsThatEachCoverOnlyTheirOwnPacketAddUp() {
        for (int i = 0; i < 4; i++) {
            send(i == 0, 400 * i, update(5, 400));
        }
        send(false, 1600, end(5, 160));

        assertThat(tones()).containsExactly(220);
    }

    @ParameterizedTest
    @ValueSource(ints = {0xffff, 65_000})
    void theSegmentsOfALongPressAreJoined(int lastHeard) {
        send(true, 0, update(5, 160));
        send(false, 0, update(5, lastHeard));
        send(false, 0xffff, update(5, 160));
        send(false, 0, update(5, lastHeard));
        send(false, 0xffff, update(5, 0xffff));
        send(false, 2 * 0xffff, end(5, 4930));
        send(false, 2 * 0xffff, end(5, 4930));

        assertThat(tones()).containsExactly(17_000);
    }

    @Test
    void eachEventOfAPacketSoundsOnceThoughThePacketIsRepeated() {
        for (int i = 0; i < 3; i++) {
            send(true, 0, end(1, 800) + end(16, 400) + end(2, 16_000) + end(2, 640) + "00000000");
        }

        assertThat(tones()).containsExactly(100, 2000, 80);
    }

    @Test
    void aPacketMayEndOneSegmentAndBeginTheNext() {
        send(true, 0, update(5, 160));
        send(true, 0, update(5, 0xffff) + end(5, 6465) + update(6, 160));
        send(false, 72_000, end(6, 800));

        assertThat(tones()).containsExactly(9000, 100);
    }
}
