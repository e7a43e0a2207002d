package org.traugw.gateway.media.mux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.net.LoopWrapper;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.inspect.Inspection;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.MultiplexEntry;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;
import org.traugw.gateway.wire.pcap.PcapWriter;
import org.traugw.metrics.GatewayMetrics;

/** Two calls between a simulated BTS and an MGW that multiplexes, as Wireshark, {@code inspect} and the diagnosis see them. */
class MultiplexedCallTest {
    private static final int GATEWAY_PORT = 15998;
    private static final int MGW_PORT = 20000;

    private final SimulatedNetwork network = new SimulatedNetwork();
    private final GatewayMetrics mgwMetrics = new GatewayMetrics();
    private final List<SimulatedCall> calls = new ArrayList<>();

    /** All that the gateway sends toward the MGW. */
    private final List<Datagram> sent = new ArrayList<>();

    private Rig rig;

    private void start(Codec codec, PayloadFormat format) throws IOException {
        String call = "  - {endpoint: ds/e1-1/s-2/su16-%d, listen: 127.0.0.1:%d, mgw: 127.0.0.1:%d, codec: " + codec
                + ", payload: " + format + "}\n";
        String config = "threads: 1\nrtp: {multiplex: {port: 15998}}\n" + Rig.CLEARMODE + "calls:\n"
                + call.formatted(0, 5000, 6000) + call.formatted(2, 5002, 6002);
        network.runTasksEvery(SimulatedNetwork.MILLI);
        rig = new Rig(config, network, List.of(new LoopWrapper(network) {
            @Override
            public Socket bind(InetSocketAddress address, SocketProfile profile, Receiver receiver) throws IOException {
                Socket socket = network.bind(address, profile, receiver);
                return socket.sendingThrough((data, length, to) -> {
                    if (to.getPort() != Rig.BTS) {
                        sent.add(new Datagram(network.now() / 1000, address, to, Arrays.copyOf(data, length)));
                    }
                    socket.send(data, length, to);
                });
            }
        }));
        Multiplexer multiplexer = new Multiplexer(FreePorts.at(MGW_PORT), true, mgwMetrics);
        multiplexer.ports().open(List.of(network), 0);
        SimulatedBts bts = new SimulatedBts(network, 0);
        for (int i = 0; i < 4; i += 2) {
            SimulatedCall each = new SimulatedCall(
                    rig,
                    new SubSlot(Rate.KBIT_16, i),
                    Samples.continuous(codec, Rate.KBIT_16),
                    format,
                    6000 + i,
                    5000 + i);
            each.mgw.openRtcp();
            each.leg.offer(multiplexer);
            network.every(100 * SimulatedNetwork.MILLI, () -> each.mgw.tick(network.now()));
            bts.timeslot.activate(each.ccu);
            calls.add(each);
        }
        network.run(1000);
    }

    private void talk(int seconds) {
        calls.forEach(call -> call.speak(50 * seconds));
        for (int i = 0; i < seconds; i++) {
            network.run(1000);
            rig.keepHouse();
        }
    }

    @AfterEach
    void close() {
        if (rig != null) {
            rig.close();
        }
        mgwMetrics.close();
    }

    private Status.CallState state() {
        return rig.gateway.calls().status().get(0);
    }

