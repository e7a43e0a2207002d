package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.traugw.gateway.deploy.OwnNetwork.ip;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.abis.tunnel.Clearmode;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Http;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Octoi;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.SampleChecker;

/** The packaged gateway on networks that loopback cannot stand for. */
class NetworkIT {
    private static final Http HTTP = new Http(9460);
    private static final int OCTOI = 10013;

    @TempDir
    Path folder;

    /** A socket that hears only the address that it sends to, as osmo-bsc's and osmo-e1d's do. */
    private static final class Peer implements AutoCloseable {
        private final DatagramSocket socket;

        Peer(String own, int port, String gateway, int gatewayPort) throws IOException {
            socket = new DatagramSocket(new InetSocketAddress(own, port));
            socket.setReceiveBufferSize(1 << 20);
            socket.connect(new InetSocketAddress(gateway, gatewayPort));
            socket.setSoTimeout(10_000);
        }

        void send(byte[] data) throws IOException {
            socket.send(new DatagramPacket(data, data.length));
        }

        byte[] receive() throws IOException {
            DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
            socket.receive(packet);
            return Arrays.copyOf(packet.getData(), packet.getLength());
        }

        byte[] ask(byte[] data) throws IOException {
            send(data);
            return receive();
        }

        @Override
        public void close() {
            socket.close();
        }
    }

    private static String octoiLines(String host, int count) {
        return IntStream.range(0, count)
                .mapToObj(line -> "  - {line: %d, type: octoi, account: a%<d, timeslots: [1-31], listen: '%s:%d'}\n"
                        .formatted(line, host, OCTOI))
                .collect(Collectors.joining());
    }

    private static Program start(Path folder, String yaml) throws IOException {
        return Program.gateway(Files.writeString(folder.resolve("traugw.yaml"), yaml), HTTP);
    }

    /** Two sites log in from addresses that then turn into neighbours who do not answer ARP. */
    static final class LostLinks implements OwnNetwork.Scenario {
        @Override
        public void play(Path folder) throws Exception {
            ip("link add site type veth peer name far");
            ip("link set far up");
            ip("link set site up");
            ip("address add 10.9.0.1/24 dev site");
            ip("address add 10.9.0.2/32 dev lo");
            ip("address add 10.9.0.3/32 dev lo");
            Program gateway = start(folder, "tunnels:\n" + octoiLines("10.9.0.1", 3));
            try (gateway;
                    Peer healthy = new Peer("10.9.0.1", 0, "10.9.0.1", OCTOI);
                    Peer first = new Peer("10.9.0.2", 0, "10.9.0.1", OCTOI);
                    Peer second = new Peer("10.9.0.3", 0, "10.9.0.1", OCTOI)) {
                assertThat(first.ask(Octoi.request("a1"))[1]).isEqualTo((byte) Octoi.ACCEPTANCE);
                assertThat(second.ask(Octoi.request("a2"))[1]).isEqualTo((byte) Octoi.ACCEPTANCE);
                ip("address delete 10.9.0.2/32 dev lo");
                ip("address delete 10.9.0.3/32 dev lo");
                healthy.ask(Octoi.request("a0"));

                // The gateway's own clock paces this, for the two seconds in which the dead sites fill their buffers.
                for (int packet = 0; packet < 500; packet++) {
                    int number = ByteBuffer.wrap(healthy.receive()).getChar(2);
                    assertThat(number).as("the healthy site's next frame").isEqualTo(32 * packet);
                }
                assertThat(Outside.run("ip", "neighbour")).containsPattern("10.9.0.2 .*(INCOMPLETE|FAILED)");
            }
        }
    }

    @Test
    void sitesThatLoseTheirLinkCostTheOthersNoPacket() {
        OwnNetwork.play(LostLinks.class, folder);
    }

    /** The route back to each peer would pick the peer's own address as the source, and not the one that it has reached. */
    static final class SecondAddress implements OwnNetwork.Scenario {
        @Override
        public void play(Path folder) throws Exception {
            ip("address add fd00::2/128 dev lo nodad");
            ip("address add fd00::3/128 dev lo nodad");
            reach(folder, "0.0.0.0", "127.0.0.2", "127.0.0.1");
            reach(folder, "::", "127.0.0.2", "127.0.0.1");
            reach(folder, "::", "fd00::2", "fd00::3");
        }

        private static String bracketed(String host) {
            return host.contains(":") ? "[" + host + "]" : host;
        }

