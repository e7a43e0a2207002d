package org.traugw.bench;

import static org.traugw.bench.Recording.PERIOD;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.tools.sim.BtsTimeslot;

/** A timeslot that is idle until it has a call, and from then on plays one of a {@link Recording}'s. */
final class PlaybackTimeslot implements TimeslotPort {
    private static final int CALLS = 4;

    private static final TrafficFrame SCRATCH = new TrafficFrame();

    private final byte[] recording;
    private final int recorded;
    private final DownlinkSpool spool;
    private final BtsTimeslot listeners = new BtsTimeslot();
    private final int track;
    private final @Nullable PlaybackCall[] calls = new PlaybackCall[CALLS];

    private boolean playing;

    /** Begins at one period, so that every call's frame has begun before it. */
    private long sent = PERIOD;

    PlaybackTimeslot(byte[] recording, int number, DownlinkSpool spool) {
        this.recording = recording;
        this.spool = spool;
        recorded = number % Recording.TIMESLOTS;
        track = spool.addTrack(listeners);
    }

    void play(PlaybackCall call) {
        int index = call.endpoint.subSlot().offset() / 2;
        calls[index] = call;
        call.start(Recording.firstPlace(CALLS * recorded + index) + framesEnded(index));
        listeners.activate(call.listener());
        playing = true;
    }

    private long framesEnded(int index) {
        return (sent - Recording.phase(CALLS * recorded + index)) / PERIOD;
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        if (!playing) {
            // With no CCU yet, that is the idle pattern.
            listeners.transmit(octets, offset, count);
            sent += count;
            return;
        }
        for (int done = 0, step; done < count; done += step) {
            int within = (int) (sent % PERIOD);
            int period = (int) (sent / PERIOD % Recording.FRAMES);
            step = Math.min(count - done, PERIOD - within);
            System.arraycopy(
                    recording,
                    (period * Recording.TIMESLOTS + recorded) * PERIOD + within,
                    octets,
                    offset + done,
                    step);
            noteEnds(within, step);
            sent += step;
        }
    }

    private void noteEnds(int within, int count) {
        for (int index = 0; index < CALLS; index++) {
            int last = (Recording.phase(CALLS * recorded + index) + PERIOD - 1) % PERIOD;
            PlaybackCall call = calls[index];
            if (call != null && last >= within && last < within + count) {
                call.uplinkSent(SCRATCH, System.nanoTime());
            }
        }
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        if (playing) {
            spool.write(track, octets, offset, count);
        }
    }

    /** The check finds the frames missing. */
    @Override
    public void lose(int count) {}
}
