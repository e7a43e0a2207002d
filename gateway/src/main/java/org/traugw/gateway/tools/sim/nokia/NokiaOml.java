package org.traugw.gateway.tools.sim.nokia;

import java.util.HexFormat;
import java.util.function.Consumer;

/**
 * As much of Nokia's O&amp;M as osmo-bsc needs to bring a site up. The content of the configuration is ignored.
 *
 * <pre>
 * | 80 | placement | segment | length | and in a whole or first segment: type | 00 | reference:16 | elements |
 * </pre>
 */
final class NokiaOml {
    private static final int WHOLE = 0x80;
    private static final int FIRST = 0x40;
    private static final int LAST = 0x10;

    private static final int CONFIGURATION = 0x80;
    private static final int ACKNOWLEDGEMENT = 0x81;
    private static final int CONFIGURATION_REQUEST = 0x88;
    private static final int CONFIGURATION_COMPLETE = 0x8e;
    private static final String ACCEPTED = "5f230101";
    private static final int HEADER = 8;

    private final Consumer<byte[]> link;
    private final Runnable onConfigured;
    private int type;
    private int reference;

    NokiaOml(Consumer<byte[]> link, Runnable onConfigured) {
        this.link = link;
        this.onConfigured = onConfigured;
    }

    void start() {
        send(CONFIGURATION_REQUEST, 1, "");
    }

    void receive(byte[] segment) {
        int placement = segment.length > 1 ? segment[1] & 0xff : 0;
        if ((placement == WHOLE || placement == FIRST) && segment.length >= HEADER) {
            type = segment[4] & 0xff;
            reference = (segment[6] & 0xff) << 8 | (segment[7] & 0xff);
        }
        if ((placement == WHOLE || placement == LAST) && type != ACKNOWLEDGEMENT) {
            send(ACKNOWLEDGEMENT, reference, ACCEPTED);
            if (type == CONFIGURATION) {
                send(CONFIGURATION_COMPLETE, 1, "");
                onConfigured.run();
            }
        }
    }

    private void send(int messageType, int messageReference, String elements) {
        int length = 4 + elements.length() / 2;
        link.accept(HexFormat.of()
                .parseHex("808000%02x%02x00%04x%s".formatted(length, messageType, messageReference, elements)));
    }
}
