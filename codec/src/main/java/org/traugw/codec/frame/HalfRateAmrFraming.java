package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;
import static org.traugw.codec.frame.Span.d;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;

/**
 * AMR frames at 8 kbit/s (TS 48.061). The synchronisation pattern tells the layout. Speech frames have no room for
 * signalling, so to report an error or a time alignment, a No_Speech frame is sent in place of the speech.
 */
final class HalfRateAmrFraming implements Framing {
    private static final int HIGHEST_LOW_MODE = 2;

    /** RIF, and with it the CMI or CMR, or the quality. It is in the same place in all three layouts. */
    private static final Field CODE = Structure.AMR_LOW.field(c(1, 3));

    private static final int REQUEST_0 = 0b011;
    private static final int HIGH_BAD = 0b000;
    private static final int HIGH_GOOD = 0b001;
    private static final int HIGH_BAD_REQUEST_DISPLACED = 0b010;
    private static final int NO_SPEECH_RIF_0 = 0b100;

    /** The speech bits that give way to the CMR in a bad frame. They are the same in both of the highest modes. */
    private static final Field DISPLACED_REQUEST = Structure.AMR_6_70.field(d(1, 3));

    private static final Field CLASSIFICATION = Structure.AMR_LOW.field(c(4, 5));
    private static final Field TFO_MESSAGE = Structure.AMR_LOW.field(d(55, 59));

    // No_Speech frames
    private static final Field TIME_ALIGNMENT = Structure.AMR_LOW.field(d(1, 6));
    private static final Field UFE_OR_DFE = Structure.AMR_LOW.field(d(7));
    private static final Field NO_SPEECH_CLASSIFICATION = Structure.AMR_LOW.field(d(8, 10));
    private static final Field CMI = Structure.AMR_LOW.field(d(11, 13));
    private static final Field CMR = Structure.AMR_LOW.field(d(14, 16));
    private static final Field PAB = Structure.AMR_LOW.field(d(60));
    private static final Field TAE = Structure.AMR_LOW.field(d(61, 62));
    private static final Field DTXD = Structure.AMR_LOW.field(d(63));
    private static final Field TFOE = Structure.AMR_LOW.field(d(64));

    private final boolean uplink;
    private final ModePhase phase;
    private int lastMode = Amr.UNKNOWN;

    /** As the last No_Speech frame had it. */
    private boolean dtxd;

    HalfRateAmrFraming(Direction direction, ModePhase phase) {
        uplink = direction == Direction.UPLINK;
        this.phase = phase;
    }

    /** Tells whether a frame whose pattern is a short one has its CRC to back it. */
    static boolean isPlausible(TrauFrame frame) {
        int mode = highMode(frame);
        return mode == Amr.UNKNOWN || HalfRateLayouts.AMR[mode].firstBadCrc(frame) == Layout.NONE;
    }

    static boolean rifOfHighMode(TrauFrame frame) {
        return CODE.get(frame) > HIGH_GOOD;
    }

    private static int highMode(TrauFrame frame) {
        SyncPattern pattern = SyncPattern.of(frame);
        return pattern == SyncPattern.AMR_7_40 ? 4 : pattern == SyncPattern.AMR_6_70 ? 3 : Amr.UNKNOWN;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        out.start(Codec.AMR, FrameClass.NO_DATA);
        int carriedMode = phase.carriedMode();
        int carriedRequest = phase.carriedRequest();
        interrupt();
        int mode = highMode(frame);
        int code = CODE.get(frame);
        boolean rif;
        FrameClass frameClass;
        if (mode != Amr.UNKNOWN) {
            rif = rifOfHighMode(frame);
            boolean displaced = code == HIGH_BAD_REQUEST_DISPLACED;
            frameClass = displaced || code == HIGH_BAD ? FrameClass.SPEECH_BAD : FrameClass.SPEECH_GOOD;
            code = displaced ? DISPLACED_REQUEST.get(frame) : code;
        } else if (CLASSIFICATION.get(frame) == AmrCodes.NO_SPEECH) {
            return decodeNoSpeech(frame, out);
        } else {
            rif = code >= REQUEST_0;
            frameClass = AmrCodes.speechClass(CLASSIFICATION.get(frame));
            mode = rif ? ModePhase.orLast(carriedMode, lastMode, HalfRateLayouts.AMR, frame) : code;
            if (mode == Amr.UNKNOWN || mode > HIGHEST_LOW_MODE) {
                return Integrity.UNKNOWN_MODE;
            }
            out.control().setTfoMessage(TFO_MESSAGE.get(frame));
        }
        int badCrc = HalfRateLayouts.AMR[mode].firstBadCrc(frame);
        if (badCrc == 1) {
            return Integrity.BAD_CRC;
        }
        int request = rif && code >= REQUEST_0 ? code - REQUEST_0 : Amr.UNKNOWN;
        out.setFrameClass(badCrc == Layout.NONE ? frameClass : FrameClass.SPEECH_BAD);
        out.setMode(mode);
        lastMode = mode;
        out.setRequest(rif ? request : carriedRequest);
        HalfRateLayouts.AMR[mode].read(frame, out.bits());
        out.control().setValid(true);
        out.control().setRif(rif);
        out.control().setDtxd(dtxd);
        phase.carry(rif ? Amr.UNKNOWN : mode, request);
        if (badCrc != Layout.NONE) {
            return Integrity.BAD_CRC;
        }
        return rif && request == Amr.UNKNOWN ? Integrity.BAD_CONTROL : Integrity.INTACT;
    }

