package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** HDLC on bits that are kept as text, written apart from the gateway's own code. Frames are in hex. */
public final class HdlcText {
    public static final String FLAG = "01111110";

    private HdlcText() {}

    /** Returns what stands between a frame's flags. */
    public static String bits(String frame) {
        StringBuilder bits = new StringBuilder();
        for (byte octet : HexFormat.of().parseHex(frame)) {
            IntStream.range(0, 8).forEach(i -> bits.append((octet >> i) & 1));
        }
        return (bits + fcs(bits)).replace("11111", "111110");
    }

    /** The long division of Q.921 2.7. */
    private static String fcs(CharSequence bits) {
        int remainder = 0xffff;
        for (int i = 0; i < bits.length(); i++) {
            boolean subtract = (remainder >> 15) != bits.charAt(i) - '0';
            remainder = ((remainder << 1) & 0xffff) ^ (subtract ? 0x1021 : 0);
        }
        return Integer.toBinaryString(remainder ^ 0x1ffff).substring(1);
    }

    public static String framed(String frame) {
        return FLAG + bits(frame) + FLAG;
    }

    /** Returns the timeslot's octets, with the last one filled up from a flag. */
    public static byte[] octets(String bits) {
        byte[] octets = new byte[(bits.length() + 7) / 8];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) Integer.parseInt((bits + FLAG).substring(8 * i, 8 * i + 8), 2);
        }
        return octets;
    }

    public static String text(byte[] octets) {
        StringBuilder bits = new StringBuilder();
        for (byte octet : octets) {
            bits.append(Integer.toBinaryString(0x100 | (octet & 0xff)), 1, 9);
        }
        return bits.toString();
    }

    /** Returns the whole frames in a line's bits, each of which must be sound. */
    public static List<String> frames(String line) {
        String[] pieces = line.split(FLAG, -1);
        List<String> frames = new ArrayList<>();
        for (int i = 1; i < pieces.length - 1; i++) {
            if (!pieces[i].isEmpty()) {
                String bits = pieces[i].replace("111110", "11111");
                byte[] frame = octets(bits.substring(0, bits.length() - 16));
                for (int at = 0; at < frame.length; at++) {
                    frame[at] = (byte) (Integer.reverse(frame[at]) >> 24);
                }
                frames.add(HexFormat.of().formatHex(frame));
                assertThat(pieces[i]).isEqualTo(bits(HexFormat.of().formatHex(frame)));
            }
        }
        return frames;
    }
}
