package org.traugw.codec.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.traugw.codec.BitStrings;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/** A decoder with the one traffic frame that a channel would reuse. */
final class Receiver {
    final FrameDecoder decoder;
    final TrafficFrame out = new TrafficFrame();

    Receiver(Direction direction) {
        decoder = new FrameDecoder(Rate.KBIT_16, direction);
    }

    Integrity take(String bits) {
        return decoder.decode(StandardFrames.frame(bits), out);
    }

    Integrity take(StandardFrames.Draft draft) {
        return take(draft.bits());
    }

    void assertGave(TrafficFrame expected, String bits) {
        assertThat(fields(out)).isEqualTo(fields(expected));
        assertThat(out.control().valid()).isTrue();
        assertThat(BitStrings.of(out, bits.length())).isEqualTo(bits);
    }

    private static List<Object> fields(TrafficFrame frame) {
        Control c = frame.control();
        return List.of(
                frame.codec(),
                frame.frameClass(),
                frame.mode(),
                frame.request(),
                c.timeAlignment(),
                c.timeAlignmentExtension(),
                c.phaseAlignment(),
                c.rif(),
                c.uplinkFrameError(),
                c.dtxd(),
                c.taf(),
                c.tfoEnabled(),
                c.tfoMessage());
    }
}
