package org.traugw.codec.frame;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/** Encodes the TRAU frames of one direction of one sub-slot, in their order. The first AMR frame has RIF = 0. */
public final class FrameEncoder {
    private final Rate rate;
    private final Framings framings;
    private @Nullable Framing last;

    public FrameEncoder(Rate rate, Direction direction) {
        this.rate = rate;
        framings = new Framings(rate, direction);
    }

    /** Tells whether a sub-slot of this rate has frames for a codec. */
    public boolean carries(Codec codec) {
        return framings.of(codec) != null;
    }

    /**
     * Encodes a frame with its control bits. An AMR frame that lacks a mode or a request repeats the last one. The bits
     * of a frame that has no content may be overwritten.
     *
     * @throws IllegalArgumentException if the sub-slot does not {@linkplain #carries carry} the codec
     */
    public void encode(TrafficFrame in, TrauFrame out) {
        Framing framing = framings.of(in.codec());
        if (framing == null) {
            throw new IllegalArgumentException(in.codec() + " has no frames at " + rate.kbits() + " kbit/s");
        }
        if (framing != last) {
            framing.interrupt();
            framings.sendNext(in.codec());
            last = framing;
        }
        framing.encode(in, out);
    }

    /** Returns the RIF that the next AMR frame will have, unless it changes the mode. */
    public boolean nextRif() {
        return framings.phase().isRequestDue();
    }

    /** Inverts the phase of AMR's RIF at the next chance (GSM 08.60 4.6.1.2.1). */
    public void invertPhase() {
        framings.phase().invert();
    }
}
