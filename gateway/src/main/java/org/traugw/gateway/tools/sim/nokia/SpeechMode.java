package org.traugw.gateway.tools.sim.nokia;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;

/**
 * What the BSC has activated a traffic channel for.
 *
 * @param amrModes in rising order, and empty for the other codecs
 */
public record SpeechMode(Codec codec, List<Integer> amrModes) {
    private static final int SPEECH = 1;
    private static final int FULL_RATE = 8;

    /** Tells whether an activation asks for speech, and not for signalling alone (TS 48.058 9.3.6). */
    static boolean isAskedBy(RslMessage activation) {
        byte[] mode = activation.element(RslMessage.CHANNEL_MODE);
        return mode.length >= 4 && mode[1] == SPEECH;
    }

    /** Returns the speech that an activation asks for, unless this BTS lacks it. */
    static Optional<SpeechMode> of(RslMessage activation) {
        byte[] mode = activation.element(RslMessage.CHANNEL_MODE);
        byte[] multirate = activation.element(RslMessage.MULTIRATE);
        List<Integer> modes = IntStream.range(0, Amr.MODES)
                .filter(bit -> multirate.length >= 2 && (multirate[1] >> bit & 1) != 0)
                .boxed()
                .toList();
        return switch (mode[2] == FULL_RATE ? mode[3] : 0) {
            case 0x01 -> Optional.of(new SpeechMode(Codec.FR, List.of()));
            case 0x11 -> Optional.of(new SpeechMode(Codec.EFR, List.of()));
            case 0x21 -> modes.isEmpty() ? Optional.empty() : Optional.of(new SpeechMode(Codec.AMR, modes));
            case 0x09 ->
                modes.isEmpty() || modes.get(modes.size() - 1) > AmrWb.HIGHEST_CARRIED
                        ? Optional.empty()
                        : Optional.of(new SpeechMode(Codec.AMR_WB, modes));
            default -> Optional.empty();
        };
    }

    /** Tells whether the radio can carry a frame. */
    public boolean carries(TrafficFrame frame) {
        return frame.codec() == codec
                && (!codec.isMultirate() || !frame.frameClass().isSpeech() || amrModes.contains(frame.mode()));
    }

    @Override
    public String toString() {
        return amrModes.isEmpty() ? codec.toString() : codec + " in the modes " + amrModes;
    }
}
