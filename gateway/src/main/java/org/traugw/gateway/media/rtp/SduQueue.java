package org.traugw.gateway.media.rtp;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.traugw.codec.payload.RlpSdus;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Holds SDUs of RLP frames until a channel is free. They keep no time, so they wait only for those that they have
 * overtaken. RLP repeats what is lost but gives up on what is slow, so a backlog is dropped.
 */
public final class SduQueue {
    /** More than four channels send in the longest wait. A power of two. */
    private static final int CAPACITY = 128;

    private static final int MISSING = -1;

    /** An SDU may wait so many periods of 20 ms longer for a channel than for another SDU. */
    private static final int BACKLOG = 5;

    /** After so many packets in a row that were late or duplicates, it is the sender that has started over. */
    private static final int USELESS_FOR_RESTART = 10;

    private final long patience;
    private final long longest;
    private final byte[][] sdus = new byte[CAPACITY][RlpSdus.MAX_OCTETS];
    private final int[] lengths = new int[CAPACITY];
    private final long[] arrivals = new long[CAPACITY];

    // The sequence number whose turn it is, and how many places from there on are in use.
    private int next;
    private int span;

    private Tally tally;
    private boolean started;
    private int ssrc;
    private int useless;

    /** Takes how long a missing SDU is waited for, in periods of 20 ms. */
    public SduQueue(int periods, Tally tally) {
        patience = TimeUnit.MILLISECONDS.toNanos(20L * periods);
        longest = TimeUnit.MILLISECONDS.toNanos(20L * (periods + BACKLOG));
        this.tally = tally;
        Arrays.fill(lengths, MISSING);
    }

    /** Counts into another tally from now on. */
    public void setTally(Tally tally) {
        this.tally = tally;
    }

    /** Takes a packet's SDU. */
    public void put(RtpPacket packet, byte[] sdu, int length, long now) {
        int ahead = ahead(packet);
        if (!started || packet.ssrc() != ssrc || Math.abs(ahead) >= CAPACITY || useless == USELESS_FOR_RESTART) {
            restart(packet);
        } else if (ahead < 0 || lengths[index(next + ahead)] != MISSING) {
            useless++;
            tally.count(ahead < 0 ? Event.DOWNLINK_LATE : Event.DOWNLINK_DUPLICATE);
            return;
        }
        useless = 0;
        System.arraycopy(sdu, 0, sdus[index(packet.sequence())], 0, length);
        enter(packet, length, now);
    }

    /** Takes note of a packet without an SDU, so that it is not waited for. */
    public void pass(RtpPacket packet, long now) {
        boolean inReach = started && packet.ssrc() == ssrc && ahead(packet) >= 0 && ahead(packet) < CAPACITY;
        if (inReach && lengths[index(packet.sequence())] == MISSING) {
            enter(packet, 0, now);
        }
    }

    private void enter(RtpPacket packet, int length, long now) {
        lengths[index(packet.sequence())] = length;
        arrivals[index(packet.sequence())] = now;
        span = Math.max(span, ahead(packet) + 1);
    }

    private void restart(RtpPacket packet) {
        if (started) {
            tally.count(Event.BUFFER_RESTARTED);
        }
        clear();
        started = true;
        ssrc = packet.ssrc();
        next = packet.sequence();
    }

    /** Gives the next SDU and returns its length, or 0 if there is none yet. */
    public int take(byte[] out, long now) {
        while (span > 0) {
            int gap = 0;
            while (lengths[index(next + gap)] == MISSING) {
                gap++;
            }
            int slot = index(next + gap);
            if (gap > 0 && now - arrivals[slot] < patience) {
                return 0;
            }
            int length = lengths[slot];
            lengths[slot] = MISSING;
            next += gap + 1;
            span -= gap + 1;
            if (length > 0 && now - arrivals[slot] <= longest) {
                System.arraycopy(sdus[slot], 0, out, 0, length);
                return length;
            } else if (length > 0) {
                tally.count(Event.DOWNLINK_SLIP);
            }
        }
        return 0;
    }

    /** Drops all that is waiting. */
    public void clear() {
        for (int slot = 0; slot < CAPACITY; slot++) {
            tally.add(Event.DOWNLINK_SLIP, lengths[slot] > 0 ? 1 : 0);
            lengths[slot] = MISSING;
        }
        span = 0;
        started = false;
    }

    /** Returns how many places are in use. */
    public int depth() {
        return span;
    }

    private int ahead(RtpPacket packet) {
        return (short) (packet.sequence() - next);
    }

    private static int index(int sequence) {
        return sequence & (CAPACITY - 1);
    }
}
