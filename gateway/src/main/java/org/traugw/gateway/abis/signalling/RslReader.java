package org.traugw.gateway.abis.signalling;

import static org.traugw.gateway.wire.RslPdu.ABSENT;
import static org.traugw.gateway.wire.RslPdu.ACTIVATION_TYPE;
import static org.traugw.gateway.wire.RslPdu.CHANNEL_IDENTIFICATION;
import static org.traugw.gateway.wire.RslPdu.CHANNEL_MODE;
import static org.traugw.gateway.wire.RslPdu.CHANNEL_NUMBER;
import static org.traugw.gateway.wire.RslPdu.HANDOVER_REFERENCE;
import static org.traugw.gateway.wire.RslPdu.LAYER_3;
import static org.traugw.gateway.wire.RslPdu.LINK_IDENTIFIER;
import static org.traugw.gateway.wire.RslPdu.MULTIRATE;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.abis.signalling.RslEvent.Destination;
import org.traugw.gateway.abis.signalling.RslEvent.Kind;
import org.traugw.gateway.abis.signalling.RslEvent.Mode;
import org.traugw.gateway.wire.RslPdu;
import org.traugw.metrics.Event;

/** Reads one RSL message, and the RR message in it, as far as following a call needs. A cut message tells nothing. */
final class RslReader {
    // RR messages, as their protocol discriminator and type (TS 44.018 10.4)
    private static final int HANDOVER_FAILURE = 0x0628;
    private static final int ASSIGNMENT_COMPLETE = 0x0629;
    private static final int HANDOVER_COMMAND = 0x062b;
    private static final int HANDOVER_COMPLETE = 0x062c;
    private static final int ASSIGNMENT_COMMAND = 0x062e;
    private static final int ASSIGNMENT_FAILURE = 0x062f;

    /** The link identifier's channel type and SAPI. RR has 0 for both. */
    private static final int LINK_MASK = 0xc7;

    private static final int REACTIVATION = 0x80;
    private static final int CHANNEL_DESCRIPTION = 0x64;
    private static final int SPEECH = 0x01;
    private static final int SIGNALLING = 0x03;
    private static final int AMR_VERSION = 1;
    private static final int AMR_WB_VERSION = 2;
    private static final int START_MODE_GIVEN = 0x08;

    private final RslPdu pdu;
    private final int line;
    private final int tei;
    private final long time;
    private final Consumer<RslEvent> events;

    RslReader(RslPdu pdu, int line, int tei, long time, Consumer<RslEvent> events) {
        this.pdu = pdu;
        this.line = line;
        this.tei = tei;
        this.time = time;
        this.events = events;
    }

    /** Passes on the message's event, if it makes one, and returns what to count the message as. */
    Event read(Direction direction) {
        if (pdu.message() == ABSENT) {
            return Event.RSL_CUT;
        }
        Direction proper = direction(pdu.message());
        if (proper != direction) {
            return proper == null && pdu.isStandard() ? Event.RSL_READ : Event.RSL_UNKNOWN;
        }
        RslPdu.Elements elements = pdu.elements();
        boolean complete = elements != RslPdu.Elements.CUT && number() != ABSENT && readElements();
        if (elements == RslPdu.Elements.UNKNOWN) {
            return Event.RSL_UNKNOWN;
        }
        return complete ? Event.RSL_READ : Event.RSL_CUT;
    }

    /** Returns null for a message that is of no interest. */
    private static @Nullable Direction direction(int message) {
        return switch (message) {
            case RslPdu.DATA_REQUEST, RslPdu.ACTIVATION, RslPdu.MODE_MODIFY, RslPdu.DEACTIVATE_SACCH, RslPdu.RELEASE ->
                Direction.DOWNLINK;
            case RslPdu.DATA_INDICATION,
                    RslPdu.ACTIVATION_ACK,
                    RslPdu.ACTIVATION_NACK,
                    RslPdu.MODE_MODIFY_ACK,
                    RslPdu.MODE_MODIFY_NACK,
                    RslPdu.RELEASE_ACK -> Direction.UPLINK;
            default -> null;
        };
    }

    /** Tells whether the message has all that is needed of it, as do the methods that it calls. */
    private boolean readElements() {
        return switch (pdu.message()) {
            case RslPdu.ACTIVATION -> readActivation();
            case RslPdu.MODE_MODIFY -> hasMode() && tell(Kind.MODE_MODIFY, null, mode());
            case RslPdu.ACTIVATION_ACK, RslPdu.MODE_MODIFY_ACK -> tell(Kind.ACK);
            case RslPdu.ACTIVATION_NACK, RslPdu.MODE_MODIFY_NACK -> tell(Kind.NACK);
            case RslPdu.DEACTIVATE_SACCH -> tell(Kind.DEACTIVATION);
            case RslPdu.RELEASE, RslPdu.RELEASE_ACK -> tell(Kind.RELEASE);
            default -> readData();
        };
    }

