package org.traugw.gateway.media.rtp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RtpPacket;

/**
 * Hands a sample of the packets that a call cannot use from its loop to one reader. The loop copies a payload only when the
 * reader has taken the last, so a stream of them costs it next to nothing.
 */
public final class RefusedPacket {
    /** A payload, which is cut short if {@code length} is greater. */
    @SuppressWarnings("ArrayRecordComponent") // a copy, which is only read
    public record Sample(int payloadType, int length, byte[] payload) {}

    private static final int NONE = -1;

    /** Enough for 100 ms of any codec but G.711, whose type is known by its number. */
    private static final int KEPT = 176;

    private final byte[] payload = new byte[KEPT];
    private int sampleType;
    private int sampleLength;
    private volatile boolean full;
    private volatile int lastType = NONE;

    void offer(RtpPacket packet) {
        if (lastType != packet.payloadType()) {
            lastType = packet.payloadType();
        }
        if (!full) {
            sampleType = packet.payloadType();
            sampleLength = packet.length();
            System.arraycopy(packet.data(), packet.offset(), payload, 0, Math.min(sampleLength, KEPT));
            full = true;
        }
    }

    /** Returns the first packet since this was last called, if there was one. */
    public @Nullable Sample take() {
        if (!full) {
            return null;
        }
        Sample sample = new Sample(sampleType, sampleLength, Arrays.copyOf(payload, Math.min(sampleLength, KEPT)));
        full = false;
        return sample;
    }

    /** Returns the type of the last packet, if there was one. */
    public @Nullable Integer payloadType() {
        int type = lastType;
        return type == NONE ? null : type;
    }
}
