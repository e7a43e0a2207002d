package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.traugw.codec.Codec;
import org.traugw.gateway.tools.lab.CellSite.Tch;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.mobile.RadioLink;

/** Has osmo-bsc move one side of a call from channel to channel while both sides talk. A step that fails throws. */
final class MoveScenario {
    static final int MOBILES = 4;

    /** A busy machine stretches a gap, so the lab tells its length, and fails only at a long one. */
    private static final int MAX_GAP_MILLIS = 1000;

    private final Scenario scenario;
    private final Progress narrator;
    private final Supervisor supervisor;
    private final CellSite site;
    private final Bss bss;
    private final Conversations conversations;
    private final Handset traveller;
    private final Handset partner;
    private final Handset newcomer;
    private final Handset newPartner;

    /** The scenario has brought the network up, and registered the mobiles. */
    MoveScenario(Scenario scenario, Progress narrator, Supervisor supervisor, CellSite site, Bss bss) {
        this.scenario = scenario;
        this.narrator = narrator;
        this.supervisor = supervisor;
        this.site = site;
        this.bss = bss;
        conversations = new Conversations(supervisor, site);
        List<Handset> handsets = scenario.handsets();
        traveller = handsets.get(0);
        partner = handsets.get(1);
        newcomer = handsets.get(2);
        newPartner = handsets.get(3);
    }

    void play(boolean takeover) throws IOException, InterruptedException {
        narrator.heading("A call");
        LabCall first = connect(traveller, partner);
        Tch vacated = site.channelOf(traveller);

        narrator.heading("A reassignment");
        move("reassign-to trx 0 timeslot 7 sub-slot 0", to -> to.cell() == 0 && to.timeslot() == 7);

        narrator.heading("A handover that fails");
        site.run(traveller.mobile().link()::failNextMove);
        move("handover 1", site.channelOf(traveller)::isInPlaceOf);

        narrator.heading("A handover to the other cell, on the other line");
        move("handover 1", to -> to.cell() == 1);

        narrator.heading("A new call on the vacated channel");
        LabCall second = connect(newcomer, newPartner);
        if (!site.channelOf(newcomer).isInPlaceOf(vacated)) {
            throw new LabFailure("osmo-bsc has put the new call on " + site.channelOf(newcomer) + ", not " + vacated);
        }
        narrator.say("%s is on %s, where %s began, and nobody hears the other call"
                .formatted(newcomer.number(), vacated, traveller.number()));

        if (takeover) {
            scenario.saveMetrics("before-takeover");
            scenario.startStandby();
            scenario.takeOver();
            conversations.awaitSpeech();
            narrator.say("Both calls go on");
        }

        narrator.heading("A handover back");
        move("handover 0", to -> to.cell() == 0);

        narrator.heading("Hanging up");
        first.hangUp();
        conversations.end(traveller, partner);
        awaitSpareChannelsReleased();
        conversations.awaitSpeech();
        narrator.say(traveller.number() + " has hung up, and the call that shares its endpoint name goes on");
        second.release();
        conversations.end(newcomer, newPartner);
        scenario.saveMetrics("handover");
    }

    private LabCall connect(Handset caller, Handset called) throws IOException, InterruptedException {
        // With no SDCCH free, osmo-bsc would begin on a traffic channel and modify its mode, which this BTS cannot.
        awaitSpareChannelsReleased();
        LabCall call = new LabCall(supervisor, narrator, bss, site, caller, called);
        conversations.begin(caller, called);
        call.setUp(Codec.AMR);
        conversations.awaitSpeech();
        return call;
    }

    /** Gives osmo-bsc a command about the traveller's channel, and checks where the traveller ends up. */
    private void move(String command, Predicate<Tch> expected) throws IOException, InterruptedException {
        awaitSpareChannelsReleased();
        RadioLink link = traveller.mobile().link();
        int moves = site.get(link::moves);
        Tch from = site.channelOf(traveller);
        String line = "bts %d trx 0 timeslot %d sub-slot 0 %s".formatted(from.cell(), from.timeslot(), command);
        narrator.say("OsmoBSC# " + line);
        conversations.startTiming();
        bss.command(line);
        supervisor.await(traveller.number() + " has obeyed", () -> site.holds(() -> link.moves() > moves));

        Tch to = site.channelOf(traveller);
        if (!expected.test(to)) {
            throw new LabFailure(traveller.number() + " should not be on " + to);
        }
        narrator.say("%s is %s %s, after %d ms off the air"
                .formatted(traveller.number(), to.isInPlaceOf(from) ? "back on" : "on", to, site.get(link::lastBreak)));
        awaitSpareChannelsReleased();
        conversations.awaitSpeech();
        judge(to.speech().ccu());
    }

    private void judge(Ccu ccu) throws IOException, InterruptedException {
        int downlink = conversations.longestGap(traveller);
        int uplink = conversations.longestGap(partner);
        narrator.say("Speech goes on. The longest gap was %d ms for %s, and %d ms for %s"
                .formatted(downlink, traveller.number(), uplink, partner.number()));
        if (Math.max(downlink, uplink) > MAX_GAP_MILLIS) {
            throw new LabFailure("the speech was interrupted for more than " + MAX_GAP_MILLIS + " ms");
        }
        supervisor.await("the downlink is aligned with the radio", () -> site.holds(ccu.timing()::isAligned));
        if (site.get(ccu::invalidFrames) > 0) {
            throw new LabFailure("the BTS has received damaged TRAU frames");
        }
        if (site.get(ccu::refusedFrames) > 0) {
            throw new LabFailure("the BTS has received AMR frames outside the channel's mode set, or out of phase");
        }
    }

    /** osmo-bsc releases a channel 2 s after its mobile has left. */
    private void awaitSpareChannelsReleased() throws IOException, InterruptedException {
        int needed = conversations.mobiles();
        supervisor.await(
                "osmo-bsc has released the channels that nobody is on",
                () -> site.holds(() -> site.activeChannels() == needed));
    }
}
