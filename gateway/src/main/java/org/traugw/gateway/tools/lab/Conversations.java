package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Keeps the mobiles of several calls talking, and checks that each hears its partner and nobody else. */
final class Conversations {
    /** Half a second of them shows that a path is through. */
    private static final int FRAMES_TO_HEAR = 25;

    private final Supervisor supervisor;
    private final CellSite site;
    private final Map<Handset, Talker> talkers = new LinkedHashMap<>();

    Conversations(Supervisor supervisor, CellSite site) {
        this.supervisor = supervisor;
        this.site = site;
    }

    /** Has two mobiles talk from the moment that they have a traffic channel. */
    void begin(Handset one, Handset other) {
        add(one, other);
        add(other, one);
    }

    private void add(Handset handset, Handset partner) {
        Talker talker = site.get(
                () -> new Talker(Integer.parseInt(handset.number()), Integer.parseInt(partner.number()), site::millis));
        talkers.put(handset, talker);
        site.run(() -> handset.mobile().setUser(talker));
    }

    /** Expects no more of two mobiles whose call is over. */
    void end(Handset one, Handset other) throws IOException {
        requireNoStrays();
        talkers.remove(one);
        talkers.remove(other);
    }

    int mobiles() {
        return talkers.size();
    }

    /** Returns when everyone has heard more of the other side. */
    void awaitSpeech() throws IOException, InterruptedException {
        Map<Handset, Integer> before = new LinkedHashMap<>();
        site.run(() -> talkers.forEach((handset, talker) -> before.put(handset, talker.heard())));
        for (Map.Entry<Handset, Talker> entry : talkers.entrySet()) {
            int enough = before.getOrDefault(entry.getKey(), 0) + FRAMES_TO_HEAR;
            supervisor.await(entry.getKey().number() + " hears the other side", () -> {
                requireNoStrays();
                return site.holds(() -> entry.getValue().heard() >= enough);
            });
        }
    }

    void startTiming() {
        site.run(() -> talkers.values().forEach(Talker::startTiming));
    }

    /** Returns the longest gap in what a mobile has heard since the timing started, in milliseconds. */
    int longestGap(Handset listener) {
        Talker talker = Objects.requireNonNull(talkers.get(listener));
        return site.get(talker::longestGap);
    }

    private void requireNoStrays() throws IOException {
        for (Map.Entry<Handset, Talker> entry : talkers.entrySet()) {
            int strays = site.get(entry.getValue()::strays);
            if (strays > 0) {
                throw new LabFailure(
                        entry.getKey().number() + " has heard " + strays + " frames that were meant for someone else");
            }
        }
    }
}
