package org.traugw.codec.frame;

import static org.traugw.codec.frame.Span.c;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** HR speech frames at 8 kbit/s (TS 48.061). */
final class HalfRateSpeechFraming implements Framing {
    /** Four bits of classification, UFI, and odd parity. */
    private static final Field EXTENDED_CONTROL = Structure.HALF_SPEECH.field(new Span('X', 1, 6));

    private static final Field TIME_ALIGNMENT = Structure.HALF_SPEECH.field(c(6, 8));
    private static final Field DTXD = Structure.HALF_SPEECH.field(c(9));

    // The classifications. In the last two, the lowest bit is TAF.
    private static final int SPEECH = 0b0000;
    private static final int SID = 0b0001;
    private static final int INVALID_SID = 0b0100;
    private static final int BAD_SPEECH = 0b0110;

    /** For each value of C6 to C8, the full-rate code that orders the same: 9, 6, 3, 0.5 and 1 ms, ±250 µs, none (table 6.1). */
    private static final int[] ORDERS = {18, 12, 6, 1, 2, Control.DELAY_250, Control.ADVANCE_250, Control.NO_CHANGE};

    private final Direction direction;

    HalfRateSpeechFraming(Direction direction) {
        this.direction = direction;
    }

    @Override
    public Integrity decode(TrauFrame frame, FrameType type, TrafficFrame out) {
        out.start(Codec.HR, FrameClass.NO_DATA);
        Control control = out.control();
        int extended = EXTENDED_CONTROL.get(frame);
        int code = extended >> 2;
        if (direction == Direction.UPLINK) {
            control.setTimeAlignment(ORDERS[TIME_ALIGNMENT.get(frame)]);
            control.setDtxd(DTXD.isSet(frame));
        } else {
            control.setUplinkFrameError(HalfRateType.reportsError(frame));
        }
        FrameClass frameClass = classOf(code);
        if (frameClass == null || Integer.bitCount(extended) % 2 == 0) {
            return Integrity.BAD_CONTROL;
        }
        control.setUnreliable((extended & 0b10) != 0);
        control.setTaf(code > SID && (code & 1) != 0);
        control.setValid(true);
        if (HalfRateLayouts.HR_8.firstBadCrc(frame) != Layout.NONE) {
            // The request in an erroneous frame is ignored (6.6.1.2.1).
            control.setTimeAlignment(Control.NO_CHANGE);
            return Integrity.BAD_CRC;
        }
        out.setFrameClass(frameClass);
        HalfRateLayouts.HR_8.read(frame, out.bits());
        return Integrity.INTACT;
    }

    private @Nullable FrameClass classOf(int code) {
        if (code <= SID) {
            return code == SID ? FrameClass.SID_UPDATE : FrameClass.SPEECH_GOOD;
        }
        return direction == Direction.DOWNLINK
                ? null
                : switch (code & ~1) {
                    case INVALID_SID -> FrameClass.SID_BAD;
                    case BAD_SPEECH -> FrameClass.SPEECH_BAD;
                    default -> null;
                };
    }

    @Override
    public void encode(TrafficFrame in, TrauFrame frame) {
        Control control = in.control();
        boolean uplink = direction == Direction.UPLINK;
        FrameClass frameClass = HrContent.complete(in, direction);
        int taf = control.taf() ? 1 : 0;
        int code = switch (frameClass) {
            case SPEECH_GOOD -> SPEECH;
            case SID_UPDATE -> SID;
            default -> (frameClass.isSid() ? INVALID_SID : BAD_SPEECH) | taf;
        };
        HalfRateLayouts.HR_8.write(in.bits(), frame);
        HalfRateType.write(FrameType.HR, !uplink && control.uplinkFrameError(), frame);
        EXTENDED_CONTROL.set(frame, HalfRateType.withParity((code << 2) | (uplink && control.unreliable() ? 0b10 : 0)));
        if (uplink) {
            TIME_ALIGNMENT.set(frame, nearest(control.timeAlignment()));
            DTXD.set(frame, control.dtxd());
        }
        HalfRateLayouts.HR_8.writeCrcs(frame);
    }

    /** Returns the code for an order, or else for the longest delay that falls short of it. */
    private static int nearest(int order) {
        int best = ORDERS.length - 1;
        for (int code = 0; code < ORDERS.length; code++) {
            if (ORDERS[code] <= order && ORDERS[code] > ORDERS[best]) {
                best = code;
            }
        }
        return best;
    }
}
