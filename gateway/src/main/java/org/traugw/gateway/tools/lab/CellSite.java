package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.net.Transport;
import org.traugw.gateway.tools.load.Pacer;
import org.traugw.gateway.tools.sim.lapd.DataLink;
import org.traugw.gateway.tools.sim.mobile.Air;
import org.traugw.gateway.tools.sim.mobile.Mobile;
import org.traugw.gateway.tools.sim.nokia.SpeechPath;

/**
 * The cells, each on an E1 line of its own, and the air between them. They share a thread and the lines' clock. Other
 * threads touch them, and the mobiles, only through {@link #get}, {@link #run}, {@link #holds} and {@link #channelOf}.
 */
final class CellSite implements AutoCloseable {
    /** A mobile's traffic channel. Cells are numbered like osmo-bsc's BTSs. */
    record Tch(int cell, SpeechPath speech) {
        int timeslot() {
            return speech.radioTimeslot();
        }

        boolean isInPlaceOf(Tch other) {
            return cell == other.cell && timeslot() == other.timeslot();
        }

        @Override
        public String toString() {
            return "timeslot " + timeslot() + " of cell " + cell;
        }
    }

    private static final int TICK_MILLIS = 10;

    private final Transport transport = new Transport("site", 1);
    private final Loop loop = transport.loops().get(0);
    private final List<SiteLine> lines = new ArrayList<>();
    private final Air air = new Air(this::millis);
    private final Pacer pacer;
    private long millis;

    CellSite(List<SiteLine.Plan> plans) throws IOException {
        for (SiteLine.Plan plan : plans) {
            SiteLine line = Loops.call(loop, () -> new SiteLine(plan, loop, this::millis));
            lines.add(line);
            air.add(line.bts);
        }
        pacer = Loops.get(loop, () -> new Pacer(loop, this::tick));
    }

    private void tick(long milli) {
        millis = milli;
        air.tick();
        lines.forEach(SiteLine::transmit);
        if (milli % TICK_MILLIS == 0) {
            lines.forEach(SiteLine::tick);
        }
    }

    int cells() {
        return lines.size();
    }

    long millis() {
        return millis;
    }

    /** Returns a mobile that will camp in the first cell. */
    Mobile newMobile(String imsi) {
        return new Mobile(imsi, lines.get(0).bts, air);
    }

    boolean isConnected() {
        return lines.stream().allMatch(SiteLine::isConnected);
    }

    boolean isInService() {
        return lines.stream().allMatch(line -> line.bts.isInService());
    }

    boolean isQuiet() {
        return lines.stream().allMatch(line -> line.bts.isQuiet());
    }

    /** Returns the OML and the RSL of each cell in turn. */
    List<DataLink> links() {
        return lines.stream().flatMap(line -> line.bts.links().stream()).toList();
    }

    int activeChannels() {
        return lines.stream().mapToInt(line -> line.bts.activeChannels()).sum();
    }

    Tch channelOf(Handset handset) throws IOException {
        return get(() -> find(handset.mobile()))
                .orElseThrow(() -> new LabFailure(handset.number() + " has no traffic channel"));
    }

    private Optional<Tch> find(Mobile mobile) {
        for (int cell = 0; cell < lines.size(); cell++) {
            Optional<SpeechPath> speech = lines.get(cell).bts.speechOf(mobile);
            if (speech.isPresent()) {
                return Optional.of(new Tch(cell, speech.get()));
            }
        }
        return Optional.empty();
    }

    /** Tests a condition of a call, and throws if a BTS has given a call up. */
    boolean holds(Callable<Boolean> condition) throws IOException {
        if (get(() -> lines.stream().anyMatch(line -> line.bts.transcoderFailures() > 0))) {
            throw new LabFailure("the BTS has released the call: remote transcoder failure");
        }
        return get(condition);
    }

    <T> T get(Callable<T> question) {
        return Loops.get(loop, question);
    }

    void run(Runnable action) {
        Loops.run(loop, action);
    }

    @Override
    public void close() {
        pacer.stop();
        run(() -> lines.forEach(SiteLine::close));
        transport.close();
    }
}
