package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** AMR frames at 16 kbit/s (GSM 08.60 3.5.1.2). */
sealed class AmrFraming implements Framing permits AmrWbFraming {
    private static final Field TIME_ALIGNMENT = Structure.AMR.field(c(6, 11));
    private static final Field RIF = Structure.AMR.field(c(12));
    private static final Field UFE = Structure.AMR.field(c(13));
    private static final Field TFO_MESSAGE = Structure.AMR.field(c(14, 18));
    private static final Field DTXD = Structure.AMR.field(c(19));
    private static final Field TFOE = Structure.AMR.field(c(20));
    private static final Field CLASSIFICATION = Structure.AMR.field(c(21, 22));
    private static final Field CMI_OR_CMR = Structure.AMR.field(c(23, 25));

    // No_Speech frames
    private static final Field NO_SPEECH_CLASSIFICATION = Structure.AMR.field(d(32, 34));
    private static final Field CMI = Structure.AMR.field(d(35, 37));
    private static final Field CMR = Structure.AMR.field(d(38, 40));
    private static final Field PAB = Structure.AMR.field(d(41));
    private static final Field TAE = Structure.AMR.field(d(42, 43));
    private static final Field FIRST_SPARE_WORD = Structure.AMR.field(d(96, 110));
    private static final Field SECOND_SPARE_WORD = Structure.AMR.field(d(111, 125));

    private final Codec codec;
    private final FrameType ownType;
    private final Layout[] layouts;
    private final Direction direction;
    private final ModePhase phase;
    private int lastMode = Amr.UNKNOWN;

    AmrFraming(Direction direction, ModePhase phase) {
        this(Codec.AMR, FrameType.AMR, SpeechLayouts.AMR, direction, phase);
    }

    /** Takes a layout for each code of a mode. Higher codes are undefined. */
    AmrFraming(Codec codec, FrameType ownType, Layout[] layouts, Direction direction, ModePhase phase) {
        this.codec = codec;
        this.ownType = ownType;
        this.layouts = layouts;
        this.direction = direction;
        this.phase = phase;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        out.start(codec, FrameClass.NO_DATA);
        int carriedMode = phase.carriedMode();
        int carriedRequest = phase.carriedRequest();
        interrupt();
        if (CLASSIFICATION.get(frame) == AmrCodes.NO_SPEECH) {
            return decodeNoSpeech(frame, out);
        }

        boolean rif = RIF.isSet(frame);
        int stated = CMI_OR_CMR.get(frame);
        int mode = rif ? ModePhase.orLast(carriedMode, lastMode, layouts, frame) : stated;
        if (mode == Amr.UNKNOWN || (rif && carriedMode == Amr.UNKNOWN && !mayHave(mode, frame))) {
            return Integrity.UNKNOWN_MODE;
        }
        if (mode >= layouts.length) {
            return Integrity.BAD_CONTROL;
        }
        Layout layout = layouts[mode];
        int badCrc = layout.firstBadCrc(frame);
        if (badCrc == 1 || isMisclassified(frame) || isMisread(frame, mode, carriedMode)) {
            return Integrity.BAD_CRC;
        }
        // Only CRC1 covers the control bits. When a later one fails, they stand and the speech is bad (4.9.2.2).
        out.setFrameClass(
                badCrc == Layout.NONE ? AmrCodes.speechClass(CLASSIFICATION.get(frame)) : FrameClass.SPEECH_BAD);
        out.setMode(mode);
        lastMode = mode;
        out.setRequest(rif ? stated : carriedRequest);
        layout.read(frame, out.bits());
        readControl(frame, out.control());
        phase.carry(rif ? Amr.UNKNOWN : stated, rif ? stated : Amr.UNKNOWN);
        return badCrc == Layout.NONE ? Integrity.INTACT : Integrity.BAD_CRC;
    }

    /** Tells whether speech whose indication was lost, and whose CRCs pass in the last mode, may be taken to have it. */
    boolean mayHave(int mode, TrauFrame frame) {
        return true;
    }

    private Integrity decodeNoSpeech(TrauFrame frame, TrafficFrame out) {
        if (SpeechLayouts.AMR_NO_SPEECH.firstBadCrc(frame) != Layout.NONE) {
            return Integrity.BAD_CRC;
        }
        FrameClass frameClass = AmrCodes.noSpeechClass(NO_SPEECH_CLASSIFICATION.get(frame));
        // Neither C23 to C25 nor the spare bits are as they should be: speech, with an error in its classification.
        boolean speech = CMI_OR_CMR.isSet(frame) && FIRST_SPARE_WORD.get(frame) != 0x7fff;
        if (frameClass == null || speech || CMI.get(frame) >= layouts.length) {
            return Integrity.BAD_CONTROL;
        }
        out.setFrameClass(frameClass);
        lastMode = CMI.get(frame);
        out.setMode(lastMode);
        out.setRequest(CMR.get(frame));
        SpeechLayouts.AMR_NO_SPEECH.read(frame, out.bits());
        readControl(frame, out.control());
        out.control().setPhaseAlignment(PAB.isSet(frame));
        out.control().setTimeAlignmentExtension(TAE.get(frame));
        phase.carry(out.mode(), out.request());
        return Integrity.INTACT;
    }

