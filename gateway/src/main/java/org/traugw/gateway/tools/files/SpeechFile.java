package org.traugw.gateway.tools.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/** The files that players open. Their records are RTP payloads, or nearly, so that is what is read and written. */
public enum SpeechFile {
    /** RFC 4867 clause 5: a magic line, then octet-aligned payloads without their first octet. */
    AMR(Codec.AMR, PayloadFormat.OCTET_ALIGNED, "#!AMR\n"),
    /** The same for AMR-WB. */
    AWB(Codec.AMR_WB, PayloadFormat.OCTET_ALIGNED, "#!AMR-WB\n"),
    /** The RFC 3551 payloads of FR, back to back. */
    GSM(Codec.FR, PayloadFormat.STANDARD, "");

    private static final int FR_OCTETS = 33;

    private final Codec codec;
    private final PayloadFormat format;
    private final String magic;

    SpeechFile(Codec codec, PayloadFormat format, String magic) {
        this.codec = codec;
        this.format = format;
        this.magic = magic;
    }

    /** Tells the kind of a file to write by its ending. */
    public static Optional<SpeechFile> byName(Path file) {
        String name = file.toString().toUpperCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(kind -> name.endsWith("." + kind.name()))
                .findFirst();
    }

    /** Tells the kind of a file to read by its first octets, which no text starts with. */
    public static Optional<SpeechFile> byContent(InputStream in) throws IOException {
        String head = new String(Inputs.peek(in, 8), StandardCharsets.ISO_8859_1);
        if (head.startsWith("#!AMR")) {
            return Optional.of(head.equals("#!AMR-WB") ? AWB : AMR);
        }
        return !head.isEmpty() && head.charAt(0) >> 4 == 0xd ? Optional.of(GSM) : Optional.empty();
    }

    public Codec codec() {
        return codec;
    }

    /** Returns the format of the payloads that are read and written. */
    public PayloadFormat format() {
        return format;
    }

    public void writeHeader(OutputStream out) throws IOException {
        out.write(magic.getBytes(StandardCharsets.US_ASCII));
    }

    public void write(byte[] payload, int length, OutputStream out) throws IOException {
        int skipped = codec.isMultirate() ? 1 : 0;
        out.write(payload, skipped, length - skipped);
    }

    public PayloadReader reader(InputStream in, String name) throws IOException {
        if (!new String(in.readNBytes(magic.length()), StandardCharsets.ISO_8859_1).equals(magic)) {
            throw new InputException(name + ": not " + (this == AWB ? "wideband" : "narrowband")
                    + " AMR with one channel, which starts with '" + magic.strip() + "' and a newline");
        }
        return new PayloadReader() {
            private long frame;

            @Override
            public byte @Nullable [] next() throws IOException {
                int first = in.read();
                if (first < 0) {
                    return null;
                }
                frame++;
                byte[] head = codec.isMultirate()
                        ? new byte[] {(byte) (Amr.NO_REQUEST << 4), (byte) (first & 0x7c)}
                        : new byte[] {(byte) first};
                int rest = switch (SpeechFile.this) {
                    case AMR -> amrOctets((first >> 3) & 15);
                    case AWB -> amrWbOctets((first >> 3) & 15);
                    case GSM -> FR_OCTETS - 1;
                };
                byte[] payload = Arrays.copyOf(head, head.length + rest);
                if (in.readNBytes(payload, head.length, rest) < rest) {
                    throw error("the file ends within the frame");
                }
                return payload;
            }

            private int amrOctets(int type) {
                return switch (type) {
                    case 8 -> 5;
                    case 15 -> 0;
                    default -> {
                        if (!Amr.isMode(type)) {
                            throw error("AMR has no frame type " + type);
                        }
                        yield (Amr.speechBits(type) + 7) / 8;
                    }
                };
            }

            private int amrWbOctets(int type) {
                return switch (type) {
                    case 9 -> 5;
                    case 10, 11, 12, 13 -> throw error("AMR-WB has no frame type " + type);
                    case 14, 15 -> 0;
                    default -> (AmrWb.speechBits(type) + 7) / 8;
                };
            }

            @Override
            public InputException error(String cause) {
                return new InputException(name + ", frame " + frame + ": " + cause);
            }
        };
    }
}
