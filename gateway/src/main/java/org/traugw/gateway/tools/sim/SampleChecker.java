package org.traugw.gateway.tools.sim;

import java.util.List;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** One direction of a simulated call: says a sample over and over, and checks what is heard at the other end. */
public final class SampleChecker {
    /** After a loss, how far ahead a frame is still recognised. */
    private static final int LOOK_AHEAD = 50;

    private final List<TrafficFrame> sample;
    private long limit;

    /** Places in the endless repetition of the sample: of the next frame to say, and to hear. */
    private long said;

    private long heard;

    private long sent;
    private long intact;
    private long missed;
    private long foreign;

    /** Starts silent. */
    public SampleChecker(List<TrafficFrame> sample) {
        this.sample = sample;
    }

    /** Says so many more frames, and is silent after them. */
    public void play(long frames) {
        limit = said + frames;
    }

    /** Starts further into the sample. */
    public void skip(long frames) {
        said = frames;
        heard = frames;
    }

    /** Returns the place after the frame last said. */
    public long said() {
        return said;
    }

    /** Returns the place after the frame last recognised. */
    public long heard() {
        return heard;
    }

    public boolean isPlaying() {
        return said < limit;
    }

    /** Returns the party that says this sample, and listens to the other. */
    public Party facing(SampleChecker other) {
        return Party.of(this::say, other::check);
    }

    private void say(TrafficFrame frame) {
        if (isPlaying()) {
            frame.copyFrom(at(said++));
            sent += hasContent(frame) ? 1 : 0;
        } else {
            frame.start(sample.get(0).codec(), FrameClass.NO_DATA);
        }
    }

    private void check(TrafficFrame frame) {
        if (!hasContent(frame)) {
            return;
        }
        // Only the very next frame can be a SID, since the gateway repeats those and one is much like another.
        int reach = frame.frameClass().isSid() ? 1 : LOOK_AHEAD;
        int passed = 0;
        for (long place = heard; place < said && passed < reach; place++) {
            if (isSame(at(place), frame)) {
                heard = place + 1;
                intact++;
                missed += passed;
                return;
            }
            passed += hasContent(at(place)) ? 1 : 0;
        }
        foreign += intact > 0 && (isPlaying() || intact < sent) ? 1 : 0;
    }

    private TrafficFrame at(long place) {
        return sample.get((int) (place % sample.size()));
    }

    private static boolean hasContent(TrafficFrame frame) {
        FrameClass frameClass = frame.frameClass();
        return frameClass.isSpeech() || frameClass.isSid() || frameClass == FrameClass.DATA;
    }

    /** Tells whether two frames have the same content, bit for bit. */
    public static boolean isSame(TrafficFrame one, TrafficFrame other) {
        if (one.codec() != other.codec() || one.frameClass() != other.frameClass() || one.mode() != other.mode()) {
            return false;
        }
        int bits = contentBits(one);
        for (int i = 0; 64 * i < bits; i++) {
            if ((one.bits()[i] ^ other.bits()[i]) >>> Math.max(0, 64 * (i + 1) - bits) != 0) {
                return false;
            }
        }
        return true;
    }

    private static int contentBits(TrafficFrame frame) {
        return switch (frame.codec()) {
            case FR -> 260;
            case EFR -> 244;
            case AMR -> frame.frameClass().isSpeech() ? Amr.speechBits(frame.mode()) : sidBits(frame);
            case AMR_WB -> frame.frameClass().isSpeech() ? AmrWb.speechBits(frame.mode()) : sidBits(frame);
            case HR -> 112;
            case DATA_4800, DATA_4800_HR -> 128;
            case DATA_9600 -> 256;
            case DATA_14400 -> 290;
        };
    }

    private static int sidBits(TrafficFrame frame) {
        return frame.frameClass() == FrameClass.SID_FIRST ? 0 : Amr.SID_BITS;
    }

    /** Returns how many frames with content were said. */
    public long sent() {
        return sent;
    }

    /** Returns how many of them were heard, bit for bit and in their order. */
    public long intact() {
        return intact;
    }

    /** Returns how many were not heard, although a later one was. */
    public long missed() {
        return missed;
    }

    /** Returns how many other frames were heard between them. */
    public long foreign() {
        return foreign;
    }
}
