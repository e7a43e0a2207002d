package org.traugw.gateway.deploy;

import static org.traugw.gateway.deploy.OwnNetwork.ip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;
import org.traugw.gateway.testing.Outside;

/** A network namespace on a bridge of an {@link OwnNetwork}, with the example's keepalived and a small disk for its state. */
final class LanNode implements AutoCloseable {
    static final String FLOATING = "192.0.2.100";

    private final Path folder;
    private final String port;
    private final Program namespace;
    private final Program keepalived;
    private final Deque<Program> programs = new ArrayDeque<>();

    /** Makes the bridge, on which the test itself is 192.0.2.1. */
    static void makeLan() {
        ip("link add lan address 02:00:00:00:00:01 type bridge");
        ip("address add 192.0.2.1/24 dev lan");
        ip("link set lan up");
    }

    /** Its address ends in the number. */
    LanNode(Path parent, int number) throws IOException {
        folder = Files.createDirectory(parent.resolve("node" + number));
        port = "port" + number;
        namespace = new Program(folder, "unshare", "--net", "sh", "-c", "echo made && exec sleep 300");
        programs.push(namespace);
        namespace.awaitUntil(() -> namespace.output().contains("made"));
        ip("link add " + port + " type veth peer name eth0 netns " + namespace.pid());
        Outside.run(inside(
                "sh",
                "-c",
                "ip link set lo up && ip link set eth0 up && ip address add 192.0.2." + number + "/24 dev eth0"));
        plugIn();
        Outside.run(
                "mount",
                "-t",
                "tmpfs",
                "-o",
                "size=1m",
                "tmpfs",
                Files.createDirectory(state()).toString());

        Path example = Project.ROOT.resolve("examples/keepalived");
        String weight = folder.resolve("weight").toString();
        Path conf = Files.writeString(
                folder.resolve("keepalived.conf"),
                Files.readString(example.resolve("keepalived.conf")).replace("/run/traugw-weight", weight));
        keepalived = start(
                "keepalived",
                "--dont-fork",
                "--log-console",
                "--no-syslog",
                "--vrrp",
                "--use-file=" + conf,
                "--pid=" + folder.resolve("keepalived.pid"),
                "--vrrp_pid=" + folder.resolve("vrrp.pid"));
        start(example.resolve("watch-lease").toString(), state().toString(), weight);
    }

    Path state() {
        return folder.resolve("state");
    }

    /** Starts a gateway with this configuration, in which STATE stands for the node's directory. */
    Program gateway(String config) throws IOException {
        Path file = Files.writeString(folder.resolve("traugw.yaml"), config.replace("STATE", state().toString()));
        return start(Project.launcher(), "run", file.toString());
    }

    private Program start(String... command) throws IOException {
        programs.push(new Program(folder, inside(command)));
        return programs.getFirst();
    }

    private String[] inside(String... command) {
        return Stream.concat(Stream.of("nsenter", "--net", "--target=" + namespace.pid()), Stream.of(command))
                .toArray(String[]::new);
    }

    boolean hasAddress() {
        return Outside.run(inside("ip", "address")).contains(FLOATING);
    }

    /** The node sees its carrier go. */
    void cutLink() {
        ip("link set " + port + " down");
    }

    /** The node sees nothing but silence. */
    void isolate() {
        ip("link set " + port + " nomaster");
    }

    void plugIn() {
        ip("link set " + port + " master lan up");
    }

    @Override
    public void close() {
        keepalived.sigterm();
        try {
            keepalived.awaitExit();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            programs.forEach(Program::close);
        }
    }
}