    /** TS 48.058 8.4.1. A reactivation only changes the mode of a channel that is in use. */
    private boolean readActivation() {
        int type = pdu.octet(ACTIVATION_TYPE, 0);
        if (type == ABSENT) {
            return false;
        }
        if (!hasMode()) {
            // A packet channel is activated without one.
            return !channel().isDedicated();
        }
        return (type & REACTIVATION) != 0
                ? tell(Kind.MODE_MODIFY, null, mode())
                : tell(Kind.ACTIVATION, activatedFor(type), mode());
    }

    /** 9.3.3, 9.3.5 and 9.3.9. Returns null for an immediate assignment, and for a channel that is added to a call. */
    private @Nullable Destination activatedFor(int type) {
        int description = pdu.octet(CHANNEL_IDENTIFICATION, 0) == CHANNEL_DESCRIPTION
                ? pdu.octets(CHANNEL_IDENTIFICATION, 1, 3)
                : Destination.UNTOLD;
        return switch (type & 7) {
            case 1 -> new Destination(false, number(), description, 0);
            case 2, 3 -> new Destination(true, number(), description, pdu.octet(HANDOVER_REFERENCE, 0));
            default -> null;
        };
    }

    private boolean hasMode() {
        return pdu.length(CHANNEL_MODE) >= 4;
    }

    /** 9.3.6, and TS 44.018 10.5.2.21aa. */
    private Mode mode() {
        Codec codec = pdu.octet(CHANNEL_MODE, 1) == SPEECH ? codec(pdu.octet(CHANNEL_MODE, 3)) : null;
        int flags = pdu.octet(MULTIRATE, 0);
        int set = pdu.octet(MULTIRATE, 1);
        int version = codec == Codec.AMR_WB ? AMR_WB_VERSION : AMR_VERSION;
        if (codec == null || !codec.isMultirate() || flags >> 5 != version || set <= 0) {
            return new Mode(pdu.octet(CHANNEL_MODE, 1) == SIGNALLING, codec, 0, Amr.UNKNOWN);
        }
        int start = (flags & START_MODE_GIVEN) == 0 ? new ModeSet(set).initialMode() : nth(set, flags & 3);
        if (codec == Codec.AMR_WB) {
            // Bits 4 and 5 are the modes of 32 kbit/s, which are not carried.
            set &= ModeSet.WIDEBAND.mask();
            start = ModeSet.WIDEBAND.contains(start) ? start : Amr.UNKNOWN;
        }
        return new Mode(false, codec, set, start);
    }

    private @Nullable Codec codec(int speechVersion) {
        return switch (speechVersion) {
            case 0x01 -> channel().isHalfRate() ? Codec.HR : Codec.FR;
            case 0x11 -> Codec.EFR;
            case 0x21 -> Codec.AMR;
            case 0x31, 0x09 -> Codec.AMR_WB; // versions 4 and 5
            default -> null;
        };
    }

    /** Returns a mode by its place in a set, from 0. */
    private static int nth(int set, int place) {
        int rest = set;
        for (int i = 0; i < place; i++) {
            rest &= rest - 1;
        }
        return rest == 0 ? Amr.UNKNOWN : Integer.numberOfTrailingZeros(rest);
    }

    /** Of the mobile's dialogue, only the six messages of a move are looked into. */
    private boolean readData() {
        int link = pdu.octet(LINK_IDENTIFIER, 0);
        int message = pdu.octets(LAYER_3, 0, 2);
        if (link == ABSENT || message == ABSENT) {
            return false;
        }
        if ((link & LINK_MASK) != 0) {
            return true;
        }
        return pdu.message() == RslPdu.DATA_REQUEST ? readCommand(message) : readReport(message);
    }

    /** TS 44.018 9.1.2 and 9.1.15. Their options say nothing that the activation does not. */
    private boolean readCommand(int message) {
        int length = pdu.length(LAYER_3);
        return switch (message) {
            case ASSIGNMENT_COMMAND -> length >= 6 && tellCommand(false, pdu.octets(LAYER_3, 2, 3), 0);
            case HANDOVER_COMMAND -> length >= 9 && tellCommand(true, pdu.octets(LAYER_3, 4, 3), pdu.octet(LAYER_3, 7));
            default -> true;
        };
    }

    private boolean tellCommand(boolean handover, int description, int reference) {
        return tell(Kind.COMMAND, new Destination(handover, description >> 16, description, reference), null);
    }

    private boolean readReport(int message) {
        boolean hasCause = pdu.length(LAYER_3) >= 3;
        return switch (message) {
            case ASSIGNMENT_COMPLETE -> hasCause && tell(Kind.ASSIGNMENT_COMPLETE);
            case HANDOVER_COMPLETE -> hasCause && tell(Kind.HANDOVER_COMPLETE);
            case ASSIGNMENT_FAILURE, HANDOVER_FAILURE -> hasCause && tell(Kind.FAILURE);
            default -> true;
        };
    }

    private int number() {
        return pdu.octet(CHANNEL_NUMBER, 0);
    }

    private ChannelId channel() {
        return new ChannelId(line, tei, number());
    }

    private boolean tell(Kind kind) {
        return tell(kind, null, null);
    }

    private boolean tell(Kind kind, @Nullable Destination destination, @Nullable Mode mode) {
        if (channel().isDedicated()) {
            events.accept(new RslEvent(kind, channel(), time, destination, mode));
        }
        return true;
    }
}
