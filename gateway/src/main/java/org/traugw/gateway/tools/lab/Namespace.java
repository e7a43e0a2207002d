package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A network namespace, in which Osmocom's fixed ports are free and nothing can leave loopback. */
final class Namespace {
    private static final int TIME_LIMIT_MINUTES = 10;

    private Namespace() {}

    /** Runs a command in a new one, with this process's standard streams, and returns its exit status. */
    static int run(List<String> command) throws IOException, InterruptedException {
        List<String> whole = unshare();
        whole.addAll(Tool.tethered(command));
        Process process = new ProcessBuilder(whole).inheritIO().start();
        try {
            if (!process.waitFor(TIME_LIMIT_MINUTES, TimeUnit.MINUTES)) {
                throw new LabFailure("the lab has not ended in " + TIME_LIMIT_MINUTES + " minutes");
            }
            return process.exitValue();
        } finally {
            process.destroyForcibly();
        }
    }

    static void bringLoopbackUp() throws IOException, InterruptedException {
        String complaint = complaintOf(loopbackUp());
        if (!complaint.isEmpty()) {
            throw new LabFailure("cannot bring loopback up: " + complaint);
        }
    }

    /** Root needs no user namespace, and may be where there are none. */
    private static List<String> unshare() throws IOException, InterruptedException {
        String complaint = "";
        for (String[] options : new String[][] {{"--net"}, {"--user", "--map-root-user", "--net"}}) {
            List<String> trial = Tool.UNSHARE.command(options);
            trial.addAll(loopbackUp());
            complaint = complaintOf(trial);
            if (complaint.isEmpty()) {
                return Tool.UNSHARE.command(options);
            }
        }
        throw new LabFailure("the lab needs a network namespace, and this user may not make one (" + complaint
                + "). Run it as root, or allow unprivileged user namespaces; a container needs CAP_SYS_ADMIN and"
                + " CAP_NET_ADMIN");
    }

    private static List<String> loopbackUp() throws IOException {
        return Tool.IP.command("link", "set", "lo", "up");
    }

    /** Runs a command, and returns nothing if it succeeds. */
    private static String complaintOf(List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        int status = process.waitFor();
        return status == 0 ? "" : said.isEmpty() ? "exit status " + status : said;
    }
}
