package org.traugw.gateway.media.rtp;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.Octets;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Plays the DTMF events of RFC 4733 as tones, in place of the audio, in their order and each for its duration (2.5.2.2).
 *
 * <pre>
 * | event:8 | end:1 | 0 | volume:6 | duration:16 |
 * </pre>
 */
public final class TelephoneEvents {
    /** The events 0 to 15, by their place on the keypad. */
    private static final int[] KEYS = {13, 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 14, 3, 7, 11, 15};

    private static final int[] ROW_HERTZ = {697, 770, 852, 941};
    private static final int[] COLUMN_HERTZ = {1209, 1336, 1477, 1633};

    /** The amplitude of each of two tones that make 0 dBm0 together. */
    private static final double FULL_LEVEL = 16141;

    /** In samples. A tone whose updates stop goes on for three of their usual intervals. */
    private static final int OVERRUN = 1200;

    /** A receiver needs 40 ms of a tone, and as much of a pause after it. */
    private static final int SHORTEST = 320;

    private static final int MAX_WAITING = 16;

    private static final class Tone {
        int key;
        double amplitude;
        int duration;
        boolean ended;
        int played;

        /** How much of the pause after it has been played. */
        int paused;
    }

    private final Deque<Tone> waiting = new ArrayDeque<>();
    private @Nullable Tone latest;
    private int timestamp;
    private int ssrc;

    /** Takes a packet, and returns false if it is malformed. Events other than DTMF are ignored. */
    public boolean put(RtpPacket packet) {
        if (packet.length() < 4) {
            return false;
        }
        int event = packet.data()[packet.offset()] & 0xff;
        int flags = packet.data()[packet.offset() + 1];
        int ahead = packet.timestamp() - timestamp;
        boolean sameSource = latest != null && packet.ssrc() == ssrc;
        if (event >= KEYS.length || (sameSource && ahead < 0 && ahead > -RtpSession.CLOCK_RATE)) {
            return true;
        }
        if (latest == null || !sameSource || ahead != 0) {
            waiting.forEach(earlier -> earlier.ended = true);
            latest = new Tone();
            latest.key = KEYS[event];
            timestamp = packet.timestamp();
            ssrc = packet.ssrc();
            if (waiting.size() < MAX_WAITING) {
                waiting.add(latest);
            }
        }
        latest.amplitude = FULL_LEVEL * Math.pow(10, -(flags & 63) / 20.0);
        latest.duration = Math.max(latest.duration, Octets.get16(packet.data(), packet.offset() + 2));
        latest.ended |= flags < 0;
        return true;
    }

    /** Overwrites as much of the next samples as there are tones for. */
    public void play(short[] pcm) {
        for (int i = 0; i < pcm.length && !waiting.isEmpty(); i++) {
            Tone tone = waiting.element();
            if (tone.paused == 0 && tone.played < Math.max(SHORTEST, tone.duration + (tone.ended ? 0 : OVERRUN))) {
                double turn = 2 * Math.PI * tone.played++ / RtpSession.CLOCK_RATE;
                double sum = Math.sin(turn * ROW_HERTZ[tone.key / 4]) + Math.sin(turn * COLUMN_HERTZ[tone.key % 4]);
                pcm[i] = (short) (tone.amplitude * sum);
            } else {
                pcm[i] = 0;
                if (++tone.paused == SHORTEST) {
                    waiting.remove();
                }
            }
        }
    }
}