    private void readControl(TrauFrame frame, Control control) {
        control.setValid(true);
        control.setTimeAlignment(TIME_ALIGNMENT.get(frame));
        control.setRif(RIF.isSet(frame));
        control.setTfoMessage(TFO_MESSAGE.get(frame));
        if (direction == Direction.UPLINK) {
            control.setDtxd(DTXD.isSet(frame));
            control.setTfoEnabled(TFOE.isSet(frame));
        } else {
            control.setUplinkFrameError(!UFE.isSet(frame));
        }
    }

    /** An error in C21 makes a No_Speech frame Speech_Degraded, and its ones satisfy CRC2 to CRC4 of 5.15 kbit/s. */
    private static boolean isMisclassified(TrauFrame frame) {
        return AmrCodes.speechClass(CLASSIFICATION.get(frame)) == FrameClass.SPEECH_DEGRADED
                && (FIRST_SPARE_WORD.get(frame) & SECOND_SPARE_WORD.get(frame)) == 0x7fff;
    }

    /**
     * Tells whether a change of mode is really the running mode with one error in the RIF or the CMI. That selects
     * another layout, whose CRCs may pass by chance. Where both readings pass, the spare bits decide.
     */
    private boolean isMisread(TrauFrame frame, int mode, int carriedMode) {
        if (mode == lastMode || lastMode == Amr.UNKNOWN) {
            return false;
        }
        Layout stated = layouts[mode];
        Layout running = layouts[lastMode];
        boolean ambiguous = (carriedMode == lastMode && holdsWith(RIF, 1, running, frame))
                || (Integer.bitCount(mode ^ lastMode) == 1 && holdsWith(CMI_OR_CMR, lastMode, running, frame));
        return ambiguous && (mode > lastMode ? running.isPadded(frame, stated) : !stated.isPadded(frame, running));
    }

    private static boolean holdsWith(Field field, int value, Layout layout, TrauFrame frame) {
        int received = field.get(frame);
        field.set(frame, value);
        boolean holds = layout.firstBadCrc(frame) == Layout.NONE;
        field.set(frame, received);
        return holds;
    }

    /**
     * Tells whether a frame of another type is really the AMR frame that is due, with one error in its type. CRC1 covers
     * the type, but cannot protect it by itself: a wrong C3 makes an FR frame, which has no CRC to fail.
     */
    boolean isMistyped(TrauFrame frame) {
        int received = FrameType.FIELD.get(frame);
        if (Integer.bitCount(received ^ ownType.code(direction)) != 1) {
            return false;
        }
        ownType.write(frame, direction);
        boolean valid;
        if (CLASSIFICATION.get(frame) == AmrCodes.NO_SPEECH) {
            valid = SpeechLayouts.AMR_NO_SPEECH.firstBadCrc(frame) == Layout.NONE
                    && FIRST_SPARE_WORD.get(frame) == 0x7fff;
        } else {
            int mode = RIF.isSet(frame) ? phase.carriedMode() : CMI_OR_CMR.get(frame);
            valid = mode != Amr.UNKNOWN && mode < layouts.length && layouts[mode].firstBadCrc(frame) == Layout.NONE;
        }
        FrameType.FIELD.set(frame, received);
        return valid;
    }

    FrameType type() {
        return ownType;
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        FrameClass frameClass = in.frameClass();
        Control control = in.control();
        boolean rif = phase.send(in, frameClass.isSpeech());
        control.setRif(rif);

        Layout layout;
        if (frameClass.isSpeech()) {
            layout = layouts[phase.mode()];
            layout.write(in.bits(), frame);
            CMI_OR_CMR.set(frame, rif ? phase.request() : phase.mode());
        } else {
            layout = SpeechLayouts.AMR_NO_SPEECH;
            layout.write(AmrCodes.hasComfortNoise(frameClass) ? in.bits() : AmrCodes.SPARE, frame);
            CMI_OR_CMR.set(frame, 0);
            NO_SPEECH_CLASSIFICATION.set(frame, AmrCodes.noSpeechCode(frameClass));
            CMI.set(frame, phase.mode());
            CMR.set(frame, phase.request());
            PAB.set(frame, control.phaseAlignment());
            TAE.set(frame, control.timeAlignmentExtension());
        }
        ownType.write(frame, direction);
        TIME_ALIGNMENT.set(frame, control.timeAlignment());
        RIF.set(frame, rif);
        TFO_MESSAGE.set(frame, control.tfoMessage());
        CLASSIFICATION.set(frame, AmrCodes.classification(frameClass));
        if (direction == Direction.UPLINK) {
            DTXD.set(frame, control.dtxd());
            TFOE.set(frame, control.tfoEnabled());
        } else {
            UFE.set(frame, !control.uplinkFrameError());
        }
        layout.writeCrcs(frame);
    }

    @Override
    public void interrupt() {
        phase.carry(Amr.UNKNOWN, Amr.UNKNOWN);
    }
}
