package org.traugw.gateway.runtime.move;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.Party;

/** A call over MGCP, with a mobile that can change its channel and a far end. Both talk all the time. */
final class Caller {
    /** How long a mobile is on neither channel. */
    static final int RADIO_BREAK_MILLIS = 60;

    final int number;
    final Voice mobile;
    final Voice farEnd;
    final int mgwPort;
    final List<Rtp> atMgw = new ArrayList<>();
    String name;
    String id;
    int port;

    private final Cells cells;
    private final Codec codec;
    private final List<Long> arrivals = new ArrayList<>();
    private RadioChannel channel;

    /** A CCU, which sends frames whether or not the mobile is there. */
    private final class RadioChannel implements Party {
        final Endpoint endpoint;
        final Ccu ccu;
        boolean hasMobile;

        RadioChannel(Endpoint endpoint) {
            this.endpoint = endpoint;
            int phase = 11 + 43 * endpoint.subSlot().offset();
            ccu = new Ccu(endpoint.subSlot(), phase, ModeSet.of(Voice.AMR_MODE), this);
            cells.timeslot(endpoint).activate(ccu);
        }

        @Override
        public void speak(TrafficFrame frame) {
            if (hasMobile) {
                mobile.speak(frame);
            } else {
                frame.start(codec, FrameClass.NO_DATA);
            }
        }

        @Override
        public void hear(TrafficFrame frame) {
            if (hasMobile) {
                mobile.hear(frame);
            }
        }

        void release() {
            cells.timeslot(endpoint).release(ccu);
        }
    }

    /** Puts a mobile on a channel, as yet without a call. */
    Caller(Cells cells, String endpoint, Codec codec) {
        this.cells = cells;
        this.codec = codec;
        number = cells.nextCaller();
        mgwPort = 6000 + 2 * number;
        mobile = new Voice(cells.network, codec, number);
        farEnd = new Voice(cells.network, codec, number);
        channel = new RadioChannel(Endpoint.parse(endpoint));
        channel.hasMobile = true;
    }

    /** Returns an FR call that has settled on the sub-slot of its name. */
    static Caller on(Cells cells, String endpoint) throws IOException {
        return new Caller(cells, endpoint, Codec.FR)
                .connect(endpoint, PayloadFormat.STANDARD, "3")
                .settle();
    }

    /** Sends its CRCX, and starts its far end. The media are those of {@link Mgcp#sdp}. */
    Caller connect(String endpoint, PayloadFormat format, String media) throws IOException {
        create(endpoint, media);
        MgwLeg leg = new MgwLeg(cells.network, FreePorts.at(mgwPort), codec, format, farEnd);
        leg.session().setPeer(FreePorts.at(port));
        leg.session().setTap((from, to, data, length, now) -> {
            if (to.getPort() == mgwPort) {
                arrive(Arrays.copyOf(data, length));
            }
        });
        cells.network.every(20 * SimulatedNetwork.MILLI, leg::tick);
        return this;
    }

    void create(String endpoint, String media) {
        String reply = cells.ask("CRCX", endpoint, "C: " + number + "\nM: sendrecv\n" + Mgcp.sdp(mgwPort, media));
        name = endpoint;
        id = Mgcp.id(reply);
        port = Mgcp.port(reply);
    }

    void arrive(byte[] packet) {
        atMgw.add(Rtp.parse(packet));
        arrivals.add(cells.network.now());
    }

    Caller settle() {
        cells.network.run(1000);
        forget();
        return this;
    }

    void forget() {
        mobile.forget();
        farEnd.forget();
    }

    /** Has the mobile change its channel, and the call follow when it has arrived. */
    void handOver(String endpoint) {
        changeChannel(endpoint, () -> cells.calls().move(id, Endpoint.parse(endpoint)));
    }

    /** Has the mobile change its channel, as the BSC orders it: both are active for a while. */
    void changeChannel(String endpoint, Runnable onArrival) {
        RadioChannel old = channel;
        channel = new RadioChannel(Endpoint.parse(endpoint));
        cells.network.run(200);
        old.hasMobile = false;
        cells.network.run(RADIO_BREAK_MILLIS);
        channel.hasMobile = true;
        onArrival.run();
        cells.network.run(300);
        old.release();
        cells.network.run(200);
    }

    /** Sends a command under its name, with its two ids. */
    String ask(String verb, String lines) {
        return cells.ask(verb, name, "C: " + number + "\nI: " + id + "\n" + lines);
    }

    Status.CallState state() {
        return cells.calls().status(id);
    }

    /** Checks that both ends have heard each other, and nobody else, since they last forgot. */
    void assertTalking(int longestGapMillis) {
        assertThat(mobile.heardCalls()).as("heard by the mobile").containsExactly(number);
        assertThat(farEnd.heardCalls()).as("heard by the far end").containsExactly(number);
        assertThat(mobile.gapMillis()).as("downlink gap").isLessThanOrEqualTo(longestGapMillis);
        assertThat(farEnd.gapMillis()).as("uplink gap").isLessThanOrEqualTo(longestGapMillis);
        assertThat(channel.ccu.hasFailed()).isFalse();
        assertThat(channel.ccu.refusedFrames()).isZero();
    }

    /** Checks that the MGW has had one source, whose timestamps keep to the time and whose numbers skip at most so many. */
    void assertOneStream(int clockRate, int mostSkipped) {
        assertThat(atMgw).map(Rtp::ssrc).containsOnly(atMgw.get(0).ssrc());
        // Iu UP's initialisation, which comes first, has no time of its own.
        int first = 5;
        for (int i = first + 1; i < atMgw.size(); i++) {
            Rtp packet = atMgw.get(i);
            assertThat((int) (short) (packet.sequence() - atMgw.get(i - 1).sequence()))
                    .isBetween(1, 1 + mostSkipped);
            assertThat(packet.timestamp() - atMgw.get(i - 1).timestamp()).isNotNegative();
            long millis = (arrivals.get(i) - arrivals.get(first)) / SimulatedNetwork.MILLI;
            assertThat(1000L * (packet.timestamp() - atMgw.get(first).timestamp()) / clockRate)
                    .isBetween(millis - 40, millis + 40);
        }
    }
}
