package org.traugw.codec.procedure;

import java.util.function.BooleanSupplier;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/**
 * The modes and mode requests of one AMR or AMR-WB channel, both ways, whether its downlink is mapped or encoded (TS
 * 48.060 3.5.1.2.1, notes 2 and 3). It lasts as long as the BTS keeps the channel and the codec, and is driven by {@link
 * Service#of(RateControl)}.
 *
 * <p>A mode set of up to four modes is taken for the BTS's own. A larger one cannot be, and only bounds what may pass:
 * the modes that we choose are then those that the BTS has named.
 */
public final class RateControl {
    /** For so many frames after it last asked for a mode, an encoder is taken to be the downlink's source. */
    private static final int ENCODER_FRAMES = 50;

    private final Codec codec;
    private final BooleanSupplier requestDue;
    private final PhaseDelay delay = new PhaseDelay();
    private ServiceOptions options;

    /** The one that the BSC has given the channel, if that is known. */
    private int startMode = Amr.UNKNOWN;

    // What the BTS has said.
    private int named;
    private int initialMode = Amr.UNKNOWN;
    private int btsRequest = Amr.UNKNOWN;

    // The downlink
    private int farRequest = Amr.HIGHEST_MODE;
    private int mode = Amr.UNKNOWN;
    private int indicated = Amr.UNKNOWN;
    private int dropped;

    // Its encoder, if it has one
    private int encoderMode;
    private int encoderFrames;
    private boolean justStepped;

    /** {@code requestDue} tells whether the next downlink frame will have RIF = 1, and so cannot bring a new mode. */
    public RateControl(ServiceOptions options, BooleanSupplier requestDue) {
        this(Codec.AMR, options, requestDue);
    }

    /** Makes one for either of the {@linkplain Codec#isMultirate multirate} codecs. */
    public RateControl(Codec codec, ServiceOptions options, BooleanSupplier requestDue) {
        if (!codec.isMultirate()) {
            throw new IllegalArgumentException(codec + " has no modes");
        }
        this.codec = codec;
        this.options = options;
        this.requestDue = requestDue;
    }

    /** Forgets the far end, as when the channel gets another call, and keeps what the BTS has said. */
    public void restart(ServiceOptions next) {
        options = next;
        farRequest = Amr.HIGHEST_MODE;
        encoderFrames = 0;
        delay.clear();
        mode = mode == Amr.UNKNOWN ? Amr.UNKNOWN : choose(mode);
    }

    /**
     * Takes the mode set and the start mode that the BSC has given the channel, and keeps the requests of both ends. The
     * start mode, which may be {@link Amr#UNKNOWN}, stands for the BTS's mode and request until it has told them.
     */
    public void modify(ServiceOptions next, int startMode) {
        options = next;
        this.startMode = Amr.isMode(startMode) ? startMode : Amr.UNKNOWN;
        named = 0;
        initialMode = Amr.UNKNOWN;
        mode = modes().contains(mode) ? mode : Amr.UNKNOWN;
        delay.clear();
    }

    /** Returns the mode that the BTS opened with (GSM 08.60 4.6.1.3), or {@link Amr#UNKNOWN} while it has not. */
    public int initialMode() {
        return initialMode;
    }

    /**
     * Returns the mode in which to encode the frame that follows {@code ahead} others. It follows the BTS's request to the
     * neighbouring mode, every 40 ms, in frames that will indicate it (TS 26.102 9.2).
     */
    public int encoderMode(int ahead) {
        if (encoderFrames == 0 || choose(encoderMode) != encoderMode) {
            encoderMode = choose(mode());
        }
        encoderFrames = ENCODER_FRAMES;
        int wanted = btsRequest == Amr.UNKNOWN ? encoderMode : choose(btsRequest);
        justStepped = !justStepped && wanted != encoderMode && requestDue.getAsBoolean() == (ahead % 2 == 1);
        if (justStepped) {
            encoderMode = wanted < encoderMode
                    ? choose(encoderMode - 1)
                    : Integer.numberOfTrailingZeros(choices() & (-2 << encoderMode));
        }
        return encoderMode;
    }

    /** Returns how many downlink frames it has had to leave out to keep the phase, since it was last asked. */
    public int takeDroppedFrames() {
        int frames = dropped;
        dropped = 0;
        return frames;
    }

    /** Returns what it knows of both ends, for another instance to {@linkplain #resume go on with}. */
    public int state() {
        return (named << 16) | ((initialMode & 15) << 12) | ((btsRequest & 15) << 8) | (farRequest << 4) | (mode & 15);
    }

    /** Takes another instance's {@link #state}. */
    public void resume(int state) {
        named = (state >> 16) & 0xff;
        initialMode = modeIn(state >> 12);
        btsRequest = modeIn(state >> 8);
        farRequest = (state >> 4) & 15;
        mode = modes().contains(modeIn(state)) ? modeIn(state) : Amr.UNKNOWN;
    }

    private static int modeIn(int bits) {
        return Amr.isMode(bits & 15) ? bits & 15 : Amr.UNKNOWN;
    }

    ServiceOptions options() {
        return options;
    }

