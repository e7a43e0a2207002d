package org.traugw.gateway.tools.lab;

import java.io.IOException;

/** The programs between the site and the core network: the gateway, bsc-link and osmo-bsc. */
final class Bss {
    // These are as in examples/lab.
    private static final String GATEWAY_HTTP = "127.0.0.1:9460";
    private static final String SIGNALLING = "127.0.0.1:2429";
    private static final String LINK_HTTP = "127.0.0.1:9461";
    private static final String LINE = "0=abis.sock";

    final Daemon gateway;
    final Daemon link;
    final Daemon bsc;
    final Probe gatewayProbe = new Probe(GATEWAY_HTTP);

    private final Supervisor supervisor;

    Bss(Supervisor supervisor) throws IOException {
        this.supervisor = supervisor;
        gateway = supervisor.add("traugw", Installation.traugw("run", "traugw.yaml"));
        link = supervisor.add(
                "bsc-link", Installation.traugw("bsc-link", "--gateway", SIGNALLING, "--http", LINK_HTTP, LINE));
        bsc = supervisor.add("osmo-bsc", Tool.OSMO_BSC.command("-c", "osmo-bsc.cfg"));
    }

    void startGateway() throws IOException, InterruptedException {
        gateway.start();
        supervisor.await("the gateway is ready", gatewayProbe::isReady);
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
}
