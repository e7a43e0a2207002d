package org.traugw.gateway.media.rtp;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.Octets;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Plays the DTMF events of RFC 4733 as tones, in place of the audio, in their order and each for its duration (2.5.2.2).
 * A packet holds one report or several (2.5.1.5):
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

    private static final int REPORT_OCTETS = 4;

    /** The longest duration that a report can give. A longer event goes on in a new segment (2.5.1.3). */
    private static final int SEGMENT = 0xffff;

    /** One press of a key. Its times are in samples, and an offset counts from its start. */
    private static final class Tone {
        final int key;
        final int start;
        final int firstDuration;
        double amplitude;
        int duration;
        boolean ended;

        /** The offset of its last report. */
        int lastOffset;

        int played;

        /** How much of the pause after it has been played. */
        int paused;

        Tone(int key, int start, int firstDuration) {
            this.key = key;
            this.start = start;
            this.firstDuration = firstDuration;
        }

        /**
         * Tells whether an unmarked report of this key, with a later timestamp, is still about this press. Some senders and
         * relays raise the timestamp in every packet.
         */
        boolean continuesWith(int offset, int reported, boolean end) {
            if (ended) {
                boolean repeatsEnd = end && reported == duration && offset - lastOffset < duration;
                return offset < duration || repeatsEnd;
            }
            return isSegment(offset) || offset - SHORTEST < Math.max(duration, reported);
        }

        /** The reports that close the segment before may have been lost (2.5.2.3). */
        private boolean isSegment(int offset) {
            return offset % SEGMENT == 0 && offset - SEGMENT <= duration;
        }

        void update(int offset, int reported, boolean end) {
            if (offset == 0 || !ended) {
                // A duration that grows counts from the start of the press, whatever the timestamp says.
                boolean piece = isSegment(offset) || (offset >= duration && reported <= firstDuration);
                duration = Math.max(duration, piece ? offset + reported : reported);
            }
            lastOffset = offset;
            ended |= end;
        }
    }

    private final Deque<Tone> waiting = new ArrayDeque<>();
    private @Nullable Tone latest;
    private int ssrc;

    /** Takes a packet, and returns false if it is malformed. Events other than DTMF are ignored. */
    public boolean put(RtpPacket packet) {
        byte[] data = packet.data();
        int last = packet.offset() + (packet.length() / REPORT_OCTETS - 1) * REPORT_OCTETS;
        int end = packet.timestamp();
        for (int at = packet.offset(); at <= last; at += REPORT_OCTETS) {
            end += Octets.get16(data, at + 2);
        }
        // Each event of a packet starts where the one before it ends (2.5.2.4).
        int start = packet.timestamp();
        for (int at = packet.offset(); at <= last; at += REPORT_OCTETS) {
            int event = data[at] & 0xff;
            int duration = Octets.get16(data, at + 2);
            boolean padding = at > packet.offset() && duration == 0;
            if (event < KEYS.length && !padding && !isPast(packet, start, end)) {
                // The marker says that some event of the packet begins, which is true of the last if of any.
                take(packet, KEYS[event], start, duration, data[at + 1], packet.marker() && at == last);
            }
            start += duration;
        }
        return packet.length() >= REPORT_OCTETS;
    }

    /** Tells whether a report is older than the latest press. A packet from over a second before is of a new numbering. */
    private boolean isPast(RtpPacket packet, int start, int packetEnd) {
        return latest != null
                && packet.ssrc() == ssrc
                && start - latest.start < 0
                && packetEnd - latest.start > -RtpSession.CLOCK_RATE;
    }

    private void take(RtpPacket packet, int key, int start, int duration, byte flags, boolean marked) {
        boolean end = flags < 0;
        Tone tone = packet.ssrc() == ssrc ? latest : null;
        int offset = tone == null ? 0 : start - tone.start;
        if (tone == null
                || offset < 0
                || (offset > 0 && (marked || key != tone.key || !tone.continuesWith(offset, duration, end)))) {
            waiting.forEach(earlier -> earlier.ended = true);
            tone = new Tone(key, start, duration);
            latest = tone;
            ssrc = packet.ssrc();
            if (waiting.size() < MAX_WAITING) {
                waiting.add(tone);
            }
        }
        tone.amplitude = FULL_LEVEL * Math.pow(10, -(flags & 63) / 20.0);
        tone.update(start - tone.start, duration, end);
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

    /** Tells whether a tone, or the silence after one, is still to be played. */
    public boolean isPlaying() {
        return !waiting.isEmpty();
    }
}
