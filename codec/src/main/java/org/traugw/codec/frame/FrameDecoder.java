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
    private final ServiceChange change;
    private FrameType type = FrameType.UNDEFINED;
    private @Nullable Codec codec;
    private @Nullable Framing framing;

    /** The codec of the frame just before, if that was a {@link Integrity#NEW_SERVICE}. */
    private @Nullable Codec announced;

    public FrameDecoder(Rate rate, Direction direction) {
        this.direction = direction;
        framings = new Framings(rate, direction);
        change = new ServiceChange(rate, direction);
    }

    /**
     * Decodes a frame. One that has nothing usable, or no traffic at all, gives {@link FrameClass#NO_DATA}; so does a
     * damaged or uncheckable frame of another codec than the running one, which is no reason to change the
     * service; and so does the first uplink frame of a service that one wrong bit could have made, or of a change
     * between half-rate speech and data.
     */
    public Integrity decode(TrauFrame frame, TrafficFrame out) {
        type = FrameType.of(frame, direction);
        if (SyncPattern.framingErrors(frame) != 0) {
            return fail(Integrity.BAD_SYNC, out);
        }
        if (framing instanceof AmrFraming amr && type != amr.type() && amr.isMistyped(frame)) {
            type = amr.type();
            return fail(Integrity.BAD_CRC, out);
        }
        if (type == FrameType.UNDEFINED) {
            return fail(Integrity.BAD_CONTROL, out);
        }
        Framing next = framings.of(type, codec);
        if (next == null) {
            forgetAnnounced();
            nothing(out);
            return Integrity.INTACT;
        }

        out.control().clear();
        Integrity integrity = next.decode(frame, type, out);
        // The rest is rare, and is kept apart so that this much can be inlined.
        return next == framing && out.codec() == codec && announced == null ? integrity : change(next, integrity, out);
    }

    private Integrity change(Framing next, Integrity integrity, TrafficFrame out) {
        if (framing != null && codec != null && out.codec() != codec) {
            if (integrity != Integrity.INTACT) {
                next.interrupt();
                return fail(integrity, out);
            }
            framing.interrupt();
            if (out.codec() != announced && change.needsRepeating(codec, type)) {
                forgetAnnounced();
                announced = out.codec();
                nothing(out);
                return Integrity.NEW_SERVICE;
            }
        }
        if (out.codec() == announced) {
            announced = null;
        }
        forgetAnnounced();
        framing = next;
        codec = out.codec();
        return integrity;
    }

    /** Stands in for a frame that did not arrive. */
    public void miss(TrafficFrame out) {
        if (framing != null) {
            framing.interrupt();
        }
        forgetAnnounced();
        nothing(out);
    }

    /** Forgets the running codec, as when the channel is released. */
    public void reset() {
        if (framing != null) {
            framing.interrupt();
        }
        forgetAnnounced();
        framing = null;
        codec = null;
    }

    /** Starts again as if a codec were running. That tells whose the idle speech frames are, which do not say. */
    public void reset(Codec running) {
        reset();
        framing = framings.of(running);
        codec = framing == null ? null : running;
    }

    /** Returns the type of the frame last decoded. */
    public FrameType type() {
        return type;
    }

    /** Returns the running codec, or null until a frame has told it. */
    public @Nullable Codec codec() {
        return codec;
    }

    /** An AMR frame that was not followed up must not lend its mode to a later one. */
    private void forgetAnnounced() {
        Framing dropped = announced == null ? null : framings.of(announced);
        if (dropped != null) {
            dropped.interrupt();
        }
        announced = null;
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
