package org.traugw.gateway.cli.packaging;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.traugw.gateway.cli.Main;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the manual pages, the completion, the list of licences and Debian's changelog. */
public final class GeneratedFiles {
    /** The octet of a gzip header that tells how hard it was compressed, and its value for the most (RFC 1952). */
    private static final int EXTRA_FLAGS = 8;

    private static final byte MAXIMUM_COMPRESSION = 2;

    private GeneratedFiles() {}

    /** Takes the folder to write to, the version, the time of the release, and the package's maintainer. */
    public static void main(String[] args) throws IOException {
        Path archive = Path.of(args[0], "archive");
        String version = args[1];
        OffsetDateTime time = OffsetDateTime.parse(args[2]);

        CommandLine traugw = Main.definitions();
        for (ManPage page : ManPage.ofTree(traugw)) {
            write(archive.resolve("share/man/man1/" + page.name() + ".1.gz"), page.roff(version, time.toLocalDate()));
        }
        // bash-completion reads the file, and does not execute it.
        String completion = AutoComplete.bash("traugw", traugw).replaceFirst("#!.*\n", "");
        write(archive.resolve("share/bash-completion/completions/traugw"), completion);

        String date = DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss Z", Locale.US)
                .format(time);
        write(Path.of(args[0], "changelog.gz"), """
                traugw (%1$s) unstable; urgency=medium

                  * Release %1$s. The manual is in /usr/share/traugw/docs.

                 -- %2$s  %3$s
                """.formatted(version, args[3], date));

        Path sbom = archive.resolve("sbom.cdx.json");
        if (Files.exists(sbom)) {
            write(archive.resolve("THIRD-PARTY.txt"), ThirdParty.list(new JsonMapper().readTree(sbom.toFile())));
        } else {
            System.err.println("Warning: offline, Maven makes no SBOM, so this build has no list of licences either.");
        }
    }

    private static void write(Path file, String text) throws IOException {
        byte[] plain = text.getBytes(StandardCharsets.UTF_8);
        Files.createDirectories(file.getParent());
        Files.write(file, file.toString().endsWith(".gz") ? gzip(plain) : plain);
    }

    /** Compresses as {@code gzip -9n} does, which Debian's policy asks for. */
    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes) {
            {
                def.setLevel(Deflater.BEST_COMPRESSION);
            }
        }) {
            out.write(plain);
        }
        byte[] packed = bytes.toByteArray();
        packed[EXTRA_FLAGS] = MAXIMUM_COMPRESSION;
        return packed;
    }
}
