package org.traugw.gateway.tools.sim.nokia;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.traugw.gateway.tools.sim.lapd.DChannel;
import org.traugw.gateway.tools.sim.lapd.DataLink;
import org.traugw.gateway.tools.sim.mobile.Cell;
import org.traugw.gateway.tools.sim.mobile.DedicatedChannel;
import org.traugw.gateway.tools.sim.mobile.Mobile;
import org.traugw.gateway.tools.sim.mobile.RadioDescription;

/** A BTS of one cell. It brings its links up in the order that osmo-bsc needs: OML, the configuration, then RSL. */
public final class NokiaBts implements Cell {
    private static final int OML_SAPI = 62;

    /** The BSC sets up the links, but gives up for good. After these many milliseconds the BTS does it. */
    private static final int OML_PATIENCE = 15_000;

    private static final int RSL_PATIENCE = 3000;
    private static final long NEVER = Long.MAX_VALUE;

    private final LongSupplier clock;
    private final DataLink oml;
    private final NokiaOml management;
    private final CommonChannels common;
    private final List<Transceiver> transceivers = new ArrayList<>();
    private long rslDue = NEVER;

    /** The first TRX has the common channels. */
    public NokiaBts(LongSupplier clock, DChannel signalling, int omlTei, List<Transceiver.Wiring> wirings) {
        this.clock = clock;
        oml = signalling.open(OML_SAPI, omlTei, new Oml());
        management = new NokiaOml(oml::send, () -> rslDue = clock.getAsLong() + RSL_PATIENCE);
        common = new CommonChannels(clock, message -> transceivers.get(0).rsl().send(message));
        wirings.forEach(wiring -> transceivers.add(new Transceiver(wiring, common::receive, this::startOver)));
    }

    /** Once osmo-bsc has lost an RSL, it discards that TRX's messages until OML has been set up anew. */
    private void startOver() {
        if (oml.isUp()) {
            oml.establish();
        }
    }

    /** Lets time pass. The signalling timeslots, which BTSs may share, have their own tick. */
    public void tick() {
        if (oml.isReleased() && oml.silence() >= OML_PATIENCE) {
            oml.establish();
        }
        for (Transceiver transceiver : transceivers) {
            if (transceiver.rsl().isReleased() && clock.getAsLong() >= rslDue) {
                transceiver.rsl().establish();
            }
            transceiver.tick();
        }
        // An indication that nobody can acknowledge would cost the link within four seconds.
        Transceiver first = transceivers.get(0);
        if (first.isOnAir() && first.hasDownlink() && first.rsl().isIdle()) {
            common.reportLoad();
        }
    }

    /** Returns the OML, and then each TRX's RSL. */
    public List<DataLink> links() {
        return Stream.concat(Stream.of(oml), transceivers.stream().map(Transceiver::rsl))
                .toList();
    }

    public boolean isInService() {
        return oml.isUp() && transceivers.stream().allMatch(Transceiver::isOnAir);
    }

    /** Tells whether the BSC has answered everything, and the BTS has nothing to say for a second. */
    public boolean isQuiet() {
        return common.hasJustReported() && links().stream().allMatch(DataLink::isIdle);
    }

    public int activeChannels() {
        return transceivers.stream().mapToInt(Transceiver::activeChannels).sum();
    }

    /** Returns how many channels have been given up for want of sound TRAU frames. */
    public int transcoderFailures() {
        return transceivers.stream().mapToInt(Transceiver::transcoderFailures).sum();
    }

    /** Returns the speech of the traffic channel that a mobile is on. */
    public Optional<SpeechPath> speechOf(Mobile mobile) {
        return transceivers.stream()
                .flatMap(transceiver -> transceiver.speechOf(mobile).stream())
                .findAny();
    }

    @Override
    public int bcchArfcn() {
        return transceivers.get(0).arfcn();
    }

    @Override
    public void camp(Mobile mobile) {
        common.camp(mobile);
    }

    @Override
    public void requestChannel(int reference) {
        if (transceivers.get(0).isOnAir()) {
            common.request(reference);
        }
    }

    @Override
    public Optional<DedicatedChannel> channel(RadioDescription description) {
        return transceivers.stream()
                .flatMap(transceiver -> transceiver.channel(description).stream())
                .findAny();
    }

    private final class Oml implements DataLink.User {
        @Override
        public void established() {
            management.start();
        }

        /** RSL falls silent too: a stray frame on it leaves osmo-bsc with an idle link that it will not start. */
        @Override
        public void released() {
            rslDue = NEVER;
            transceivers.forEach(transceiver -> transceiver.rsl().drop());
        }

        @Override
        public void receive(byte[] message) {
            management.receive(message);
        }
    }
}
