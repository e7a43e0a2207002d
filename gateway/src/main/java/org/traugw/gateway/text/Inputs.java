package org.traugw.gateway.text;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** The one place where users' files are opened and their text is decoded. */
public final class Inputs {
    private static final Path STANDARD_INPUT = Path.of("-");

    private Inputs() {}

    /** Opens a file, or standard input for {@code -}. The stream supports {@code mark}. */
    public static InputStream open(Path file) {
        if (file.equals(STANDARD_INPUT)) {
            return new BufferedInputStream(System.in);
        }
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": is a directory");
        }
        try {
            // Not Files.newInputStream, which cannot tell what is available from a pipe.
            Files.size(file);
            return new BufferedInputStream(new FileInputStream(file.toFile()), 1 << 16);
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /** Returns what messages call a file. */
    public static String name(Path file) {
        return file.equals(STANDARD_INPUT) ? "standard input" : file.toString();
    }

    /** Words a failure to read or write a file. */
    public static InputException failure(Path file, IOException e) {
        String reason;
        if (e instanceof NoSuchFileException) {
            reason = "no such file or directory";
        } else if (e instanceof AccessDeniedException) {
            reason = "permission denied";
        } else {
            reason = Objects.requireNonNullElse(
                    e instanceof FileSystemException f ? f.getReason() : e.getMessage(), "cannot be used");
        }
        return new InputException(name(file) + ": " + reason, e);
    }

    /** Returns the first octets of a stream, and leaves them in it. */
    public static byte[] peek(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return head;
    }

    /** Reads text as UTF-8 or UTF-16, with or without a byte-order mark. Our formats all start with ASCII. */
    public static Reader text(InputStream in) throws IOException {
        byte[] head = peek(in, 2);
        Charset charset = StandardCharsets.UTF_8;
        if (head.length == 2) {
            int first = head[0] & 0xff;
            int second = head[1] & 0xff;
            if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
                charset = StandardCharsets.UTF_16LE;
            } else if ((first == 0xfe && second == 0xff) || (first == 0 && second != 0)) {
                charset = StandardCharsets.UTF_16BE;
            }
        }
        BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
        reader.mark(1);
        if (reader.read() != 0xfeff) {
            reader.reset();
        }
        return reader;
    }
}
