package org.traugw.gateway.tools.lab;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.traugw.codec.Codec;
import org.traugw.gateway.tools.sim.mobile.CallControl;
import org.traugw.gateway.tools.sim.mobile.CallControl.State;
import org.traugw.gateway.tools.sim.nokia.SpeechPath;

/** One call between two mobiles, in the three stages between which a scenario can step in. */
final class LabCall {
    private static final int RINGING_MILLIS = 1000;

    private final Supervisor supervisor;
    private final Progress narrator;
    private final Bss bss;
    private final CellSite site;
    private final Handset caller;
    private final Handset called;
    private final CallControl calling;
    private final CallControl answering;
    private boolean hasTalked;

    LabCall(Supervisor supervisor, Progress narrator, Bss bss, CellSite site, Handset caller, Handset called) {
        this.supervisor = supervisor;
        this.narrator = narrator;
        this.bss = bss;
        this.site = site;
        this.caller = caller;
        this.called = called;
        calling = caller.mobile().call();
        answering = called.mobile().call();
    }

    void setUp(Codec codec) throws IOException, InterruptedException {
        List<String> others = legs().findValuesAsText("id");
        narrator.say(caller.number() + " dials " + called.number());
        site.run(() -> {
            calling.offer(codec);
            answering.offer(codec);
            caller.mobile().dial(called.number());
        });
        await(called.number() + " is offered the call", () -> answering.state() == State.OFFERED);
        // osmo-msc fails to bridge a call that is answered before both legs have their connection.
        supervisor.await("the gateway has both legs", () -> legs().size() == others.size() + 2);
        site.run(answering::ring);
        await(caller.number() + " hears the ringing", () -> calling.state() == State.DELIVERED);
        Thread.sleep(RINGING_MILLIS);
        site.run(answering::answer);
        await("the call is connected", () -> calling.state() == State.ACTIVE && answering.state() == State.ACTIVE);
        for (Handset handset : List.of(caller, called)) {
            if (speechOf(handset).mode().codec() != codec) {
                throw new LabFailure(
                        handset.number() + " was given " + speechOf(handset).mode() + ", and not " + codec);
            }
        }
        List<String> endpoints = new ArrayList<>();
        for (JsonNode leg : legs()) {
            if (!others.contains(leg.path("id").asText())) {
                endpoints.add(leg.path("endpoint").asText());
            }
        }
        narrator.say("%s answers: %s, on %s"
                .formatted(called.number(), speechOf(called).mode(), String.join(" and ", endpoints)));
    }

    /** Has both sides speak at once, and writes what they heard to files whose names begin with the given one. */
    void talk(Path stem) throws IOException, InterruptedException {
        List<SpeechPath> paths = List.of(speechOf(caller), speechOf(called));
        Callable<Long> invalidFrames = () ->
                paths.stream().mapToLong(path -> path.ccu().invalidFrames()).sum();
        long invalidBefore = hasTalked ? site.get(invalidFrames) : 0;
        hasTalked = true;
        SpeechCheck there = new SpeechCheck(paths.get(0).mode(), true);
        SpeechCheck back = new SpeechCheck(paths.get(1).mode(), false);
        site.run(() -> {
            caller.mobile().setUser(there.facing(back));
            called.mobile().setUser(back.facing(there));
        });
        await(
                "the downlinks are aligned with the radio",
                () -> paths.stream().allMatch(path -> path.ccu().timing().isAligned()));
        await("the mobiles hear each other", () -> there.isThrough() && back.isThrough());
        narrator.say("Both downlinks are aligned with the radio, and both sides speak");
        site.run(() -> {
            there.beginSpeech();
            back.beginSpeech();
        });
        await("the speech is over", () -> there.isOver() && back.isOver());
        site.run(() -> {
            caller.mobile().setUser(null);
            called.mobile().setUser(null);
        });
        report(called, there, stem);
        report(caller, back, stem);
        if (!there.isIntact() || !back.isIntact()) {
            throw new LabFailure("what was heard is not what was said");
        }
        if (site.get(invalidFrames) > invalidBefore) {
            throw new LabFailure("the BTS has received damaged TRAU frames");
        }
    }

    /** Ends this call, while others may go on. */
    void hangUp() throws IOException, InterruptedException {
        int others = legs().size() - 2;
        site.run(calling::hangUp);
        await(
                "the mobiles have left their channels",
                () -> caller.mobile().isIdle() && called.mobile().isIdle());
        supervisor.await("the gateway has ended both legs", () -> legs().size() <= others);
    }

    /** Ends the last call, after which nothing may be left. */
    void release() throws IOException, InterruptedException {
        hangUp();
        await("the BSC has released the channels", () -> site.activeChannels() == 0);
        bss.awaitNothingLeft();
        narrator.say(caller.number() + " has hung up, and the gateway has no call, RTP port or sub-slot in use");
    }

    private JsonNode legs() throws IOException {
        return bss.gatewayProbe.api("calls");
    }

    private void report(Handset listener, SpeechCheck talk, Path stem) throws IOException {
        Path file = stem.resolveSibling(stem.getFileName() + "-heard-by-" + listener.number() + ".wav");
        talk.save(file);
        narrator.say(listener.number() + " heard " + talk.result() + ": " + file);
    }

    private SpeechPath speechOf(Handset handset) throws IOException {
        return site.channelOf(handset).speech();
    }

    private void await(String what, Callable<Boolean> atSite) throws IOException, InterruptedException {
        supervisor.await(what, () -> site.holds(atSite));
    }
}
