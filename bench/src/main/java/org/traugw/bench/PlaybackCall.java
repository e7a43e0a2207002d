package org.traugw.bench;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;

/** What one call of a {@link Playback} has said and heard. It times each uplink frame from when its last bit is put in a packet. */
final class PlaybackCall {
    private static final List<TrafficFrame> SAMPLE = Recording.sample(Codec.AMR, Rate.KBIT_16);
    private static final int REMEMBERED = 64;

    /** The MGW is silent for so many frames, in which the gateway finds the channel. */
    private static final int OPENING_FRAMES = 25;

    final Endpoint endpoint;

    private final Histogram delays;
    private final SampleChecker uplink = new SampleChecker(SAMPLE);
    private final SampleChecker downlink = new SampleChecker(SAMPLE);
    private final Party phone = uplink.facing(downlink);
    private final Party mgw = downlink.facing(uplink);
    private final long[] completed = new long[REMEMBERED];

    private int opening = OPENING_FRAMES;

    /** The uplink frames that went by while the gateway sought their sync. */
    private long missedAtFirst;

    PlaybackCall(Endpoint endpoint, Histogram delays) {
        this.endpoint = endpoint;
        this.delays = delays;
    }

    /** Takes the place in the sample of the next uplink frame that ends. */
    void start(long place) {
        uplink.skip(place);
        uplink.play(Integer.MAX_VALUE);
        downlink.skip(place);
        downlink.play(Integer.MAX_VALUE);
    }

    void stop() {
        uplink.play(0);
        downlink.play(0);
    }

    /** Hears that the last bit of an uplink frame is being sent. */
    void uplinkSent(TrafficFrame scratch, long now) {
        if (uplink.isPlaying()) {
            phone.speak(scratch);
            completed[(int) (uplink.said() % REMEMBERED)] = now;
        }
    }

    void uplinkHeard(TrafficFrame frame, long now) {
        long before = uplink.intact();
        mgw.hear(frame);
        if (uplink.intact() > before) {
            missedAtFirst = before == 0 ? uplink.missed() : missedAtFirst;
            delays.recordValue(Math.max(0, now - completed[(int) (uplink.heard() % REMEMBERED)]) / 1000);
        }
    }

    /** Gives the next downlink frame, and tells whether there is one. */
    boolean nextDownlink(TrafficFrame frame) {
        if (opening > 0 || !downlink.isPlaying()) {
            opening--;
            return false;
        }
        mgw.speak(frame);
        return true;
    }

    /** Returns a CCU that checks what it receives against all that this call's MGW has said. */
    Ccu listener() {
        return new Ccu(endpoint.subSlot(), 0, phone);
    }

    long sent() {
        return uplink.sent() - missedAtFirst + downlink.sent();
    }

    long lost() {
        return sent() - uplink.intact() - downlink.intact();
    }
}
