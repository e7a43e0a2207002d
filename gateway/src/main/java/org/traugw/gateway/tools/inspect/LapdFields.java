package org.traugw.gateway.tools.inspect;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.text.Names;

/**
 * Reads the header of a LAPD frame, modulo 128 (Q.921 clause 3; TS 48.056).
 *
 * <pre>
 * | SAPI:6 C/R 0 | TEI:7 1 | control: one octet if unnumbered, else two | information |
 * </pre>
 */
final class LapdFields {
    private static final int RSL = 0;
    private static final int OML = 62;
    private static final int LAYER_2_MANAGEMENT = 63;

    /** The P or F bit of an unnumbered frame. */
    private static final int POLL = 0x10;

    /** Q.921 table 5. */
    private enum Kind {
        I,
        RR,
        RNR,
        REJ,
        SABME,
        DM,
        UI,
        DISC,
        UA,
        FRMR,
        XID
    }

    private final byte[] frame;
    private final Kind kind;

    private LapdFields(byte[] frame, Kind kind) {
        this.frame = frame;
        this.kind = kind;
    }

    /** Returns null for an HDLC frame, of three octets or more, whose address, control field or length is not LAPD's. */
    static @Nullable LapdFields parse(byte[] frame) {
        Kind kind = kind(frame[2] & 0xff);
        if (kind == null || (frame[0] & 1) != 0 || (frame[1] & 1) != 1) {
            return null;
        }
        boolean fits = switch (kind) {
            case I -> frame.length >= 4;
            case RR, RNR, REJ -> frame.length == 4;
            case SABME, DM, DISC, UA -> frame.length == 3;
            case UI, FRMR, XID -> true;
        };
        return fits ? new LapdFields(frame, kind) : null;
    }

    private static @Nullable Kind kind(int control) {
        if ((control & 1) == 0) {
            return Kind.I;
        }
        return switch (isUnnumbered(control) ? control & ~POLL : control) {
            case 0x01 -> Kind.RR;
            case 0x05 -> Kind.RNR;
            case 0x09 -> Kind.REJ;
            case 0x6f -> Kind.SABME;
            case 0x0f -> Kind.DM;
            case 0x03 -> Kind.UI;
            case 0x43 -> Kind.DISC;
            case 0x63 -> Kind.UA;
            case 0x87 -> Kind.FRMR;
            case 0xaf -> Kind.XID;
            default -> null;
        };
    }

    private static boolean isUnnumbered(int control) {
        return (control & 3) == 3;
    }

    byte[] octets() {
        return frame;
    }

    /** The BSC sets C/R in commands and the BTS in responses (3.3.2). Returns null for a frame that may be either. */
    @Nullable
    Direction direction() {
        boolean set = (frame[0] & 2) != 0;
        return switch (kind) {
            case I, SABME, UI, DISC -> set ? Direction.DOWNLINK : Direction.UPLINK;
            case DM, UA, FRMR -> set ? Direction.UPLINK : Direction.DOWNLINK;
            case RR, RNR, REJ, XID -> null;
        };
    }

    /** Returns the fields for the report, which tell nothing of a subscriber. */
    Map<String, Object> fields() {
        int sapi = (frame[0] & 0xff) >> 2;
        int control = frame[2] & 0xff;
        int header = isUnnumbered(control) ? 3 : 4;
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", "lapd");
        fields.put("link", service(sapi) + "/" + ((frame[1] & 0xff) >> 1));
        fields.put("frame", Names.label(kind));
        fields.put("cr", (frame[0] >> 1) & 1);
        fields.put("pf", isUnnumbered(control) ? (control & POLL) >> 4 : frame[3] & 1);
        if (kind == Kind.I) {
            fields.put("ns", control >> 1);
        }
        if (!isUnnumbered(control)) {
            fields.put("nr", (frame[3] & 0xff) >> 1);
        }
        if (frame.length > header) {
            fields.put("octets", frame.length - header);
        }
        if (sapi == RSL && (kind == Kind.I || kind == Kind.UI)) {
            RslFields.add(frame, header, fields);
        }
        return fields;
    }

    private static String service(int sapi) {
        return switch (sapi) {
            case RSL -> "rsl";
            case OML -> "oml";
            case LAYER_2_MANAGEMENT -> "l2ml";
            default -> "sapi" + sapi;
        };
    }
}
