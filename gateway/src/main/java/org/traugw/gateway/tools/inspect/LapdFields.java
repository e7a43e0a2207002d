package org.traugw.gateway.tools.inspect;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.wire.LapdHeader;
import org.traugw.gateway.wire.LapdHeader.Kind;

/** What the report says of a LAPD frame. */
final class LapdFields {
    private static final int OML = 62;
    private static final int LAYER_2_MANAGEMENT = 63;

    private final byte[] frame;
    private final Kind kind;

    private LapdFields(byte[] frame, Kind kind) {
        this.frame = frame;
        this.kind = kind;
    }

    /** Returns null for an HDLC frame, of three octets or more, whose address, control field or length is not LAPD's. */
    static @Nullable LapdFields parse(byte[] frame) {
        Kind kind = LapdHeader.kind(frame, frame.length);
        return kind == null ? null : new LapdFields(frame, kind);
    }

    byte[] octets() {
        return frame;
    }

    /** The BSC sets C/R in commands and the BTS in responses (3.3.2). Returns null for a frame that may be either. */
    @Nullable
    Direction direction() {
        boolean set = LapdHeader.commandResponse(frame) == 1;
        return switch (kind) {
            case I, SABME, UI, DISC -> set ? Direction.DOWNLINK : Direction.UPLINK;
            case DM, UA, FRMR -> set ? Direction.UPLINK : Direction.DOWNLINK;
            case RR, RNR, REJ, XID -> null;
        };
    }

    /** Returns the fields for the report, which tell nothing of a subscriber. */
    Map<String, Object> fields() {
        int sapi = LapdHeader.sapi(frame);
        int header = LapdHeader.length(frame);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", "lapd");
        fields.put("link", service(sapi) + "/" + LapdHeader.tei(frame));
        fields.put("frame", Names.label(kind));
        fields.put("cr", LapdHeader.commandResponse(frame));
        fields.put("pf", LapdHeader.pollFinal(frame));
        if (kind == Kind.I) {
            fields.put("ns", LapdHeader.sendNumber(frame));
        }
        if (LapdHeader.isNumbered(frame)) {
            fields.put("nr", LapdHeader.receiveNumber(frame));
        }
        if (frame.length > header) {
            fields.put("octets", frame.length - header);
        }
        if (sapi == LapdHeader.SAPI_RSL && (kind == Kind.I || kind == Kind.UI)) {
            RslFields.add(frame, header, fields);
        }
        return fields;
    }

    private static String service(int sapi) {
        return switch (sapi) {
            case LapdHeader.SAPI_RSL -> "rsl";
            case OML -> "oml";
            case LAYER_2_MANAGEMENT -> "l2ml";
            default -> "sapi" + sapi;
        };
    }
}