    private byte[] pcap(int fromSecond) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (PcapWriter writer = new PcapWriter(file)) {
            for (Datagram each : sent) {
                if (each.micros() >= fromSecond * 1_000_000L) {
                    writer.write(each.micros(), each.from(), each.to(), each.payload(), each.payload().length);
                }
            }
        }
        return file.toByteArray();
    }

    private static String inspect(byte[] pcap) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Inspection.run(
                new ByteArrayInputStream(pcap), "capture", new Inspection.Options(null, null, false, false), out);
        return out.toString(StandardCharsets.UTF_8).replaceAll(",\n +", ", ");
    }

    @ParameterizedTest
    @CsvSource({"AMR, STANDARD", "EFR, STANDARD", "AMR, IUUP", "DATA_9600, STANDARD", "DATA_9600, IU_TRANSPARENT"})
    void everyFrameArrivesInBothDirections(Codec codec, PayloadFormat format) throws IOException {
        start(codec, format);
        long plain = rig.metric("rtp_packets_total") - rig.metric("rtp_multiplexed_packets_total");
        talk(20);
        network.run(500);

        calls.forEach(call -> call.assertIntact(1000));
        assertThat(rig.metric("rtp_packets_total") - rig.metric("rtp_multiplexed_packets_total"))
                .isEqualTo(plain);
        assertThat(rig.metric("multiplex_dropped_entries_total")).isZero();
        assertThat(state().multiplex())
                .isEqualTo(new Status.Multiplexing(GATEWAY_PORT, MGW_PORT, "short_headers", "short_headers"));
        assertThat(state().problems()).isEmpty();
    }

    private static List<String> tshark(Path file, String filter, String field) {
        String command = "tshark -d udp.port==20000,nb_rtpmux -d udp.port==6001,rtcp -d udp.port==6003,rtcp -T fields";
        Stream<String> rest = Stream.of("-r", file.toString(), "-Y", filter, "-e", field);
        return Outside.run(Stream.concat(Stream.of(command.split(" ")), rest).toArray(String[]::new))
                .lines()
                .flatMap(line -> Stream.of(line.split(",")))
                .toList();
    }

    /** It knows only Nb's short header, and takes the fourth octet of AoIP's for data. */
    @ParameterizedTest
    @CsvSource({"STANDARD, 70|f0", "IUUP, 0."})
    void wiresharkDecodesWhatIsSent(PayloadFormat format, String firstOctet, @TempDir Path folder) throws IOException {
        start(Codec.AMR, format);
        talk(1);
        network.run(5); // for the datagram of the last instant
        Path file = Files.write(folder.resolve("sent.pcap"), pcap(0));
        List<Entry> entries = sent.stream()
                .filter(datagram -> datagram.to().getPort() == MGW_PORT)
                .flatMap(datagram -> Entry.parse(datagram.payload()).stream())
                .toList();

        assertThat(tshark(file, "_ws.malformed || _ws.expert.severity >= warning", "frame.number"))
                .isEmpty();
        assertThat(tshark(file, "nb_rtpmux", "nb_rtpmux.dstport"))
                .hasSize((int) rig.metric("rtp_multiplexed_packets_total", "uplink"))
                .containsOnly("6000", "6002");
        assertThat(tshark(file, "nb_rtpmux.cmp_rtp.data", "nb_rtpmux.cmp_rtp.data"))
                .hasSizeGreaterThan(90)
                .allMatch(data -> data.matches("(" + firstOctet + ").*"))
                .isEqualTo(entries.stream()
                        .filter(Entry::isShort)
                        .map(entry -> entry.content().substring(6))
                        .toList());
        assertThat(tshark(file, "rtcp.app.mux.selection == 2 && rtcp.app.mux.cp == 1", "rtcp.app.mux.muxport"))
                .containsOnly("15998");
    }

    @ParameterizedTest
    @CsvSource({"STANDARD, 0, bandwidth-efficient", "STANDARD, 2, bandwidth-efficient", "IUUP, 0, iuup"})
    void inspectFindsEachCallAsOneStreamWhereverTheCaptureBegins(PayloadFormat format, int from, String payload)
            throws IOException {
        start(Codec.AMR, format);
        talk(12);

        assertThat(inspect(pcap(from)))
                .contains("2 streams", "unwrapped: multiplexed RTP (", "rtp 127.0.0.1:5002 > 127.0.0.1:6002")
                .containsPattern("multiplexed \\d{3}, short headers \\d{3}, lost 0,")
                .contains("codec amr, payload " + payload)
                .doesNotContain("restarts", "bad payloads", "port 15998");
    }

    /** The sequence number's upper octet reads as the length of an entry that ends where the payload begins. */
    @Test
    void inspectLeavesPlainRtpAloneThatAlsoReadsAsEntries() throws IOException {
        for (int i = 0; i < 100; i++) {
            byte[] inner = new byte[RtpPacket.HEADER + 143];
            RtpPacket.writeHeader(inner, false, 96, i, 160 * i, 1);
            byte[] packet = new byte[RtpPacket.HEADER + 160];
            RtpPacket.writeHeader(packet, false, 120, 0x0700 + i, 160 * i, 0x13a45a82);
            MultiplexEntry.write(packet, RtpPacket.HEADER, 5000, 6000, RtpPacket.HEADER, inner, inner.length);
            sent.add(new Datagram(20_000L * i, FreePorts.at(1), FreePorts.at(2), packet));
        }

        assertThat(inspect(pcap(0))).contains("1 stream", "packets 100, lost 0").doesNotContain("multiplexed");
    }

    @Test
    void aCaptureOfACallHoldsItsOwnPacketsAsPlainRtp() throws IOException {
        start(Codec.AMR, PayloadFormat.STANDARD);
        CallCapture capture = rig.gateway.calls().capture(state().id(), 10);
        talk(2);

        assertThat(inspect(capture.pcap()))
                .contains("rtp 127.0.0.1:5000 > 127.0.0.1:6000", "rtp 127.0.0.1:6000 > 127.0.0.1:5000")
                .doesNotContain(":6002");
    }

    @ParameterizedTest
    @CsvSource({
        "15998, the MGW's multiplexed RTP does not reach our port 15998",
        "20000, our multiplexed RTP does not reach the MGW's port 127.0.0.1:20000"
    })
    void aFirewallBeforeEitherPortIsNamed(int port, String cause) throws IOException {
        start(Codec.AMR, PayloadFormat.STANDARD);
        talk(8);
        network.toward(port, SimulatedNetwork.Path.cut());
        talk(20);
        assertThat(state().problems()).map(Finding::reason).containsExactly("multiplex_blocked");
        assertThat(state().problems().get(0).text()).endsWith(": " + cause);

        network.toward(port, SimulatedNetwork.Path.delayed(0));
        talk(30);
        assertThat(state().problems()).isEmpty();
    }

    @Test
    void aFarEndThatHasNothingToSayIsNoFault() throws IOException {
        start(Codec.AMR, PayloadFormat.STANDARD);
        talk(3);
        calls.get(0).mgw.setSending(false);
        talk(30);

        assertThat(state().problems()).isEmpty();
    }
}
