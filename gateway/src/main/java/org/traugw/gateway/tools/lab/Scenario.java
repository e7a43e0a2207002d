package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.traugw.codec.Codec;
import org.traugw.gateway.tools.sim.lapd.DataLink;
import org.traugw.gateway.tools.sim.mobile.Mobile;

/** What the lab does, step by step. A step that fails throws. */
final class Scenario {
    private static final List<Subscriber> SUBSCRIBERS = List.of(
            new Subscriber("001010000000001", "1001"),
            new Subscriber("001010000000002", "1002"),
            new Subscriber("001010000000003", "1003"),
            new Subscriber("001010000000004", "1004"));
    private static final int OUTAGE_SECONDS = 3;

    /** This is longer than osmo-bsc's T200. */
    private static final int SETTLING_MILLIS = 1500;

    private final Path folder;
    private final Progress narrator;
    private final Supervisor supervisor;
    private final CellSite site;
    private final Bss bss;
    private final List<Handset> handsets = new ArrayList<>();
    private int calls;

    Scenario(Path folder, Progress narrator, Supervisor supervisor, CellSite site, Bss bss) {
        this.folder = folder;
        this.narrator = narrator;
        this.supervisor = supervisor;
        this.site = site;
        this.bss = bss;
    }

    void bringUp() throws IOException, InterruptedException {
        narrator.heading("Starting the network");
        CoreNetwork core = new CoreNetwork(supervisor, folder, narrator);
        core.start();
        for (Subscriber subscriber : SUBSCRIBERS) {
            core.subscribe(subscriber);
        }
        bss.startLink();
        narrator.say("bsc-link is ready");
        startGateway();
        startBsc();
    }

    void register(int mobiles) throws IOException, InterruptedException {
        narrator.heading("Switching the mobiles on");
        for (Subscriber subscriber : SUBSCRIBERS.subList(0, mobiles)) {
            Mobile mobile = site.newMobile(subscriber.imsi());
            handsets.add(new Handset(subscriber.number(), mobile));
            site.run(mobile::switchOn);
            supervisor.await(
                    subscriber.number() + " has registered",
                    () -> site.get(() -> mobile.isRegistered() && mobile.isIdle()));
            narrator.say(subscriber.number() + " has registered, with the IMSI " + subscriber.imsi());
        }
    }

    List<Handset> handsets() {
        return handsets;
    }

    void call(Codec codec) throws IOException, InterruptedException {
        call(codec, false);
    }

    void callWithTakeover(Codec codec) throws IOException, InterruptedException {
        startStandby();
        call(codec, true);
    }

    void startStandby() throws IOException, InterruptedException {
        narrator.heading("Starting a standby");
        bss.startStandby();
        narrator.say("The standby is warm, and waits");
    }

    /** The mobiles take turns to call. */
    private void call(Codec codec, boolean takeover) throws IOException, InterruptedException {
        Handset caller = handsets.get(calls % 2);
        Handset called = handsets.get(++calls % 2);
        String name = "call-" + calls + "-" + codec;
        narrator.heading("Call " + calls + ": " + codec.toString().toUpperCase(Locale.ROOT));
        LabCall call = new LabCall(supervisor, narrator, bss, site, caller, called);
        call.setUp(codec);
        call.talk(folder.resolve(name));
        if (takeover) {
            takeOver();
            call.talk(folder.resolve(name + "-after-takeover"));
        }
        call.release();
        saveMetrics(name);
    }

    void saveMetrics(String name) throws IOException {
        Files.writeString(folder.resolve(name + "-metrics.txt"), bss.gatewayProbe.metrics());
    }

    void takeOver() throws IOException, InterruptedException {
        List<Integer> before = establishments();
        bss.gateway.kill();
        narrator.say("The active gateway is killed, with the call up");
        supervisor.await("the standby has taken over", bss.gatewayProbe::isReady);
        pollLinks();
        if (!establishments().equals(before)) {
            throw new LabFailure("OML or RSL was lost in the takeover");
        }
        narrator.say("The standby has taken over, and neither OML nor RSL was set up anew");
    }

    /** LAPD gives a link up 4 s after an unanswered frame but 14 s after a quiet moment, so this waits for one. */
    void killGateway() throws IOException, InterruptedException {
        narrator.heading("Killing the gateway");
        supervisor.await("the links are quiet", () -> site.get(site::isQuiet));
        List<Integer> before = establishments();
        pollLinks();
        bss.gateway.kill();
        narrator.say("The gateway is killed, and stays away for " + OUTAGE_SECONDS + " s");
        Thread.sleep(OUTAGE_SECONDS * 1000L);
        startGateway();
        pollLinks();
        if (!establishments().equals(before)) {
            throw new LabFailure("OML or RSL was lost while the gateway was away");
        }
        narrator.say("osmo-bsc answers on OML and RSL, and neither was set up anew");
    }

    void restartLink() throws IOException, InterruptedException {
        narrator.heading("Restarting bsc-link");
        bss.link.kill();
        narrator.say("bsc-link is killed");
        bss.startLink();
        narrator.say("bsc-link is ready; osmo-bsc connects when it next has a frame to send, within 10 s");
        // osmo-bsc may answer a poll and still set the link up anew, when its own last poll runs out.
        supervisor.await("OML and RSL stay up", () -> {
            pollLinks();
            List<Integer> before = establishments();
            Thread.sleep(SETTLING_MILLIS);
            return establishments().equals(before) && site.get(site::isInService);
        });
        narrator.say("OML and RSL are up");
    }

    void restartBsc() throws IOException, InterruptedException {
        narrator.heading("Restarting osmo-bsc");
        bss.bsc.kill();
        narrator.say("osmo-bsc is killed");
        startBsc();
    }

    private void startGateway() throws IOException, InterruptedException {
        bss.startGateway();
        narrator.say("The gateway is ready");
        supervisor.await("the BTS's line is up", () -> site.get(site::isConnected));
        narrator.say("The BTS's E1 line is up, over OCTOI");
    }

    private void startBsc() throws IOException, InterruptedException {
        int before = establishments().get(0);
        bss.bsc.start();
        supervisor.await("OML is up", () -> establishments().get(0) > before);
        narrator.say("osmo-bsc is running, and OML is up");
        supervisor.await("RSL is up", () -> site.get(site::isInService));
        narrator.say("RSL is up, and the BTS is on the air");
        bss.awaitMsc();
        narrator.say("osmo-bsc has reached osmo-msc");
    }

    /** Returns when the BSC has been heard on every link since the call, and the BTS is in service. */
    private void pollLinks() throws IOException, InterruptedException {
        site.run(() -> site.links().forEach(DataLink::poll));
        supervisor.await(
                "osmo-bsc answers on OML and RSL",
                () -> site.get(() -> site.isInService() && site.links().stream().allMatch(DataLink::isIdle)));
    }

    private List<Integer> establishments() {
        return site.get(
                () -> site.links().stream().map(DataLink::establishments).toList());
    }
}
