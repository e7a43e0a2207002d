package org.traugw.codec.procedure;

import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;

/**
 * What the TRAU does to the content of one speech or data service: DTX, rate control, and making up a downlink frame
 * when there is none. Both methods change the frame in place, and want to see every 20 ms.
 */
public interface Service {
    /** What became of a frame. */
    enum Outcome {
        /** It goes on as it came. */
        PASSED,
        /** Speech was missing or bad, and is concealed. */
        SUBSTITUTED,
        /** The far end is in a speech pause. */
        COMFORT_NOISE,
        /** Nothing has come for long, or ever: the frame is silence, or idle. */
        IDLE,
        /** An AMR frame outside the mode set was replaced by No_Data. */
        OUTSIDE_MODE_SET,
        /** An AMR frame goes on, though the BTS has for a while been asking for a lower mode. */
        ABOVE_REQUEST
    }

    static Service of(Codec codec, ServiceOptions options) {
        return switch (codec) {
            case FR -> new SpeechService(new FrParameters(), options);
            case EFR -> new SpeechService(new EfrParameters(), options);
            case HR -> new HalfRateDtxd(new SpeechService(new HrParameters(), options.withIdleSpeechFrames(false)));
            case AMR, AMR_WB -> of(new RateControl(codec, options, () -> false));
            case DATA_4800, DATA_9600, DATA_14400, DATA_4800_HR -> new DataService();
        };
    }

    /** Returns AMR's service for a live channel, where the phase of the RIF is the BTS's to choose. */
    static Service of(RateControl control) {
        return new AmrService(control);
    }

    Outcome uplink(TrafficFrame frame);

    /** Takes what the far end sent, {@code NO_DATA} for nothing, and leaves a frame that the BTS may be sent. */
    Outcome downlink(TrafficFrame frame);
}
