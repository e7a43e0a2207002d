package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;

import java.util.Arrays;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.internal.Bits;

/** FR, EFR and HR speech frames at 16 kbit/s (GSM 08.60 3.5.1.1, TS 48.061), and the idle speech frames between them (3.5.5). */
final class SpeechFraming implements Framing {
    private static final Field TIME_ALIGNMENT = Structure.SPEECH.field(c(6, 11));

    // Uplink
    private static final Field BFI = Structure.SPEECH.field(c(12));
    private static final Field SID = Structure.SPEECH.field(c(13, 14));
    private static final Field TAF = Structure.SPEECH.field(c(15));
    private static final Field DTXD = Structure.SPEECH.field(c(17));

    private static final Field UFI = Structure.SPEECH.field(Span.d(1));

    // Downlink
    private static final Field UFE = Structure.SPEECH.field(c(12));
    private static final Field SP = Structure.SPEECH.field(c(16));

    /** A long that is all ones in an HR frame. */
    private static final int HR_FILL = 3;

    private static final long[] IDLE = Structure.SPEECH.blank();

    /** By BFI and SID, as three bits. SID = 3 is not defined. */
    private static final FrameClass[] UPLINK_CLASSES = {
        FrameClass.SPEECH_GOOD, FrameClass.SID_INVALID, FrameClass.SID_UPDATE, FrameClass.NO_DATA,
        FrameClass.SPEECH_BAD, FrameClass.SID_BAD, FrameClass.SID_BAD, FrameClass.NO_DATA
    };

    private final Codec codec;
    private final FrameType type;
    private final Layout layout;
    private final Direction direction;

    SpeechFraming(Codec codec, FrameType type, Layout layout, Direction direction) {
        this.codec = codec;
        this.type = type;
        this.layout = layout;
        this.direction = direction;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType received, TrafficFrame out) {
        out.start(codec, FrameClass.NO_DATA);
        Control control = out.control();
        FrameClass frameClass;
        if (direction == Direction.UPLINK) {
            frameClass = UPLINK_CLASSES[4 * BFI.get(frame) + SID.get(frame)];
            control.setTaf(TAF.isSet(frame));
            control.setDtxd(DTXD.isSet(frame));
            control.setUnreliable(codec == Codec.HR && UFI.isSet(frame));
            if (frameClass == FrameClass.NO_DATA && received != FrameType.IDLE_SPEECH) {
                return Integrity.BAD_CONTROL;
            }
        } else {
            frameClass = SP.isSet(frame) ? FrameClass.SPEECH_GOOD : FrameClass.SID_UPDATE;
            control.setUplinkFrameError(hasUfe() && !UFE.isSet(frame));
        }
        // One wrong bit makes an FR frame's type HR's, and three bits of CRC are too few to tell.
        if (received == FrameType.HR && frame.words[HR_FILL] != -1) {
            return Integrity.BAD_CONTROL;
        }
        control.setTimeAlignment(TIME_ALIGNMENT.get(frame));
        control.setValid(true);

        if (received == FrameType.IDLE_SPEECH) {
            out.setFrameClass(FrameClass.IDLE);
        } else if (layout.firstBadCrc(frame) != Layout.NONE) {
            return Integrity.BAD_CRC;
        } else {
            out.setFrameClass(frameClass);
            layout.read(frame, out.bits());
        }
        return Integrity.INTACT;
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        FrameClass frameClass = codec == Codec.HR ? HrContent.complete(in, direction) : in.frameClass();
        boolean bad = frameClass == FrameClass.SPEECH_BAD
                || frameClass == FrameClass.SID_BAD
                || frameClass == FrameClass.NO_DATA;
        // The downlink has no BFI: all that it can say of a bad frame is that there is no speech (4.5.2).
        boolean idle = frameClass == FrameClass.IDLE || (bad && direction == Direction.DOWNLINK);
        if (idle) {
            Bits.copy(IDLE, frame.words);
            FrameType.IDLE_SPEECH.write(frame, direction);
        } else {
            if (frameClass == FrameClass.NO_DATA) {
                Arrays.fill(in.bits(), 0);
            }
            layout.write(in.bits(), frame);
            type.write(frame, direction);
            layout.writeCrcs(frame);
        }

        Control control = in.control();
        TIME_ALIGNMENT.set(frame, control.timeAlignment());
        if (direction == Direction.UPLINK) {
            BFI.set(frame, bad || idle);
            SID.set(frame, frameClass == FrameClass.SID_UPDATE ? 2 : frameClass.isSid() ? 1 : 0);
            TAF.set(frame, control.taf());
            DTXD.set(frame, control.dtxd());
            if (codec == Codec.HR) {
                UFI.set(frame, control.unreliable());
            }
        } else {
            UFE.set(frame, !(hasUfe() && control.uplinkFrameError()));
            SP.set(frame, !idle && frameClass != FrameClass.SID_UPDATE);
        }
    }

    /** In FR frames the bit is spare. */
    private boolean hasUfe() {
        return codec != Codec.FR;
    }
}