    private Integrity decodeNoSpeech(TrauFrame frame, TrafficFrame out) {
        FrameClass frameClass = AmrCodes.noSpeechClass(NO_SPEECH_CLASSIFICATION.get(frame));
        if (frameClass == null || (CODE.get(frame) & ~1) != NO_SPEECH_RIF_0) {
            return Integrity.BAD_CONTROL;
        }
        if (AmrCodes.hasComfortNoise(frameClass) && HalfRateLayouts.AMR_NO_SPEECH.firstBadCrc(frame) != Layout.NONE) {
            return Integrity.BAD_CRC;
        }
        out.setFrameClass(frameClass);
        out.setMode(CMI.get(frame));
        lastMode = out.mode() <= Amr.highestMode(Rate.KBIT_8) ? out.mode() : Amr.UNKNOWN;
        out.setRequest(CMR.get(frame));
        HalfRateLayouts.AMR_NO_SPEECH.read(frame, out.bits());
        phase.carry(out.mode(), out.request());

        Control control = out.control();
        control.setValid(true);
        control.setRif(CODE.get(frame) != NO_SPEECH_RIF_0);
        control.setTimeAlignment(TIME_ALIGNMENT.get(frame));
        control.setPhaseAlignment(PAB.isSet(frame));
        control.setTimeAlignmentExtension(TAE.get(frame));
        control.setTfoMessage(TFO_MESSAGE.get(frame));
        if (uplink) {
            dtxd = DTXD.isSet(frame);
            control.setDtxd(dtxd);
            control.setTfoEnabled(TFOE.isSet(frame));
            control.setDownlinkFrameError(!UFE_OR_DFE.isSet(frame));
        } else {
            control.setUplinkFrameError(!UFE_OR_DFE.isSet(frame));
        }
        return Integrity.INTACT;
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        Control control = in.control();
        boolean error = uplink ? control.downlinkFrameError() : control.uplinkFrameError();
        // The echo of a phase alignment is not worth a frame: the RIF itself shows it.
        boolean signalling = error
                || (control.timeAlignment() != Control.NO_CHANGE && (uplink || control.timeAlignment() != Control.PAC))
                || control.timeAlignmentExtension() != 0
                || control.phaseAlignment();
        if (in.mode() > Amr.highestMode(Rate.KBIT_8)
                || (signalling && in.frameClass().isSpeech())) {
            in.setFrameClass(FrameClass.NO_DATA);
        }
        control.setRif(phase.send(in, in.frameClass().isSpeech()));
        if (in.frameClass().isSpeech()) {
            encodeSpeech(in, frame);
        } else {
            encodeNoSpeech(in, error, frame);
        }
    }

    private void encodeSpeech(TrafficFrame in, TrauFrame frame) {
        boolean rif = in.control().rif();
        int request = REQUEST_0 + phase.request();
        Layout layout = HalfRateLayouts.AMR[phase.mode()];
        layout.write(in.bits(), frame);
        if (phase.mode() <= HIGHEST_LOW_MODE) {
            CODE.set(frame, rif ? request : phase.mode());
            CLASSIFICATION.set(frame, AmrCodes.classification(in.frameClass()));
            TFO_MESSAGE.set(frame, in.control().tfoMessage());
        } else if (in.frameClass() != FrameClass.SPEECH_BAD) {
            CODE.set(frame, rif ? request : HIGH_GOOD);
        } else if (rif) {
            CODE.set(frame, HIGH_BAD_REQUEST_DISPLACED);
            DISPLACED_REQUEST.set(frame, request);
        } else {
            CODE.set(frame, HIGH_BAD);
        }
        layout.writeCrcs(frame);
    }

    private void encodeNoSpeech(TrafficFrame in, boolean error, TrauFrame frame) {
        Control control = in.control();
        boolean comfortNoise = AmrCodes.hasComfortNoise(in.frameClass());
        HalfRateLayouts.AMR_NO_SPEECH.write(comfortNoise ? in.bits() : AmrCodes.SPARE, frame);
        CODE.set(frame, NO_SPEECH_RIF_0 + (control.rif() ? 1 : 0));
        CLASSIFICATION.set(frame, AmrCodes.NO_SPEECH);
        TIME_ALIGNMENT.set(frame, control.timeAlignment());
        UFE_OR_DFE.set(frame, !error);
        NO_SPEECH_CLASSIFICATION.set(frame, AmrCodes.noSpeechCode(in.frameClass()));
        CMI.set(frame, phase.mode());
        CMR.set(frame, phase.request());
        TFO_MESSAGE.set(frame, control.tfoMessage());
        PAB.set(frame, control.phaseAlignment());
        TAE.set(frame, control.timeAlignmentExtension());
        if (uplink) {
            DTXD.set(frame, control.dtxd());
            TFOE.set(frame, control.tfoEnabled());
        }
        if (comfortNoise) {
            HalfRateLayouts.AMR_NO_SPEECH.writeCrcs(frame);
        }
    }

    @Override
    public void interrupt() {
        phase.carry(Amr.UNKNOWN, Amr.UNKNOWN);
    }
}
