package org.traugw.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A network namespace with the example's keepalived, on a bridge in the benchmark's own namespace. */
final class VrrpNode implements AutoCloseable {
    static final String BENCH_ADDRESS = "192.0.2.1";
    static final String FLOATING = "192.0.2.100";

    private static final String INSIDE = "TRAUGW_BENCH_NETWORK";
    private static final Path EXAMPLE = Path.of("examples/keepalived").toAbsolutePath();

    private final String port;
    private final Process namespace;
    private final Deque<Process> daemons = new ArrayDeque<>();

    static boolean isInOwnNetwork() {
        return System.getenv(INSIDE) != null;
    }

    /** Runs the benchmark's command again as root of a new network with the bridge, and returns its status. */
    static int rerunInOwnNetwork() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("unshare", "--net"));
        if (!"root".equals(System.getProperty("user.name"))) {
            command.addAll(List.of("--user", "--map-root-user"));
        }
        String setUp = "ip link set lo up && ip link add lan address 02:00:00:00:00:01 type bridge && ip address add "
                + BENCH_ADDRESS + "/24 dev lan && ip link set lan up && exec \"$@\"";
        command.addAll(List.of("sh", "-c", setUp, "sh"));
        command.addAll(List.of(
                new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), StandardCharsets.UTF_8).split("\0")));
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
        builder.environment().put(INSIDE, "1");
        return builder.start().waitFor();
    }

    /** Its address ends in the number, and the folder is its gateways' state directory. */
    VrrpNode(int number, Path folder) throws IOException, InterruptedException {
        // It ends with its input, and so with this process.
        namespace = new ProcessBuilder("unshare", "--net", "sh", "-c", "echo && exec cat").start();
        if (namespace.getInputStream().read() < 0) {
            throw new IOException("a network namespace cannot be made");
        }
        port = "port" + namespace.pid();
        shell(List.of(), "ip link add " + port + " type veth peer name eth0 netns " + namespace.pid());
        shell(enter(), "ip link set lo up && ip link set eth0 up && ip address add 192.0.2." + number + "/24 dev eth0");
        plugIn();
        String weight = folder.resolve("weight").toString();
        Path conf = Files.writeString(
                folder.resolve("keepalived.conf"),
                Files.readString(EXAMPLE.resolve("keepalived.conf")).replace("/run/traugw-weight", weight));
        start(
                folder.resolve("keepalived.log"),
                "keepalived",
                "--dont-fork",
                "--log-console",
                "--no-syslog",
                "--vrrp",
                "--use-file=" + conf,
                "--pid=" + folder.resolve("keepalived.pid"),
                "--vrrp_pid=" + folder.resolve("vrrp.pid"));
        start(folder.resolve("watch-lease.log"), EXAMPLE.resolve("watch-lease").toString(), folder.toString(), weight);
    }

    /** Returns what to put before a command, to run it on this node. */
    List<String> enter() {
        return List.of("nsenter", "--net", "--target=" + namespace.pid());
    }

    private void start(Path log, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(enter()));
        builder.command().addAll(List.of(command));
        daemons.push(
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start());
    }

    void cutLink() throws IOException, InterruptedException {
        shell(List.of(), "ip link set " + port + " down");
    }

    void plugIn() throws IOException, InterruptedException {
        shell(List.of(), "ip link set " + port + " master lan up");
    }

    private static void shell(List<String> prefix, String script) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(prefix));
        builder.command().addAll(List.of("sh", "-c", script));
        if (builder.inheritIO().start().waitFor() != 0) {
            throw new IOException("'" + script + "' has failed");
        }
    }

    @Override
    public void close() {
        daemons.forEach(daemon -> {
            daemon.destroy();
            daemon.onExit().join();
        });
        namespace.destroy();
    }
}
