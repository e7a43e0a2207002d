package org.traugw.gateway.tools.lab;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;

/** The programs between the site and the core network: the gateway, bsc-link and osmo-bsc. */
final class Bss {
    // These are as in examples/lab.
    private static final String GATEWAY_HTTP = "127.0.0.1:9460";
    private static final String SIGNALLING = "127.0.0.1:2429";
    private static final String LINK_HTTP = "127.0.0.1:9461";
    private static final List<String> LINES = List.of("0=abis.sock", "1=abis-1.sock");

    private static final int BSC_VTY = 4242;
    private static final String FREE_PORTS = "traugw_rtp_free_ports";

    final Daemon gateway;
    final Daemon link;
    final Daemon bsc;
    final Probe gatewayProbe = new Probe(GATEWAY_HTTP);

    private final Supervisor supervisor;
    private double allPorts;

    Bss(Supervisor supervisor, int lines) throws IOException {
        this.supervisor = supervisor;
        gateway = supervisor.add("traugw", Installation.traugw("run", "traugw.yaml"));
        List<String> linkCommand = Installation.traugw("bsc-link", "--gateway", SIGNALLING, "--http", LINK_HTTP);
        linkCommand.addAll(LINES.subList(0, lines));
        link = supervisor.add("bsc-link", linkCommand);
        bsc = supervisor.add("osmo-bsc", Tool.OSMO_BSC.command("-c", "osmo-bsc.cfg"));
    }

    void startGateway() throws IOException, InterruptedException {
        gateway.start();
        supervisor.await("the gateway is ready", gatewayProbe::isReady);
        allPorts = gatewayProbe.gauge(FREE_PORTS);
    }

    void startStandby() throws IOException, InterruptedException {
        supervisor
                .add("traugw-standby", Installation.traugw("run", "traugw.yaml"))
                .start();
        supervisor.await("the standby is warm", () -> gatewayProbe.gauge("traugw_standbys") == 1);
    }

    void startLink() throws IOException, InterruptedException {
        link.start();
        supervisor.await("bsc-link is ready", new Probe(LINK_HTTP)::isReady);
    }

    /** Until then, which is 5 s after its start, osmo-bsc turns mobiles away. Version 1.9 misspells "association". */
    void awaitMsc() throws IOException, InterruptedException {
        supervisor.await(
                "osmo-bsc has reached osmo-msc",
                () -> bsc.hasLogged("BSSMAP assocation is up") || bsc.hasLogged("BSSMAP association is up"));
    }

    /** Runs a command on osmo-bsc's console. Its answers do not tell whether it worked. */
    void command(String line) throws IOException {
        try (Vty vty = new Vty(BSC_VTY)) {
            vty.run("enable");
            vty.run(line);
        }
    }

    void awaitNothingLeft() throws IOException, InterruptedException {
        supervisor.await(
                "the gateway has no call", () -> gatewayProbe.api("calls").isEmpty());
        supervisor.await("the gateway's RTP ports are free again", () -> gatewayProbe.gauge(FREE_PORTS) == allPorts);
        supervisor.await("the gateway's sub-slots are idle", this::areSubSlotsIdle);
    }

    private boolean areSubSlotsIdle() throws IOException {
        JsonNode subSlots = gatewayProbe.api("subslots");
        for (JsonNode subSlot : subSlots) {
            if (!subSlot.path("state").asText().equals("idle") || subSlot.hasNonNull("call")) {
                return false;
            }
        }
        return !subSlots.isEmpty();
    }
}
