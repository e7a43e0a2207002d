package org.traugw.gateway.deploy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.traugw.gateway.testing.Outside;

/** Runs a scenario as root of network and mount namespaces of its own, where it may add addresses, cut links and fill disks. */
final class OwnNetwork {
    /** A class with a constructor without arguments. It fails by throwing. */
    interface Scenario {
        void play(Path folder) throws Exception;
    }

    private OwnNetwork() {}

    static void play(Class<? extends Scenario> scenario, Path folder) {
        Outside.program("ip");
        List<String> command = new ArrayList<>(List.of("unshare", "--net", "--mount"));
        if (!System.getProperty("user.name").equals("root")) {
            command.addAll(List.of("--user", "--map-root-user"));
        }
        try {
            Outside.run(Stream.concat(command.stream(), Stream.of("true")).toArray(String[]::new));
        } catch (AssertionError e) {
            Outside.missing("this user may not make a network namespace");
        }
        // A JVM that starts while loopback is down does without IPv6.
        command.addAll(List.of("sh", "-c", "ip link set lo up && exec \"$@\"", "sh"));
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dtraugw.root=" + Project.ROOT,
                "-cp",
                System.getProperty("java.class.path"),
                OwnNetwork.class.getName(),
                scenario.getName(),
                folder.toString()));
        Outside.run(command.toArray(String[]::new));
    }

    static void ip(String arguments) {
        Outside.run(("ip " + arguments).split(" ", -1));
    }

    public static void main(String[] args) throws Exception {

        Class.forName(args[0])
                .asSubclass(Scenario.class)
                .getDeclaredConstructor()
                .newInstance()
                .play(Path.of(args[1]));
    }
}
