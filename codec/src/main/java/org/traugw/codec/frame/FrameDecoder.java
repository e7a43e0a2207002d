package org.traugw.codec.frame;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/** Decodes the TRAU frames of one direction of one sub-slot, in their order. The frame type tells the codec. */
public final class FrameDecoder {
    private final Direction direction;
    private final Framings framings;
    private FrameType type = FrameType.UNDEFINED;
    private @Nullable Codec codec;
    private @Nullable Framing framing;

    public FrameDecoder(Rate rate, Direction direction) {
        this.direction = direction;
        framings = new Framings(rate, direction);
    }

    /**
     * Decodes a frame. One that has nothing usable, or no traffic at all, gives {@link FrameClass#NO_DATA}; so does a
     * damaged or uncheckable frame of another codec than the running one, which is no reason to change the
     * service.
     */
    public Integrity decode(TrauFrame frame, TrafficFrame out) {
        type = FrameType.of(frame, direction);
        if (SyncPattern.framingErrors(frame) != 0) {
            return fail(Integrity.BAD_SYNC, out);
        }
        if (type != FrameType.AMR && framing instanceof AmrFraming amr && amr.isMistyped(frame)) {
            type = FrameType.AMR;
            return fail(Integrity.BAD_CRC, out);
        }
        if (type == FrameType.UNDEFINED) {
            return fail(Integrity.BAD_CONTROL, out);
        }
        Framing next = framings.of(type, codec);
        if (next == null) {
            nothing(out);
            return Integrity.INTACT;
        }

        out.control().clear();
        Integrity integrity = next.decode(frame, type, out);
        if (framing != null && framing != next) {
            if (integrity != Integrity.INTACT) {
                next.interrupt();
                return fail(integrity, out);
            }
            framing.interrupt();
        }
        framing = next;
        codec = out.codec();
        return integrity;
    }

    /** Stands in for a frame that did not arrive. */
    public void miss(TrafficFrame out) {
        if (framing != null) {
            framing.interrupt();
        }
        nothing(out);
    }

    /** Forgets the running codec, as when the channel is released. */
    public void reset() {
        if (framing != null) {
            framing.interrupt();
        }
        framing = null;
        codec = null;
    }

    /** Returns the type of the frame last decoded. */
    public FrameType type() {
        return type;
    }

    /** Returns the running codec, or null until a frame has told it. */
    public @Nullable Codec codec() {
        return codec;
    }

    private Integrity fail(Integrity integrity, TrafficFrame out) {
        miss(out);
        return integrity;
    }

    private void nothing(TrafficFrame out) {
        out.start(codec == null ? out.codec() : codec, FrameClass.NO_DATA);
        out.control().clear();
    }
}