    private ModeSet modes() {
        return options.modeSet(codec);
    }

    private int maxMode() {
        return codec == Codec.AMR ? options.maxMode() : AmrWb.HIGHEST_CARRIED;
    }

    /** Either end may allow AMR-WB more than is carried. */
    private int requestOf(TrafficFrame frame) {
        return codec == Codec.AMR ? frame.request() : Math.min(frame.request(), AmrWb.HIGHEST_CARRIED);
    }

    /** Learns from an uplink frame, and gives it the request for the far end. Returns false if its speech may not pass. */
    boolean uplink(TrafficFrame frame) {
        if (Amr.isMode(requestOf(frame))) {
            btsRequest = requestOf(frame);
            named |= 1 << btsRequest;
        }
        if (frame.mode() != Amr.UNKNOWN) {
            named |= 1 << frame.mode();
            if (initialMode == Amr.UNKNOWN) {
                initialMode = frame.mode();
                int opening = btsRequest == Amr.UNKNOWN ? initialMode : Math.min(initialMode, btsRequest);
                mode = mode == Amr.UNKNOWN && modes().contains(initialMode) ? choose(opening) : mode;
            }
        }
        int request = btsRequest == Amr.UNKNOWN ? startMode : btsRequest;
        frame.setRequest(request == Amr.UNKNOWN ? Amr.UNKNOWN : limit(request));
        return keepToModeSet(frame);
    }

    /** Takes the far end's request from its frame. Returns false if its speech may not pass. */
    boolean admit(TrafficFrame frame) {
        int request = requestOf(frame);
        if (Amr.isMode(request) || request == Amr.NO_REQUEST) {
            farRequest = request;
        }
        return keepToModeSet(frame);
    }

    /** Exchanges an admitted frame for the one that is due, so that speech changes its mode only where RIF = 0. */
    void keepPhase(TrafficFrame frame) {
        boolean encoded = encoderFrames > 0;
        boolean rif = requestDue.getAsBoolean();
        dropped += delay.exchange(frame, rif) ? 0 : 1;
        FrameClass frameClass = frame.frameClass();
        if (frame.mode() != Amr.UNKNOWN && (encoded || frameClass.isSpeech() || frameClass.isSid())) {
            mode = frame.mode();
        }
        if (rif && frameClass.isSpeech() && mode != indicated) {
            // An encoder meets this only when an order of the BTS overtakes its frames, which is not worth a delay.
            dropped += encoded || !delay.putBack(frame) ? 1 : 0;
            frame.setFrameClass(FrameClass.NO_DATA);
        }
    }

    /**
     * Chooses the mode while the far end is away. Returns it if speech could be made up in it now, and otherwise {@link
     * Amr#UNKNOWN}.
     */
    int idle() {
        if (btsRequest == Amr.UNKNOWN || encoderFrames > 0) {
            return Amr.UNKNOWN;
        }
        if (requestDue.getAsBoolean()) {
            return mode == indicated ? mode : Amr.UNKNOWN;
        }
        mode = sendsHomingFrames() || isAboveRequest() ? choose(btsRequest) : choose(mode());
        return mode;
    }

    /** We have only AMR's homing frames. */
    boolean sendsHomingFrames() {
        return options.homingFrames() && codec == Codec.AMR;
    }

    boolean isAboveRequest() {
        return btsRequest != Amr.UNKNOWN && mode > limit(btsRequest);
    }

    /** Gives the frame that goes to the BTS its mode and its request. */
    void label(TrafficFrame frame) {
        indicated = mode();
        frame.setMode(indicated);
        frame.setRequest(limit(farRequest));
        encoderFrames = Math.max(0, encoderFrames - 1);
    }

    /** The start mode, or else the rule by the size of the set, holds until the BTS has told its own (TS 26.102 10.1.3). */
    private int mode() {
        if (mode != Amr.UNKNOWN) {
            return mode;
        }
        return choose(startMode != Amr.UNKNOWN ? startMode : Math.max(0, modes().initialMode()));
    }

    /** Replaces speech in a mode that may not pass, and returns false if it did. A SID only needs another label. */
    private boolean keepToModeSet(TrafficFrame frame) {
        ModeSet modes = modes();
        if (frame.mode() == Amr.UNKNOWN || modes.contains(frame.mode())) {
            return true;
        }
        frame.setMode(modes.atMost(frame.mode()));
        if (!frame.frameClass().isSpeech()) {
            return true;
        }
        frame.setFrameClass(FrameClass.NO_DATA);
        return false;
    }

    /** Returns the highest mode that may pass and is not above a request. */
    private int limit(int request) {
        return modes().atMost(Math.min(request, maxMode()));
    }

    /** Returns the highest mode that the BTS is known to have and is not above a request. */
    private int choose(int request) {
        return ModeSet.atMost(choices(), Math.min(request, maxMode()));
    }

    private int choices() {
        ModeSet modes = modes();
        boolean known = modes.initialMode() != Amr.UNKNOWN;
        return known || (named & modes.mask()) == 0 ? modes.mask() : named & modes.mask();
    }
}