        private static void reach(Path folder, String wildcard, String reached, String own) throws Exception {
            Program gateway = start(
                    folder,
                    """
                    mgcp: {listen: '%1$s:2427', allow: ['%3$s']}
                    rtp: {address: '%4$s', advertise: '%5$s'}
                    calls: [{endpoint: ds/e1-1/s-2/su16-2, listen: '%1$s:5000', mgw: '%2$s:5002'}]
                    tunnels:
                      - {line: 1, type: clearmode, timeslots: [2], listen: '%1$s:4000', peer: '%2$s:4002'}
                    """.formatted(bracketed(wildcard), bracketed(own), own, wildcard, reached)
                            + octoiLines(bracketed(wildcard), 1));
            try (gateway;
                    Peer bsc = new Peer(own, 0, reached, 2427);
                    Peer site = new Peer(own, 0, reached, OCTOI);
                    Peer bts = new Peer(own, 4002, reached, 4000);
                    Peer mgw = new Peer(own, 6000, reached, 16000);
                    Peer fixedMgw = new Peer(own, 5002, reached, 5000)) {
                String crcx = Mgcp.crcx(1, "ds/e1-1/s-2/su16-0", 6000, "3")
                        .replace("IP4 127.0.0.1", (own.contains(":") ? "IP6 " : "IP4 ") + own);
                assertThat(bsc.ask(crcx.getBytes(StandardCharsets.US_ASCII)))
                        .asString()
                        .startsWith("200 ");
                assertThat(site.ask(HexFormat.of().parseHex("01000001"))).containsExactly(1, 1, 0, 1);
                assertThat(site.ask(Octoi.request("a0"))[1]).isEqualTo((byte) Octoi.ACCEPTANCE);
                assertThat(site.receive()[1]).isEqualTo((byte) Octoi.TDM_DATA);
                fixedMgw.send(Rtp.frame(3, 0, Frames.payload(Frames.speech(Codec.FR, 0)))
                        .bytes());
                gateway.awaitUntil(() -> HTTP.metric("rtp_packets_total", "downlink") == 1);

                speak(bts);

                assertThat(Rtp.parse(mgw.receive()).type()).isEqualTo(3);
                assertThat(Rtp.parse(fixedMgw.receive()).type()).isEqualTo(3);
            }
        }

        /** Sends FR on two sub-slots, each packet when the last has been answered. */
        private static void speak(Peer bts) throws IOException {
            BtsTimeslot timeslot = new BtsTimeslot();
            for (int offset : new int[] {0, 2}) {
                SampleChecker phone = new SampleChecker(Frames.speech(Codec.FR, 0, 10));
                phone.play(10);
                timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, offset), 0, phone.facing(phone)));
            }
            Clearmode tunnel = new Clearmode(timeslot, null);
            byte[] packet = new byte[12 + 160];
            for (int i = 0; i < 10; i++) {
                tunnel.pack(160, packet);
                bts.ask(packet);
            }
        }
    }

    @Test
    void aWildcardAnswersFromTheAddressThatWasReached() {
        OwnNetwork.play(SecondAddress.class, folder);
    }

    /** Every site asks without a pause, from before the start on. */
    static final class EagerSites implements OwnNetwork.Scenario {
        private static final int LINES = 32;

        @Override
        public void play(Path folder) throws Exception {
            Path config =
                    Files.writeString(folder.resolve("traugw.yaml"), "tunnels:\n" + octoiLines("127.0.0.1", LINES));
            try (Program gateway = new Program(folder, Project.launcher(), "run", config.toString());
                    DatagramChannel last = DatagramChannel.open()) {
                last.configureBlocking(false);
                ByteBuffer answer = ByteBuffer.allocate(2000);
                await().atMost(Program.PATIENCE)
                        .pollInterval(Duration.ofMillis(2))
                        .until(() -> {
                            last.send(ByteBuffer.wrap(Octoi.request("a" + (LINES - 1))), FreePorts.at(OCTOI));
                            return last.receive(answer) != null;
                        });

                assertThat(answer.get(1)).as("the first answer").isEqualTo((byte) Octoi.ACCEPTANCE);
                gateway.awaitUntil(() -> HTTP.get("/readyz").statusCode() == 200);
                assertThat(HTTP.metric("octoi_dropped_packets_total", "unknown_account"))
                        .isZero();
                assertThat(gateway.output()).doesNotContain("refused");
            }
        }
    }

    @Test
    void aSiteThatAsksWhileTheGatewayStartsIsNeverRejected() {
        OwnNetwork.play(EagerSites.class, folder);
    }
}
