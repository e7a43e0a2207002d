package org.traugw.gateway.tools.inspect;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.text.Names;

/** The one description of a frame: the listing prints these fields, and the summary counts their values. */
final class FrameFields {
    /** The fields that the summary counts, in its order. Each must have few values. */
    static final List<String> COUNTED = List.of(
            "type",
            "link",
            "frame",
            "rsl",
            "codec",
            "class",
            "service",
            "user_rate",
            "sa",
            "sb",
            "x",
            "rlp",
            "fcs",
            "dtx",
            "mode",
            "request",
            "error",
            "time_alignment",
            "tae",
            "pab",
            "moved",
            "dtxd",
            "ufe");

    private FrameFields() {}

    /**
     * Describes a decoded frame.
     *
     * @param directed whether the direction is known, without which some bits have no name
     * @param shift by how many bits the frame is off the phase of the one before
     */
    static Map<String, Object> of(TrauFrame frame, OneWayDecoder reading, boolean directed, int shift) {
        if (reading.integrity == Integrity.BAD_SYNC) {
            return error(frame.isAlarmPattern() ? "alarm_pattern" : Names.label(Integrity.BAD_SYNC));
        }
        Map<String, Object> fields = new LinkedHashMap<>();
        FrameType type = reading.decoder.type();
        TrafficFrame traffic = reading.traffic;
        fields.put("type", Names.label(type));
        if (reading.integrity != Integrity.INTACT) {
            fields.put("error", Names.label(reading.integrity));
        } else if (AmrWb.isRefused(traffic)) {
            fields.put("error", "needs_32_kbits");
        }
        if (traffic.control().valid()) {
            content(traffic, fields);
            if (traffic.codec().isSpeech()) {
                timing(traffic, fields);
            }
            if (directed) {
                flags(type, reading, fields);
            }
        } else if (type == FrameType.OAM) {
            fields.put("data", HexFormat.of().formatHex(OamFrame.decode(frame)));
        }
        if (shift != 0) {
            fields.put("moved", shift > 0 ? "later" : "earlier");
            fields.put(
                    "moved_us",
                    Math.abs(shift) * FramePatterns.OCTET_MICROS / frame.rate().width());
        }
        return fields;
    }

    static Map<String, Object> error(String kind) {
        return new LinkedHashMap<>(Map.of("error", kind));
    }

    private static void content(TrafficFrame traffic, Map<String, Object> fields) {
        if (!traffic.codec().isSpeech()) {
            fields.put("codec", traffic.codec().toString());
        }
        fields.put("class", Names.label(traffic.frameClass()));
        putMode("mode", traffic.codec(), traffic.mode(), fields);
        putMode("request", traffic.codec(), traffic.request(), fields);
    }

    private static void putMode(String name, Codec codec, int mode, Map<String, Object> fields) {
        if (mode != Amr.UNKNOWN && mode != Amr.NO_REQUEST) {
            fields.put(name, codec == Codec.AMR_WB ? AmrWb.rate(mode) : Amr.rate(mode));
        }
    }

    private static void timing(TrafficFrame traffic, Map<String, Object> fields) {
        Control control = traffic.control();
        boolean amr = traffic.codec().isMultirate();
        if (amr) {
            fields.put("rif", bit(control.rif()));
        }
        if (control.hasTimeAlignment()) {
            fields.put("time_alignment", timeAlignment(control.timeAlignment(), amr));
        }
        if (control.timeAlignmentExtension() != 0) {
            fields.put("tae", control.timeAlignmentExtension());
        }
        if (control.phaseAlignment()) {
            fields.put("pab", 1);
        }
        if (control.tfoMessage() != 0) {
            fields.put("tfo_message", control.tfoMessage());
        }
    }

    private static void flags(FrameType type, OneWayDecoder reading, Map<String, Object> fields) {
        Codec codec = reading.traffic.codec();
        Control control = reading.traffic.control();
        if (reading.direction == Direction.DOWNLINK) {
            // In words, because the bit's polarity differs between frame types.
            if (codec.isSpeech() ? codec != Codec.FR : type == FrameType.EXTENDED_DATA) {
                fields.put("ufe", control.uplinkFrameError() ? "error" : "ok");
            }
        } else if (codec.isMultirate()) {
            fields.put("dtxd", control.dtxd() ? "on" : "off");
            if (control.downlinkFrameError()) {
                fields.put("dfe", 1);
            }
            fields.put("tfoe", bit(control.tfoEnabled()));
        } else if (codec.isSpeech()) {
            fields.put("dtxd", control.dtxd() ? "on" : "off");
            fields.put("taf", bit(control.taf()));
            if (control.unreliable()) {
                fields.put("ufi", 1);
            }
        }
    }

    /** GSM 08.60 3.5.1.1.1 and 3.5.1.2.1. */
    private static String timeAlignment(int code, boolean amr) {
        if (code == Control.NO_CHANGE) {
            return "none";
        } else if (code <= Control.LONGEST_DELAY) {
            return "+" + 500 * code + "us";
        } else if (code == Control.DELAY_250) {
            return "+250us";
        } else if (code == Control.ADVANCE_250) {
            return "-250us";
        } else if (amr && code == Control.PAC) {
            return "invert_phase";
        } else if (amr && code >> 2 == 0b1110) {
            return code == 0b111011 ? "handover_soon" : "tfo_" + (code & 3);
        }
        return "reserved_" + code;
    }

    private static int bit(boolean set) {
        return set ? 1 : 0;
    }
}
