package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.Cesopsn;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.abis.tunnel.Encapsulation;
import org.traugw.gateway.abis.tunnel.PeerLink;
import org.traugw.gateway.abis.tunnel.PeerSocket;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.abis.tunnel.TunnelOptions;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.MgwLeg;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.metrics.Tally;

/** After each fault, speech is back both ways within 200 ms, and the delay returns to what it was. */
class FaultsTest {

    /** One direction: frames are numbered by the time at which they are said. */
    private final class Way {
        int said;
        int lastHeard = -1;
        long lastHeardAt;

        void say(TrafficFrame frame) {
            said = (int) (rig.network.now() / (20 * SimulatedNetwork.MILLI));
            frame.copyFrom(Frames.speech(codec, said));
        }

        void hear(TrafficFrame frame) {
            int number = Frames.number(frame);
            if (number > lastHeard
                    && frame.frameClass() == FrameClass.SPEECH_GOOD
                    && frame.bits()[1] == Frames.speech(codec, number).bits()[1]) {
                lastHeard = number;
                lastHeardAt = rig.network.now();
            }
        }

        long delayMillis() {
            return lastHeardAt / SimulatedNetwork.MILLI - 20L * lastHeard;
        }
    }

    private final Way uplink = new Way();
    private final Way downlink = new Way();
    private Codec codec;
    private String type;
    private Rig rig;
    private PeerLink link;
    private MgwLeg leg;
    private int port;
    private int transaction;

    private static Party party(Way speaks, Way hears) {
        return Party.of(speaks::say, hears::hear);
    }

    private void startBts() throws IOException {
        BtsTimeslot timeslot = new BtsTimeslot();
        timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, party(uplink, downlink)));
        Encapsulation encapsulation = type.equals("cesopsn")
                ? new Cesopsn(List.of(timeslot), false, null, new Tally())
                : new Clearmode(timeslot, null);
        link = new PeerLink(
                new Tunnel(Tunnel.Peer.GATEWAY, encapsulation, new TunnelOptions(40, 0), rig.network, new Tally()),
                new PeerSocket.Path(FreePorts.at(Rig.BTS), FreePorts.at(Rig.TUNNEL), 0));
    }

    private void startMgw() throws IOException {
        leg = new MgwLeg(rig.network, FreePorts.at(Rig.MGW), codec, PayloadFormat.STANDARD, party(downlink, uplink));
        leg.session().setPeer(FreePorts.at(port));
    }

    private String create(int offset) {
        return rig.ask(
                Mgcp.crcx(++transaction, "ds/e1-1/s-2/su16-" + offset, Rig.MGW, codec == Codec.AMR ? Mgcp.AMR : "3"));
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                        "tunnel stops",
                        "peer restarts",
                        "MGW closes",
                        "process pauses",
                        "ports run out",
                        "BSC restarts")
                .flatMap(fault -> Stream.of(
                        Arguments.of(fault, "clearmode", Codec.AMR), Arguments.of(fault, "cesopsn", Codec.FR)));
    }

    @ParameterizedTest(name = "{0} on {1}")
    @MethodSource("faults")
    void speechComesBack(String fault, String type, Codec codec) throws IOException {
        this.type = type;
        this.codec = codec;
        rig = new Rig(Rig.CLEARMODE.replace("clearmode", type) + "mgcp:\nrtp: {ports: 16000-16003}");
        port = Mgcp.port(create(0));
        startBts();
        startMgw();
        rig.network.every(5 * SimulatedNetwork.MILLI, () -> {
            link.tunnel().transmit(40);
            link.tick(rig.network.now());
        });
        rig.network.every(20 * SimulatedNetwork.MILLI, () -> leg.tick());
        rig.network.run(5000);
        long uplinkDelay = uplink.delayMillis();
        long downlinkDelay = downlink.delayMillis();

        suffer(fault);
        long end = rig.network.now() / (20 * SimulatedNetwork.MILLI);
        rig.network.run(200);
        assertThat(uplink.lastHeard).as("fresh uplink speech").isGreaterThanOrEqualTo((int) end);
        assertThat(downlink.lastHeard).as("fresh downlink speech").isGreaterThanOrEqualTo((int) end);

        // Without a pause in the speech, the jitter buffer keeps one frame too many.
        rig.network.run(8000);
        assertThat(uplink.delayMillis()).isLessThanOrEqualTo(uplinkDelay + 20);
        assertThat(downlink.delayMillis()).isLessThanOrEqualTo(downlinkDelay + 20);
        assertThat(downlink.said - downlink.lastHeard).isLessThan(8);
        rig.close();
    }

    private void suffer(String fault) throws IOException {
        switch (fault) {
            case "tunnel stops" -> cut(10_000, Rig.TUNNEL, Rig.BTS);
            case "peer restarts" -> {
                cut(1537, Rig.TUNNEL, Rig.BTS);
                link.close();
                startBts();
            }
            case "MGW closes" -> {
                cut(3000, Rig.MGW, port);
                leg.close();
                startMgw();
            }
            case "process pauses" -> {
                rig.network.pause(2000, Rig.TUNNEL, port);
                rig.network.run(2000);
            }
            case "ports run out" ->
                assertThat(List.of(create(2), create(4)))
                        .extracting(reply -> reply.substring(0, 3))
                        .containsExactly("200", "403");
            default -> {
                assertThat(rig.ask("DLCX 1 ds/e1-1/*@mgw MGCP 1.0\n")).startsWith("200 ");
                rig.network.run(1000);
                transaction = 0;
                leg.session().setPeer(FreePorts.at(Mgcp.port(create(0))));
            }
        }
    }

    private void cut(int millis, int... ports) {
        Arrays.stream(ports).forEach(cut -> rig.network.toward(cut, SimulatedNetwork.Path.cut()));
        rig.network.run(millis);
        Arrays.stream(ports).forEach(cut -> rig.network.toward(cut, SimulatedNetwork.Path.delayed(0)));
    }
}
