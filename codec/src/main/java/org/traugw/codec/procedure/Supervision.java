package org.traugw.codec.procedure;

import org.traugw.codec.frame.FrameSync;

/** Allocation, release and the monitoring of synchronisation at the TRAU (GSM 08.60 4.2, 4.3, 4.8.3, 4.10.2). */
public final class Supervision {
    public enum State {
        IDLE,
        ACTIVE,
        /** Tsync is running. */
        SYNC_LOST,
        /** Tsync has run out: the downlink holds the urgent alarm pattern, which half rate does not have. */
        ALARM
    }

    private static final int TSYNC = 50;

    /** The BTS releases the call when it sees the alarm. Ended after ten seconds, it cannot hit the next call. */
    private static final int ALARM_FRAMES = 500;

    /** A tunnel that has been gone for 30 s has taken the call with it. */
    private static final int MISSING_FRAMES = 1500;

    private State state = State.IDLE;
    private int timer;
    private boolean idlePattern;
    private boolean lastFrameBad;
    private boolean unreportedError;

    /** Starts idle. */
    public Supervision() {}

    public State state() {
        return state;
    }

    /** Takes a frame that has no framing error. Only one that is sound, and of a service, allocates the TRAU. */
    public void frame(boolean error, boolean traffic) {
        note(error);
        if (state != State.IDLE || (traffic && !error)) {
            enter(State.ACTIVE);
        }
    }

    /** Takes 20 ms without a frame, and whether they held the idle pattern. */
    public void noFrame(FrameSync.Event event, boolean idle) {
        if (state == State.IDLE) {
            return;
        }
        note(true);
        timer++;
        if (event == FrameSync.Event.SYNC_LOST) {
            enter(State.SYNC_LOST);
        }
        idlePattern |= idle && state != State.ACTIVE;
        boolean over = switch (state) {
            case ACTIVE -> timer >= MISSING_FRAMES;
            case SYNC_LOST -> timer >= TSYNC;
            default -> idlePattern || timer >= ALARM_FRAMES;
        };
        if (over) {
            enter(state == State.SYNC_LOST && !idlePattern ? State.ALARM : State.IDLE);
        }
    }

    /** Goes idle at once, as on seeing its own downlink looped back. */
    public void release() {
        enter(State.IDLE);
    }

    /** Returns UFE for the next downlink frame. No error goes unreported, however the two directions interleave. */
    public boolean takeUplinkFrameError() {
        boolean error = unreportedError || lastFrameBad;
        unreportedError = false;
        return error;
    }

    private void note(boolean error) {
        lastFrameBad = error;
        unreportedError |= error && state != State.IDLE;
    }

    private void enter(State next) {
        state = next;
        timer = 0;
        idlePattern = false;
        if (next == State.IDLE) {
            unreportedError = false;
        }
    }
}
