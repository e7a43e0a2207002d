package org.traugw.gateway.tools.inspect;

import java.util.HexFormat;
import java.util.Map;
import org.traugw.codec.data.RlpFrame;
import org.traugw.codec.data.RlpHeader;
import org.traugw.gateway.text.Names;

/**
 * Describes the RLP frames of one direction, and takes the characters out of them. These lie between the status octets of
 * the L2R protocol, which is not confirmed against TS 27.002.
 */
final class RlpLink {
    // A status octet's address is the number of characters up to the next one, or one of these.
    private static final int MAX_COUNT = 23;
    private static final int COUNT_FOLLOWS = 27;
    private static final int REST_IS_FULL = 30;

    private final TextSample text;
    private int expected = RlpHeader.NONE;

    RlpLink(TextSample text) {
        this.text = text;
    }

    void describe(RlpFrame frame, Map<String, Object> fields) {
        boolean good = frame.hasGoodFcs();
        RlpHeader header = frame.header();
        boolean numbered = header.sent() != RlpHeader.NONE;
        fields.put("rlp", (numbered ? "i+" : "") + Names.label(header.type()));
        fields.put("fcs", good ? "good" : "bad");
        fields.put("dtx", frame.dtx() ? "on" : "off");
        fields.put("cr", header.command() ? 1 : 0);
        fields.put("pf", header.pollOrFinal() ? 1 : 0);
        if (numbered) {
            fields.put("ns", header.sent());
        }
        if (header.received() != RlpHeader.NONE) {
            fields.put("nr", header.received());
        }
        fields.put("data", HexFormat.of().formatHex(frame.information()));
        if (good && (header.type() == RlpHeader.Type.SABM || header.type() == RlpHeader.Type.UA)) {
            reset();
        } else if (good && numbered && isNew(header.sent())) {
            expected = (header.sent() + 1) % RlpHeader.MODULUS;
            characters(frame.information());
        }
    }

    void reset() {
        expected = RlpHeader.NONE;
    }

    /** A frame that is sent again would repeat its text. */
    private boolean isNew(int sent) {
        return expected == RlpHeader.NONE || Math.floorMod(sent - expected, RlpHeader.MODULUS) < RlpHeader.MODULUS / 2;
    }

    private void characters(byte[] octets) {
        for (int at = 0; at < octets.length; ) {
            int count = octets[at++] & 31;
            if (count == REST_IS_FULL) {
                count = octets.length;
            } else if (count == COUNT_FOLLOWS && at < octets.length) {
                count = octets[at++] & 63;
            } else if (count > MAX_COUNT) {
                return;
            }
            for (int end = Math.min(at + count, octets.length); at < end; at++) {
                text.character(octets[at] & 0xff, true);
            }
        }
    }
}
