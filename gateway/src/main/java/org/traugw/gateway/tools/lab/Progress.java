package org.traugw.gateway.tools.lab;

import java.io.PrintWriter;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** Prints the lab's steps with the time of day, by which they can be found in the programs' logs. */
final class Progress {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");

    private final PrintWriter out;

    Progress(PrintWriter out) {
        this.out = out;
    }

    void heading(String text) {
        out.printf("%n%s%n", text);
    }

    void say(String text) {
        out.printf("  %s  %s%n", TIME.format(LocalTime.now(ZoneId.systemDefault())), text);
    }
}
