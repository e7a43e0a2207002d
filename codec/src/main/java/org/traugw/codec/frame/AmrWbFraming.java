package org.traugw.codec.frame;

import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** AMR-WB frames at 16 kbit/s (TS 48.060 5.5.1.3): AMR's, with other layouts and other codes for the modes. */
final class AmrWbFraming extends AmrFraming {
    private static final int UNDEFINED = -2;

    /** The mode of each code. 111 is undefined too, but note 2 of 5.5.1.3.1 has it sent as a request without a limit. */
    private static final int[] MODES = {0, 1, 2, 4, 8, UNDEFINED, UNDEFINED, Amr.NO_REQUEST};

    AmrWbFraming(Direction direction, ModePhase phase) {
        super(Codec.AMR_WB, FrameType.AMR_WB, SpeechLayouts.AMR_WB, direction, phase);
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        Integrity integrity = super.decode(frame, type, out);
        // Up to 12.65 kbit/s, a code is the number of its mode.
        return Math.max(out.mode(), out.request()) <= AmrWb.HIGHEST_CARRIED ? integrity : renumber(out);
    }

    private Integrity renumber(TrafficFrame out) {
        out.setMode(MODES[out.mode()]);
        out.setRequest(out.request() == Amr.UNKNOWN ? Amr.UNKNOWN : MODES[out.request()]);
        if (out.request() == UNDEFINED) {
            interrupt();
            out.start(Codec.AMR_WB, FrameClass.NO_DATA);
            out.control().clear();
            return Integrity.BAD_CONTROL;
        }
        if (AmrWb.isRefused(out)) {
            // The rest of its bits are in another sub-slot.
            out.setFrameClass(FrameClass.SPEECH_BAD);
        }
        return Integrity.INTACT;
    }

    /** The only CRC would pass one frame in eight of another mode, so the spare bits must tell the same mode too. */
    @Override
    boolean mayHave(int mode, TrauFrame frame) {
        Layout[] layouts = SpeechLayouts.AMR_WB;
        return mode <= AmrWb.HIGHEST_CARRIED
                && layouts[mode].isPadded(frame, layouts[AmrWb.HIGHEST_CARRIED])
                && (mode == 0 || !layouts[mode - 1].isPadded(frame, layouts[mode]));
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        if (AmrWb.isRefused(in)) {
            in.setFrameClass(FrameClass.NO_DATA);
        }
        in.control().setTfoMessage(0); // reserved (5.5.1.3.1)
        super.encode(in, frame);
    }
}
