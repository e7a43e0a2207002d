package org.traugw.gateway.tools.sim.nokia;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** An RSL message from the BSC, split into its elements (TS 48.058 8, 9.3), and how to write those of the BTS. */
final class RslMessage {
    static final int CHANNEL_NUMBER = 0x01;
    static final int CHANNEL_IDENTIFICATION = 0x05;
    static final int CHANNEL_MODE = 0x06;
    static final int HANDOVER_REFERENCE = 0x09;
    static final int LAYER_3 = 0x0b;
    static final int MS_IDENTITY = 0x0c;
    static final int FULL_IMMEDIATE_ASSIGNMENT = 0x2b;
    static final int MULTIRATE = 0x36;

    private static final HexFormat HEX = HexFormat.of();

    private final int type;
    private final Map<Integer, byte[]> elements = new HashMap<>();

    /** Reads up to the first element that is cut short. An unknown one is taken to state its length, as most do. */
    RslMessage(byte[] octets) {
        type = octets.length > 1 ? octets[1] & 0xff : 0;
        for (int at = 2; at + 1 < octets.length; ) {
            int id = octets[at++] & 0xff;
            int length = switch (id) {
                case 0x01, 0x02, 0x03, 0x04, 0x09, 0x0d, 0x0e, 0x11, 0x14, 0x18, 0x1e, 0x28, 0x35, 0x37 -> 1;
                case 0x08, 0x0a, 0x17 -> 2;
                case LAYER_3 -> {
                    at += 2;
                    yield at > octets.length ? 0 : (octets[at - 2] & 0xff) << 8 | (octets[at - 1] & 0xff);
                }
                default -> octets[at++] & 0xff;
            };
            if (at + length <= octets.length) {
                elements.put(id, Arrays.copyOfRange(octets, at, at + length));
            }
            at += length;
        }
    }

    /** Writes a message about a channel. The kind is its discriminator and type, and the other elements are in hex. */
    static byte[] about(int channel, int kind, String elements) {
        return HEX.parseHex("%04x01%02x%s".formatted(kind, channel, elements));
    }

    /** Returns the element that carries a mobile's message, in hex. */
    static String layer3(byte[] message) {
        return "0b%04x%s".formatted(message.length, HEX.formatHex(message));
    }

    int type() {
        return type;
    }

    /** Returns an element's value, which is empty if the message lacks it. */
    byte[] element(int id) {
        return elements.getOrDefault(id, new byte[0]);
    }

    /** Returns the channel number, or -1 if the message is about none. */
    int channel() {
        byte[] number = element(CHANNEL_NUMBER);
        return number.length == 1 ? number[0] & 0xff : -1;
    }
}
