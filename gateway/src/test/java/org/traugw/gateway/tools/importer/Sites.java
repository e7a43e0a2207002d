package org.traugw.gateway.tools.importer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;

/** Osmocom's files for the tests of importing, in parts that can be joined. */
final class Sites {
    private final Path folder;

    Sites(Path folder) {
        this.folder = folder;
    }

    /** Returns a file that osmo-bsc 1.9 or osmo-mgw 1.10 made on {@code write file}, less its logging levels. */
    static String written(String name) throws IOException {
        return Files.readString(Path.of(System.getProperty("traugw.root"), "gateway/src/test/resources/import", name));
    }

    static String line(int number) {
        return "e1_input\n e1_line " + number + " driver unixsocket\nnetwork\n";
    }

    static String bts(int number, int line, int tei) {
        return " bts " + number + "\n  type nokia_site\n  oml e1 line " + line
                + " timeslot 1 sub-slot full\n  oml e1 tei " + tei + "\n";
    }

    /** Returns a TRX with eight traffic channels on two E1 timeslots. */
    static String trx(int number, int line, int tei, int timeslot) {
        StringBuilder text = new StringBuilder(radio(number, line, tei));
        for (int t = 0; t < 8; t++) {
            text.append(channel(t, "TCH/F", line, timeslot + t / 4, t % 4));
        }
        return text.toString();
    }

    /** Returns a TRX without channels. */
    static String radio(int number, int line, int tei) {
        return "  trx " + number + "\n   rsl e1 line " + line + " timeslot 1 sub-slot full\n   rsl e1 tei " + tei
                + "\n";
    }

    static String channel(int number, String type, int line, int timeslot, int subSlot) {
        return "   timeslot " + number + "\n    phys_chan_config " + type + "\n    e1 line " + line + " timeslot "
                + timeslot + " sub-slot " + subSlot + "\n";
    }

    /** Returns a whole site of one TRX, whose BTS has the line's number. */
    static String site(int line) {
        return line(line) + bts(line, line, 1) + trx(0, line, 1, 2);
    }

    /** Imports the texts as the files {@code 0.cfg}, {@code 1.cfg} and so on. */
    Import imported(String... texts) {
        List<Path> files = new ArrayList<>();
        try {
            for (String text : texts) {
                files.add(Files.writeString(folder.resolve(files.size() + ".cfg"), text));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Import.run(files);
    }

    Config config(String... texts) {
        return ConfigFile.parse(imported(texts).yaml());
    }
}
