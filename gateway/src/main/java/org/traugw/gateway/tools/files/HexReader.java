package org.traugw.gateway.tools.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.Names;

/**
 * Hex text with one frame or payload a line, as in TW-TS-005: {@code #} starts a comment and {@code NULL} is an absent
 * payload. Octets may also be set apart by spaces or colons, as Wireshark copies them.
 */
public final class HexReader implements PayloadReader {
    private static final int MAX_LINE = 8192;
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h:]+");

    private final Reader reader;
    private final String name;
    private final StringBuilder text = new StringBuilder();
    private long line;
    private boolean afterReturn;

    public HexReader(InputStream in, String name) throws IOException {
        this.reader = Inputs.text(in);
        this.name = name;
    }

    /** Tells text, even with mistakes in it, from a binary recording by the start of a stream, and leaves that in it. */
    public static boolean isText(InputStream in) throws IOException {
        StringWriter head = new StringWriter();
        Inputs.text(new ByteArrayInputStream(Inputs.peek(in, MAX_LINE))).transferTo(head);
        String text = head.toString();
        String content = text.replaceAll("#[^\r\n]*", "");
        // Being printable is not enough: a timeslot that idles on 01 reads as 'UUUU'.
        boolean lines =
                text.contains("\n") || text.contains("\r") || text.strip().matches("(?s)(0|#|NULL).*");
        return lines
                && text.chars().noneMatch(c -> c < ' ' && c != 0x1a && !Character.isWhitespace(c))
                && content.chars().filter(c -> c > '~').count() <= content.length() / 2;
    }

    @Override
    public byte @Nullable [] next() throws IOException {
        while (readLine()) {
            String content = SEPARATORS.matcher(text).replaceAll(" ").strip();
            if (content.equalsIgnoreCase("NULL")) {
                return new byte[0];
            }
            if (!content.isEmpty()) {
                return parse(content);
            }
        }
        return null;
    }

    private byte[] parse(String content) {
        StringBuilder digits = new StringBuilder();
        for (String group : content.split(" ", -1)) {
            String hex = group.startsWith("0x") || group.startsWith("0X") ? group.substring(2) : group;
            for (int i = 0; i < hex.length(); i++) {
                if (!HexFormat.isHexDigit(hex.charAt(i))) {
                    throw error(
                            Character.isISOControl(hex.charAt(i)) || hex.charAt(i) == 0xfffd
                                    ? "this is binary data, not hex text"
                                    : Names.quote(hex.substring(i, i + 1)) + " is not a hex digit");
                }
            }
            if (hex.length() % 2 != 0) {
                throw error("an odd number of hex digits (" + hex.length() + ")");
            }
            digits.append(hex);
        }
        return HexFormat.of().parseHex(digits);
    }

    /** Reads a line without its comment, and returns false at the end of the file. */
    private boolean readLine() throws IOException {
        text.setLength(0);
        line++;
        int c = reader.read();
        if (afterReturn && c == '\n') {
            c = reader.read();
        }
        if (c < 0) {
            return false;
        }
        boolean comment = false;
        for (; c >= 0 && c != '\n' && c != '\r'; c = reader.read()) {
            comment |= c == '#';
            // A DOS end-of-file mark, and the byte-order mark of a file that was joined on, are not content.
            if (!comment && c != 0x1a && c != 0xfeff && text.append((char) c).length() > MAX_LINE) {
                throw error("longer than " + MAX_LINE + " characters; is this hex text with one frame a line?");
            }
        }
        afterReturn = c == '\r';
        return true;
    }

    @Override
    public InputException error(String cause) {
        return new InputException(name + ", line " + line + ": " + cause);
    }
}
