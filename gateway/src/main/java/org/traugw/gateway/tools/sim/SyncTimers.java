package org.traugw.gateway.tools.sim;

/** The CCU's timers TsyncD, TsyncU and TsyncR (GSM 08.60 4.8.3), at their defaults. */
final class SyncTimers {
    private static final int TSYNC = 50;
    private static final int TSYNC_R = 3;
    private static final int STOPPED = -1;

    private int sinceFrame;
    private int sinceUplinkError = STOPPED;
    private int cleanFrames;
    private long invalidFrames;
    private boolean expired;

    /** Takes 20 ms of the BTS's own time. */
    void tick() {
        if (sinceUplinkError != STOPPED) {
            sinceUplinkError++;
        }
        expired |= ++sinceFrame > TSYNC || sinceUplinkError > TSYNC;
    }

    void frame(boolean invalid, boolean uplinkFrameError) {
        sinceFrame = 0;
        invalidFrames += invalid ? 1 : 0;
        cleanFrames = invalid || uplinkFrameError ? 0 : Math.min(3, cleanFrames + 1);
        if (cleanFrames == 3) {
            sinceUplinkError = STOPPED;
        } else if (uplinkFrameError && !invalid && sinceUplinkError == STOPPED) {
            sinceUplinkError = 0;
        }
    }

    void noFrame(boolean invalid) {
        invalidFrames += invalid ? 1 : 0;
        cleanFrames = 0;
    }

    boolean hasTsyncRExpired() {
        return sinceUplinkError > TSYNC_R;
    }

    boolean hasExpired() {
        return expired;
    }

    long invalidFrames() {
        return invalidFrames;
    }
}
