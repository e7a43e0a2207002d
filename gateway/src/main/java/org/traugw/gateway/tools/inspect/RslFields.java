package org.traugw.gateway.tools.inspect;

import java.util.Map;

/** Names an RSL message and its radio channel (TS 48.058 9.1, 9.2, 9.3.1). The rest is left to Wireshark. */
final class RslFields {
    private static final int CHANNEL_NUMBER = 0x01;

    private RslFields() {}

    /** Adds the fields of the message at an offset, unless it is not RSL, as ISDN's on the same SAPI need not be. */
    static void add(byte[] frame, int at, Map<String, Object> fields) {
        if (frame.length < at + 2 || !isDiscriminator(frame[at] & 0xfe)) {
            return;
        }
        int type = frame[at + 1] & 0x7f;
        fields.put("rsl", message(type));
        if (frame.length >= at + 4 && frame[at + 2] == CHANNEL_NUMBER) {
            fields.put("channel", channel(frame[at + 3] & 0xff));
        }
    }

    /** Radio link, dedicated channel, common channel, TRX and location services. */
    private static boolean isDiscriminator(int value) {
        return value == 0x02 || value == 0x08 || value == 0x0c || value == 0x10 || value == 0x20;
    }

    /** Returns the radio timeslot, the channel's type and, where there are several, its number. */
    private static String channel(int number) {
        int bits = number >> 3;
        String type;
        if (bits == 1) {
            type = "tch_f";
        } else if (bits >> 1 == 1) {
            type = "tch_h/" + (bits & 1);
        } else if (bits >> 2 == 1) {
            type = "sdcch4/" + (bits & 3);
        } else if (bits >> 3 == 1) {
            type = "sdcch8/" + (bits & 7);
        } else {
            type = switch (bits) {
                case 0x10 -> "bcch";
                case 0x11 -> "rach";
                case 0x12 -> "pch_agch";
                default -> "type_" + bits;
            };
        }
        return "ts" + (number & 7) + "/" + type;
    }

    private static String message(int type) {
        return switch (type) {
            case 0x01 -> "data_request";
            case 0x02 -> "data_indication";
            case 0x03 -> "error_indication";
            case 0x04 -> "establish_request";
            case 0x05 -> "establish_confirm";
            case 0x06 -> "establish_indication";
            case 0x07 -> "release_request";
            case 0x08 -> "release_confirm";
            case 0x09 -> "release_indication";
            case 0x0a -> "unit_data_request";
            case 0x0b -> "unit_data_indication";
            case 0x11 -> "bcch_information";
            case 0x12 -> "ccch_load_indication";
            case 0x13 -> "channel_required";
            case 0x14 -> "delete_indication";
            case 0x15 -> "paging_command";
            case 0x16 -> "immediate_assign_command";
            case 0x17 -> "sms_broadcast_request";
            case 0x19 -> "rf_resource_indication";
            case 0x1a -> "sacch_filling";
            case 0x1b -> "overload";
            case 0x1c -> "error_report";
            case 0x1d -> "sms_broadcast_command";
            case 0x1e -> "cbch_load_indication";
            case 0x21 -> "channel_activation";
            case 0x22 -> "channel_activation_ack";
            case 0x23 -> "channel_activation_nack";
            case 0x24 -> "connection_failure";
            case 0x25 -> "deactivate_sacch";
            case 0x26 -> "encryption_command";
            case 0x27 -> "handover_detection";
            case 0x28 -> "measurement_result";
            case 0x29 -> "mode_modify_request";
            case 0x2a -> "mode_modify_ack";
            case 0x2b -> "mode_modify_nack";
            case 0x2e -> "rf_channel_release";
            case 0x2f -> "ms_power_control";
            case 0x30 -> "bs_power_control";
            case 0x33 -> "rf_channel_release_ack";
            case 0x34 -> "sacch_info_modify";
            default -> String.format("0x%02x", type);
        };
    }
}
