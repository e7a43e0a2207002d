package org.traugw.codec.frame;

import java.util.Arrays;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;
import org.traugw.codec.internal.SpeechTables;

/** HR has no idle speech frame, at either rate, so something else must stand for a frame that is not there. */
final class HrContent {
    private static final long[] SILENCE = SpeechTables.frame("hr_silence", 0);

    private HrContent() {}

    /** Gives a frame bits that may be sent, and returns the class to send them as. */
    static FrameClass complete(TrafficFrame frame, Direction direction) {
        FrameClass frameClass = frame.frameClass();
        if (frameClass == FrameClass.SPEECH_GOOD || frameClass == FrameClass.SID_UPDATE) {
            return frameClass;
        }
        if (direction == Direction.DOWNLINK) {
            Bits.copy(SILENCE, frame.bits());
            return FrameClass.SPEECH_GOOD;
        }
        if (frameClass.isSpeech() || frameClass.isSid()) {
            return frameClass;
        }
        Arrays.fill(frame.bits(), 0);
        return FrameClass.SPEECH_BAD;
    }
}
