package org.traugw.gateway.tools.inspect;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.data.Ra0;

/** The first characters of a call, and counts of them all. */
final class TextSample implements Ra0.Listener {
    private static final int MAX_SAMPLE = 256;

    /** Fewer characters may all have the same parity by chance. */
    private static final int MIN_FOR_PARITY = 16;

    private final StringBuilder sample = new StringBuilder();
    private final StringBuilder recent = new StringBuilder();
    private long characters;
    private long unstopped;
    private long breaks;
    private long odd;
    private long high;

    @Override
    public void character(int value, boolean stopped) {
        characters++;
        unstopped += stopped ? 0 : 1;
        odd += Integer.bitCount(value) & 1;
        high += value >> 7;
        recent.append((char) value);
        if (sample.length() < MAX_SAMPLE) {
            sample.append((char) value);
        }
    }

    @Override
    public void breakSignal() {
        breaks++;
    }

    /** Synchronous data lacks every other stop bit; a fast sender leaves out one in four at most. */
    private boolean isText() {
        return characters > 0 && 4 * unstopped <= characters;
    }

    /** Returns the characters since the last call, as one word; nothing if the call does not look like text. */
    String takeRecent() {
        String text = isText() && !recent.isEmpty() ? escape(recent).replace(" ", "\\x20") : "";
        recent.setLength(0);
        return text;
    }

    Summary.@Nullable Text summary() {
        return isText() ? new Summary.Text(characters, parity(), unstopped, breaks, escape(sample)) : null;
    }

    private String parity() {
        if (characters < MIN_FOR_PARITY || high == 0 || high == characters) {
            return "none";
        }
        return odd == 0 ? "even" : odd == characters ? "odd" : "none";
    }

    /** Leaves only printable ASCII, so that a recording cannot steer the terminal. */
    private String escape(CharSequence text) {
        int mask = parity().equals("none") ? 0xff : 0x7f;
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            int c = text.charAt(i) & mask;
            switch (c) {
                case '\r' -> out.append("\\r");
                case '\n' -> out.append("\\n");
                case '\t' -> out.append("\\t");
                case '\\', '"' -> out.append('\\').append((char) c);
                default -> {
                    if (c >= ' ' && c <= '~') {
                        out.append((char) c);
                    } else {
                        out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
                    }
                }
            }
        }
        return out.toString();
    }
}
