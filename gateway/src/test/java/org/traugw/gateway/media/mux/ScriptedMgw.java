package org.traugw.gateway.media.mux;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.FreePorts;

/** An MGW whose every octet the test chooses, before a gateway with two loops whose calls echo what they are sent. */
final class ScriptedMgw implements AutoCloseable {
    static final int GATEWAY_PORT = 15998;
    static final int MGW_PORT = 20000;
    static final MediaSpec FR = new MediaSpec(Codec.FR, PayloadFormat.STANDARD, 3, ServiceOptions.DEFAULT);

    final SimulatedNetwork network = new SimulatedNetwork();
    final List<byte[]> datagrams = new ArrayList<>();
    final List<Long> arrivals = new ArrayList<>();
    Rig rig;

    private final String config;
    private int legs;

    /** One call. What the gateway sends to its two ports is gathered. */
    final class Leg {
        final int port = 6000 + 2 * legs++;
        final List<byte[]> plain = network.listen(port);
        final List<byte[]> rtcp = network.listen(port + 1);
        final CallInfo call;
        final int gatewayPort;

        private Leg(Endpoint endpoint, MediaSpec media) {
            CallSpec spec = new CallSpec(List.of(endpoint), media, FreePorts.at(port), ConnectionMode.LOOPBACK);
            call = rig.gateway.calls().create(spec, CallInfo.Origin.API, CallId.NONE, false);
            gatewayPort = call.address().getPort();
        }

        /** Sends a lone Multiplexing packet, whose octet of MUX, CP and selection is given. */
        Leg announce(int flags) {
            String packet = "81cc0003" + "00005eed" + "33475050" + "%02x00%04x".formatted(flags, MGW_PORT / 2);
            network.inject(HexFormat.of().parseHex(packet), port + 1, gatewayPort + 1);
            network.run(1);
            return this;
        }

        void sendPlain(Rtp packet) {
            network.inject(packet.bytes(), port, gatewayPort);
            network.run(20);
        }

        Entry full(int number) {
            return Entry.full(gatewayPort, port, frame(number));
        }

        Entry shortened(int number) {
            return Entry.shortened(gatewayPort, port, frame(number));
        }

        List<Entry> entries() {
            return datagrams.stream()
                    .flatMap(datagram -> Entry.parse(datagram).stream())
                    .filter(entry -> entry.destination() == port && entry.source() == gatewayPort)
                    .toList();
        }

        /** Returns the last four octets of each of the gateway's Multiplexing packets. */
        List<String> announcements() {
            return rtcp.stream()
                    .map(HexFormat.of()::formatHex)
                    .filter(hex -> hex.matches(".*81cc0003.{8}33475050.*"))
                    .map(hex -> hex.replaceFirst(".*81cc0003.{8}33475050(.{8}).*", "$1"))
                    .toList();
        }

        Status.CallState state() {
            return rig.gateway.calls().status(call.id());
        }
    }

    ScriptedMgw() {
        this("multiplex: {port: 15998}");
    }

    /** Takes the keys of {@code rtp}. */
    ScriptedMgw(String rtp) {
        config = """
                threads: 2
                rtp: {%s}
                tunnels:
                  - {line: 1, type: cesopsn, timeslots: [1-12], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002}
                  - {line: 2, type: cesopsn, timeslots: [1], listen: 127.0.0.1:4010, peer: 127.0.0.1:4012}
                """.formatted(rtp);
        network.runTasksEvery(SimulatedNetwork.MILLI / 10);
        network.listen(MGW_PORT, (data, length, from, now) -> {
            datagrams.add(data);
            arrivals.add(now);
        });
        start();
    }

    void start() {
        Loop second = new LoopWrapper(network) {
            @Override
            public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
                return network.bind(address, profile, receiver);
            }
        };
        rig = new Rig(config, network, List.of(network, second));
    }

    /** Returns a packet whose payload tells its number. */
    static Rtp frame(int number) {
        return Rtp.frame(3, number, "d0%04x".formatted(number).repeat(11));
    }

    /** Sets up a call on the next sub-slot of line 1, which is on the first loop. */
    Leg call() {
        return call(FR);
    }

    Leg call(MediaSpec media) {
        return new Leg(Endpoint.parse("ds/e1-1/s-" + (1 + legs / 4) + "/su16-" + 2 * (legs % 4)), media);
    }

    Leg callOnSecondLoop() {
        return new Leg(Endpoint.parse("ds/e1-2/s-1/su16-0"), FR);
    }

    /** Sends a datagram to the first loop's port, from a port that was never announced, and lets 20 ms pass. */
    void send(Object... parts) {
        network.inject(Entry.datagram(parts), 30001, GATEWAY_PORT);
        network.run(20);
    }

    long dropped(String... reason) {
        return rig.metric("multiplex_dropped_entries_total", reason);
    }

    @Override
    public void close() {
        rig.close();
    }
}
