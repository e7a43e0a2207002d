package org.traugw.gateway.cli;

import java.lang.management.ManagementFactory;

/** Words what the launcher and the user's options have made of this JVM. */
final class Jvm {
    private Jvm() {}

    static String describe() {
        return "Java " + Runtime.version() + ", with the " + collector() + " collector and a heap of up to "
                + (Runtime.getRuntime().maxMemory() >> 20) + " MB";
    }

    /** The JVM names the parts of a collector, and for the two oldest not by the name of their option. */
    private static String collector() {
        String part = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .map(bean -> bean.getName().split(" ", 2)[0])
                .findFirst()
                .orElse("unknown");
        return switch (part) {
            case "Copy", "MarkSweepCompact" -> "Serial";
            case "PS" -> "Parallel";
            default -> part;
        };
    }
}
