package org.traugw.gateway.tools.sim.nokia;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;

/** The speech of one traffic channel, between whoever is on the air and a sub-slot. */
public final class SpeechPath {
    /** A radio timeslot comes about five steps of 125 µs after the one before. */
    private static final int STEPS_PER_TIMESLOT = 5;

    /** The radio's phase has nothing to do with the TRAU's, so nearly every call needs time alignment. */
    private static final int RADIO_PHASE = 57;

    private final SpeechMode mode;
    private final BtsTimeslot timeslot;
    private final int radioTimeslot;
    private final Supplier<@Nullable Party> onAir;
    private final Ccu ccu;
    private int uplinkMode;

    /** Starts the uplink's TRAU frames. */
    SpeechPath(SpeechMode mode, BtsTimeslot timeslot, int radioTimeslot, Supplier<@Nullable Party> onAir) {
        this.mode = mode;
        this.timeslot = timeslot;
        this.radioTimeslot = radioTimeslot;
        this.onAir = onAir;
        uplinkMode = mode.amrModes().isEmpty() ? 0 : mode.amrModes().get(0);
        SubSlot subSlot = new SubSlot(Rate.KBIT_16, radioTimeslot % 4 * Rate.KBIT_16.width());
        ModeSet modes = mode.amrModes().isEmpty()
                ? ModeSet.ALL
                : ModeSet.of(
                        mode.amrModes().stream().mapToInt(Integer::intValue).toArray());
        ccu = new Ccu(subSlot, RADIO_PHASE + STEPS_PER_TIMESLOT * radioTimeslot, modes, new Radio());
        timeslot.activate(ccu);
    }

    public SpeechMode mode() {
        return mode;
    }

    public int radioTimeslot() {
        return radioTimeslot;
    }

    public Ccu ccu() {
        return ccu;
    }

    void stop() {
        timeslot.release(ccu);
    }

    private final class Radio implements Party {
        @Override
        public void speak(TrafficFrame frame) {
            Party user = onAir.get();
            if (user != null) {
                user.speak(frame);
            }
            if (user == null || !mode.carries(frame)) {
                frame.start(mode.codec(), FrameClass.NO_DATA);
            }
            if (mode.codec().isMultirate()) {
                List<Integer> modes = mode.amrModes();
                uplinkMode = frame.frameClass().isSpeech() ? frame.mode() : uplinkMode;
                frame.setMode(uplinkMode);
                // The simulated radio is perfect, so it asks for the best mode.
                frame.setRequest(modes.get(modes.size() - 1));
            }
        }

        @Override
        public void hear(TrafficFrame frame) {
            Party user = onAir.get();
            if (user != null && mode.carries(frame)) {
                user.hear(frame);
            }
        }
    }
}
