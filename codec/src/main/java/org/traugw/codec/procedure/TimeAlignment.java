package org.traugw.codec.procedure;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Rate;

/**
 * The TRAU's side of time and phase alignment (GSM 08.60 4.6.1, 4.9.1.2). Shifts count steps of 125 µs; a positive one
 * is a delay.
 *
 * <p>Two things go beyond the standard. Its wait of three frames after an adjustment is lengthened by the round trip,
 * since orders given before the BTS could see the adjustment are still under way. And a BTS whose order does not
 * change however often it is obeyed is no longer followed, since every long delay costs the phone a frame.
 */
public final class TimeAlignment {
    public enum State {
        INITIAL,
        STATIC,
        /** The BTS's order never changes, and is ignored until it does. */
        ABANDONED
    }

    private static final int FRAME = 160;
    private static final int STEP_250 = 2;
    private static final int STEP_500 = 4;

    /** An uplink phase change of more than 4 times 250 µs means a handover (4.6.1.2). */
    private static final int HANDOVER = 4 * STEP_250;

    private static final int STANDARD_WAIT = 3;

    /** Besides the round trip: the echoing frame, its T bits, the next frame, and a packet's filling each way. */
    private static final int FRAMING_DELAY = 5;

    /** An honest BTS never repeats a long order; it may repeat a short one until the frame has gone round once. */
    private static final int LONG_REPEATS = 3;

    private static final int SHORT_REPEATS = FRAME / STEP_250;

    /** After so many adjustments that do not settle, only the Static state's harmless steps are made. */
    private static final int INITIAL_ADJUSTMENTS = 6;

    private int wait;

    /** Null for all but HR at 8 kbit/s. */
    private final @Nullable CompoundRequests compound;

    private State state = State.INITIAL;
    private int hold;
    private int quietHold;
    private int smallAdjustments;
    private int adjustments;
    private int repeatedOrder;
    private int repeats;
    private int phaseHold;

    // What the next downlink frame does.
    private int shift;
    private int echo;
    private int echoExtension;
    private boolean inversion;
    private boolean inversionByBit;

    /** Takes the longest round trip to the BTS, in frames. */
    public TimeAlignment(int roundTripFrames) {
        this(roundTripFrames, null);
    }

    /** Makes the one for a service. HR at 8 kbit/s has no echo, no wait and no Initial state (TS 48.061 6.6.1.2.1). */
    public static TimeAlignment of(Codec codec, Rate rate, int roundTripFrames) {
        return new TimeAlignment(
                roundTripFrames, codec == Codec.HR && rate == Rate.KBIT_8 ? new CompoundRequests() : null);
    }

    private TimeAlignment(int roundTripFrames, @Nullable CompoundRequests compound) {
        this.compound = compound;
        setRoundTrip(roundTripFrames);
        restart();
    }

    /** Changes the longest round trip to the BTS, in frames, for the adjustments to come. */
    public void setRoundTrip(int frames) {
        wait = STANDARD_WAIT + FRAMING_DELAY + frames;
    }

    public State state() {
        return state;
    }

    /** Enters the Initial state, for one of the reasons in 4.6.1.1. */
    public void restart() {
        state = State.INITIAL;
        smallAdjustments = 0;
        adjustments = 0;
        repeats = 0;
        // A BTS that has not yet seen our frames says "no change", which is not to say that they are aligned.
        quietHold = wait;
    }

    /** Takes a change in the uplink's phase, and tells whether it was large enough for a handover. */
    public boolean uplinkMoved(int steps) {
        boolean handover = Math.abs(steps) > HANDOVER;
        if (handover) {
            restart();
        }
        return handover;
    }

    /** Takes every uplink frame of a speech service. Only in AMR can it order a phase alignment. */
    public void uplink(Control control, boolean amr) {
        hold = Math.max(0, hold - 1);
        quietHold = Math.max(0, quietHold - 1);
        phaseHold = Math.max(0, phaseHold - 1);
        if (!control.valid()) {
            return;
        }
        int code = control.timeAlignment();
        if (compound != null) {
            compound.take(order(code, 0));
            state = compound.isStuck() ? State.ABANDONED : State.STATIC;
            return;
        }
        boolean plain = code <= Control.LONGEST_DELAY;
        if (amr && phaseHold == 0 && (code == Control.PAC || (plain && control.phaseAlignment()))) {
            inversion = true;
            inversionByBit = plain;
            phaseHold = wait;
        }
        if (hold == 0) {
            int extension = plain ? control.timeAlignmentExtension() : 0;
            int order = order(code, extension);
            if (order == 0) {
                noChange();
            } else if (!isFutile(order)) {
                adjust(order, code, extension);
            }
        }
    }

    /** Returns the shift that a time alignment field and TAE stand for. Unused codes mean no change (4.9.1.2). */
    public static int order(int code, int extension) {
        if (code <= Control.LONGEST_DELAY) {
            int delay = STEP_500 * code + extension;
            return delay >= FRAME - STEP_250 ? delay - FRAME : delay;
        }
        return code == Control.DELAY_250 ? STEP_250 : code == Control.ADVANCE_250 ? -STEP_250 : 0;
    }

    private void noChange() {
        if (quietHold == 0) {
            quietHold = STANDARD_WAIT;
            repeats = 0;
            settle();
        }
    }

    private boolean isFutile(int order) {
        boolean isLong = order >= STEP_500;
        boolean same = isLong ? Math.abs(order - repeatedOrder) <= STEP_500 : order == repeatedOrder;
        if (repeats == 0 || !same) {
            repeatedOrder = order;
            repeats = 0;
            if (state == State.ABANDONED) {
                state = State.STATIC;
            }
        }
        // In the Static state a long order is served in short steps, and takes a few more of them to change.
        if (state == State.ABANDONED
                || repeats >= (!isLong ? SHORT_REPEATS : state == State.STATIC ? 2 * LONG_REPEATS : LONG_REPEATS)) {
            state = State.ABANDONED;
            return true;
        }
        repeats++;
        return false;
    }

    private void adjust(int order, int code, int extension) {
        shift = order;
        echo = code;
        echoExtension = extension;
        if (state == State.STATIC && order > STEP_250) {
            shift = STEP_250;
            echo = Control.DELAY_250;
            echoExtension = 0;
        } else if (state == State.INITIAL && order < 0) {
            // Frames are only delayed in this state (4.6.1.1).
            shift = code == Control.ADVANCE_250 ? FRAME - STEP_500 : FRAME + order;
            echo = Control.LONGEST_DELAY;
        }
        hold = wait;
        quietHold = wait;
        if (shift < STEP_500) {
            settle();
        } else {
            smallAdjustments = 0;
            if (++adjustments == INITIAL_ADJUSTMENTS) {
                state = State.STATIC;
            }
        }
    }

    private void settle() {
        if (state != State.INITIAL || ++smallAdjustments == 2) {
            state = State.STATIC;
        }
    }

    /** Tells whether the next {@link #downlink} frame is to invert the RIF phase. */
    public boolean invertsPhase() {
        return inversion;
    }

    /** Echoes the pending order into the next downlink frame, and returns the shift to make after that frame. */
    public int downlink(Control control) {
        int made = compound == null ? shift : compound.nextShift();
        boolean echoPac = inversion && !inversionByBit && made == 0;
        control.setTimeAlignment(echoPac ? Control.PAC : echo);
        control.setTimeAlignmentExtension(echoExtension);
        shift = 0;
        echo = Control.NO_CHANGE;
        echoExtension = 0;
        inversion = false;
        return made;
    }
}
