package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Everything behind the BSC: osmo-stp, osmo-hlr, osmo-mgw and osmo-msc. */
final class CoreNetwork {
    private static final int STP_VTY = 4239;
    private static final int MGW_VTY = 4243;
    private static final int MSC_VTY = 4254;
    private static final int HLR_VTY = 4258;

    private final Supervisor supervisor;
    private final Path folder;
    private final Progress narrator;

    CoreNetwork(Supervisor supervisor, Path folder, Progress narrator) {
        this.supervisor = supervisor;
        this.folder = folder;
        this.narrator = narrator;
    }

    void start() throws IOException, InterruptedException {
        for (String file : List.of("hlr.db", "hlr.db-shm", "hlr.db-wal")) {
            Files.deleteIfExists(folder.resolve(file));
        }
        start(add(Tool.OSMO_STP), STP_VTY);
        start(add(Tool.OSMO_HLR), HLR_VTY);
        start(add(Tool.OSMO_MGW), MGW_VTY);
        Daemon msc = add(Tool.OSMO_MSC);
        try {
            start(msc, MSC_VTY);
        } catch (LabFailure e) {
            // Only trying tells whether there is SCTP, since the kernel may load it on demand.
            if (!msc.hasLogged("Starting SGs server failed")) {
                throw e;
            }
            msc.kill();
            narrator.say("This kernel has no SCTP, so osmo-msc runs without its SGs interface");
            msc.environment().put("LD_PRELOAD", buildSgsStub());
            start(msc, MSC_VTY);
        }
        narrator.say("osmo-stp, osmo-hlr, osmo-mgw and osmo-msc are running");
    }

    void subscribe(Subscriber subscriber) throws IOException {
        try (Vty vty = new Vty(HLR_VTY)) {
            String command = "subscriber imsi " + subscriber.imsi();
            vty.run("enable");
            vty.run(command + " create");
            vty.run(command + " update msisdn " + subscriber.number());
            String entry = vty.run(command + " show");
            if (!entry.contains("MSISDN: " + subscriber.number())) {
                throw new LabFailure("osmo-hlr has not taken a subscriber: " + entry);
            }
        }
    }

    private Daemon add(Tool tool) throws IOException {
        return supervisor.add(tool.toString(), tool.command("-c", tool + ".cfg"));
    }

    private void start(Daemon daemon, int vty) throws IOException, InterruptedException {
        daemon.start();
        supervisor.await(daemon + " has started", () -> Vty.prompts(vty));
    }

    /** Returns the library's path from the lab's folder, since LD_PRELOAD cannot hold a name with spaces. */
    private String buildSgsStub() throws IOException, InterruptedException {
        Path log = folder.resolve("cc.log");
        Process compiler = new ProcessBuilder(
                        Tool.CC.command("-shared", "-fPIC", "-nostdlib", "-o", "no-sgs.so", "no-sgs.c"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (compiler.waitFor() != 0) {
            throw new LabFailure("cannot compile no-sgs.c; see " + log);
        }
        return "./no-sgs.so";
    }
}
