package org.traugw.gateway.wire.pcap;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Inputs;

/** The content of a gzip file (RFC 1952). Where the file breaks off or is damaged, its content ends, and it says so. */
public final class Gzip {
    private static final byte[] MAGIC = {0x1f, (byte) 0x8b, 8};
    private static final int BUFFER = 1 << 16;

    /** Enough for a header with a file's name, and the tables of the first block. */
    private static final int HEAD = 1 << 13;

    private final InputStream compressed;
    private final InputStream content = new BufferedInputStream(new Inflating(), BUFFER);
    private @Nullable String damage;

    private Gzip(InputStream compressed) {
        this.compressed = compressed;
    }

    /** Returns one if the stream starts as gzip does, and otherwise leaves the stream as it is. */
    public static Optional<Gzip> open(InputStream in) throws IOException {
        return Arrays.equals(Inputs.peek(in, MAGIC.length), MAGIC) ? Optional.of(new Gzip(in)) : Optional.empty();
    }

    /** Returns the content's first octets, and leaves the file unread. It may be called only before any reading. */
    byte[] peek(int count) throws IOException {
        return new Gzip(new ByteArrayInputStream(Inputs.peek(compressed, HEAD))).content.readNBytes(count);
    }

    /** Returns the content as a stream that supports {@code mark}. */
    public InputStream content() {
        return content;
    }

    /** Returns what has been wrong with the file so far. */
    public Optional<String> damage() {
        return Optional.ofNullable(damage);
    }

    private final class Inflating extends InputStream {
        private @Nullable InputStream members;

        @Override
        public int read() throws IOException {
            byte[] octet = new byte[1];
            return read(octet, 0, 1) < 0 ? -1 : octet[0] & 0xff;
        }

        @Override
        public int read(byte[] octets, int offset, int count) throws IOException {
            try {
                if (members == null && damage == null) {
                    members = new GZIPInputStream(new NeverDry(compressed), BUFFER);
                }
                return members == null || damage != null ? -1 : members.read(octets, offset, count);
            } catch (EOFException e) {
                damage = "the gzip file is cut short";
            } catch (ZipException e) {
                damage = "the gzip file is damaged (" + e.getMessage() + "), so what was read may be wrong";
            }
            return -1;
        }
    }

    /** {@link GZIPInputStream} looks for another member only if octets are available, which in a pipe is chance. */
    private static final class NeverDry extends FilterInputStream {
        NeverDry(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
