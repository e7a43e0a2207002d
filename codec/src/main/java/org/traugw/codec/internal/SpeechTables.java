package org.traugw.codec.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Properties;

/** The speech codecs' bit orders and fixed frames, read once from {@code speech-tables.properties}. */
public final class SpeechTables {
    /** The four bits that precede an FR or EFR frame in its RFC 3551 payload. */
    public static final int SIGNATURE_BITS = 4;

    private static final Properties TABLES = load();

    private SpeechTables() {}

    public static int[] numbers(String name) {
        String[] words = text(name).split(" +", -1);
        int[] numbers = new int[words.length];
        for (int i = 0; i < words.length; i++) {
            numbers[i] = Integer.parseInt(words[i]);
        }
        return numbers;
    }

    /** Returns a table of RFC 3551 payload bits as positions in a traffic frame. */
    public static int[] blockBits(String name) {
        return Arrays.stream(numbers(name)).map(bit -> bit - SIGNATURE_BITS).toArray();
    }

    /** Returns a fixed frame, given as a payload with a header of so many bits, as the bits of a traffic frame. */
    public static long[] frame(String name, int headerBits) {
        byte[] payload = HexFormat.of().parseHex(text(name));
        long[] bits = new long[5];
        Bits.read(payload, headerBits, bits);
        return bits;
    }

    private static String text(String name) {
        return Objects.requireNonNull(TABLES.getProperty(name), name);
    }

    private static Properties load() {
        try (InputStream in = SpeechTables.class.getResourceAsStream("speech-tables.properties")) {
            Properties tables = new Properties();
            tables.load(in);
            return tables;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
