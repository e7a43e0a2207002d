package org.traugw.codec;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Properties;
import java.util.Random;

/** Bits as strings of 0 and 1: slow, plain, and sharing nothing with the library's packed bits. */
public final class BitStrings {
    private static final Properties TABLES = new Properties();

    static {
        try (InputStream in = BitStrings.class.getResourceAsStream("/reference-tables.properties")) {
            TABLES.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private BitStrings() {}

    public static int[] table(String name) {
        return Arrays.stream(TABLES.getProperty(name).split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
    }

    public static String fixedFrame(String name) {
        return hex(TABLES.getProperty(name + "_hex"));
    }

    public static String binary(long value, int width) {
        char[] bits = new char[width];
        for (int i = 0; i < width; i++) {
            bits[i] = (value >>> (width - 1 - i) & 1) == 0 ? '0' : '1';
        }
        return new String(bits);
    }

    public static String bit(boolean value) {
        return value ? "1" : "0";
    }

    public static int number(String bits, int at, int width) {
        return Integer.parseInt(bits, at, at + width, 2);
    }

    public static String noise(Random random, int count) {
        StringBuilder bits = new StringBuilder();
        while (bits.length() < count) {
            bits.append(binary(random.nextLong(), 64));
        }
        return bits.substring(0, count);
    }

    public static String with(String bits, int at, String part) {
        return bits.substring(0, at) + part + bits.substring(at + part.length());
    }

    public static String flip(String bits, int at) {
        return with(bits, at, bit(bits.charAt(at) == '0'));
    }

    public static String padded(String bits) {
        return bits + "0".repeat(-bits.length() & 7);
    }

    public static String hex(String hex) {
        byte[] octets = HexFormat.of().parseHex(hex);
        return of(octets, 0, octets.length);
    }

    public static String of(byte[] octets, int offset, int length) {
        StringBuilder bits = new StringBuilder();
        for (int i = 0; i < length; i++) {
            bits.append(binary(octets[offset + i], 8));
        }
        return bits.toString();
    }

    public static String of(TrafficFrame frame, int count) {
        StringBuilder bits = new StringBuilder();
        for (long word : frame.bits()) {
            bits.append(binary(word, 64));
        }
        return bits.substring(0, count);
    }

    public static byte[] octets(String bits) {
        byte[] octets = new byte[bits.length() / 8];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) number(bits, 8 * i, 8);
        }
        return octets;
    }

    /** Makes a frame in which the undefined bits past the given ones are mixed, so that any use of them shows. */
    public static TrafficFrame traffic(Codec codec, FrameClass frameClass, String bits) {
        TrafficFrame frame = new TrafficFrame();
        frame.start(codec, frameClass);
        String all = bits + "110".repeat(107);
        Arrays.setAll(frame.bits(), i -> Long.parseUnsignedLong(all, 64 * i, 64 * i + 64, 2));
        return frame;
    }

    public static TrafficFrame amr(FrameClass frameClass, int mode, int request, String bits) {
        TrafficFrame frame = traffic(Codec.AMR, frameClass, bits);
        frame.setMode(mode);
        frame.setRequest(request);
        return frame;
    }

    public static int speechBits(Codec codec) {
        return codec == Codec.FR ? 260 : 244;
    }

    /** Returns the positions of FR's or EFR's SID code word, without the payload's signature. */
    public static int[] sidField(Codec codec) {
        return Arrays.stream(table(codec + "_sid_field")).map(bit -> bit - 4).toArray();
    }

    public static String withSidCodeWord(Codec codec, String bits) {
        char[] sid = bits.toCharArray();
        for (int at : sidField(codec)) {
            sid[at] = codec == Codec.FR ? '0' : '1';
        }
        return new String(sid);
    }
}
