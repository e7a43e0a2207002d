package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.testing.DataUser;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedNetwork.Path;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.IwfLeg;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** Data with RFC 2198 redundancy (TS 48.103 5.6), in a call set up over MGCP. */
class RedundancyTest {
    /** The headers of 5.6.2.2, by the number of redundant blocks: type 120, offsets of 320 and 160, and lengths of 160. */
    private static final List<String> HEADERS = List.of("78", "f80280a078", "f80500a0f80280a078");

    private static final String ENDPOINT = "ds/e1-1/s-2/su16-0";

    private final DataUser phone = new DataUser(Codec.DATA_9600, 0);
    private final DataUser modem = new DataUser(Codec.DATA_9600, 0);
    private final Ccu ccu = new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, phone);
    private final RateAdaptor adaptor = new RateAdaptor(Codec.DATA_9600, 0, Direction.DOWNLINK);
    private final List<String> blocks = new ArrayList<>();
    private Rig rig;
    private SimulatedBts bts;
    private String id;
    private int port;
    private int sequence;

    @AfterEach
    void close() {
        if (rig != null) {
            rig.close();
        }
    }

    private void setUp(int level, int bufferMillis) {
        rig = new Rig(Rig.CLEARMODE + "mgcp:\nrtp: {jitter-buffer: {data-ms: " + bufferMillis + "}}\n");
        String media =
                level == 1 ? "120" : "121 120\na=rtpmap:121 red/8000/1\na=fmtp:121 120" + "/120".repeat(level - 1);
        String reply = rig.ask(Mgcp.crcx(1, ENDPOINT, Rig.MGW, media));
        id = Mgcp.id(reply);
        port = Mgcp.port(reply);
        bts = new SimulatedBts(rig.network, 0);
        bts.timeslot.activate(ccu);
    }

    private IwfLeg interworking(int level) throws IOException {
        IwfLeg iwf = new IwfLeg(rig.network, FreePorts.at(Rig.MGW), new Redundancy(level, 121));
        iwf.add(0, Codec.DATA_9600, modem);
        iwf.session().setPeer(FreePorts.at(port));
        rig.network.every(20 * SimulatedNetwork.MILLI, iwf::tick);
        return iwf;
    }

    private static Path losing(IntPredicate which) {
        int[] count = {0};
        return () -> which.test(count[0]++) ? new long[0] : new long[] {0};
    }

    private Status.CallState call() {
        return rig.gateway.calls().status(id);
    }

    @ParameterizedTest(name = "level {0}, {1} of {2} packets lost, data-ms {3}")
    @CsvSource({"2, 1, 2, 100", "2, 1, 7, 20", "3, 2, 3, 100", "3, 2, 11, 20"})
    void fewerLossesInARowThanTheLevelCostNothing(int level, int burst, int period, int bufferMillis)
            throws IOException {
        setUp(level, bufferMillis);
        IwfLeg iwf = interworking(level);
        rig.network.run(500);
        phone.forget();
        modem.forget();
        rig.network.toward(port, losing(n -> n < 30 * period && n % period < burst));
        rig.network.toward(Rig.MGW, losing(n -> n % period < burst));

        rig.runSeconds(7);

        phone.assertUnbroken(6900);
        modem.assertUnbroken(6900);
        assertThat(iwf.refusedPackets()).isZero();
        assertThat(rig.metric("rtp_recovered_blocks_total")).isEqualTo(30L * burst);
        assertThat(rig.gateway.diagnosis().problems()).isEmpty();
    }

    @Test
    void longerBurstsAreLostAndReported() throws IOException {
        setUp(2, 100);
        interworking(2);
        rig.network.toward(port, losing(n -> n % 10 >= 8));

        rig.runSeconds(6);

        assertThat(phone.breaks()).isNotEmpty();
        assertThat(call().problems())
                .map(Finding::text)
                .singleElement()
                .asString()
                .endsWith("of the RTP from the MGW is lost, beyond what redundancy recovers");
    }

    @Test
    void aPacketThatIsOvertakenByItsCopyIsNeitherLateNorRecovered() throws IOException {
        setUp(3, 100);
        interworking(3);
        rig.network.toward(port, Path.bad(1, 0, 0.02, 60));

        rig.runSeconds(5);

        phone.assertUnbroken(4500);
        assertThat(call().counts()).doesNotContainKeys("downlink_late", "rtp_recovered", "buffer_restarted");
    }

    private List<Rtp> uplinkUntil(Runnable end, int level) {
        setUp(level, 100);
        List<byte[]> sent = rig.network.listen(Rig.MGW);
        rig.network.run(400);
        end.run();
        rig.network.run(1500);
        return sent.stream().map(Rtp::parse).toList();
    }

    private void release() {
        assertThat(rig.ask(Mgcp.dlcx(2, ENDPOINT, id))).startsWith("250");
    }

    @ParameterizedTest
    @CsvSource({"2, release", "3, release", "3, hold", "3, idle"})
    void ourStreamStartsAndStopsAsClause5623Says(int level, String end) {
        Runnable ending = switch (end) {
            case "release" -> this::release;
            case "hold" ->
                () -> rig.gateway
                        .calls()
                        .modify(id, rig.gateway.calls().info(id).spec().onHold());
            default -> () -> bts.timeslot.release(ccu);
        };
        List<Rtp> packets = uplinkUntil(ending, level);

        int count = packets.size() - (level - 1);
        assertThat(count).isGreaterThan(10);
        List<String> primaries = packets.stream()
                .map(packet -> packet.payload().substring(packet.payload().length() - 320))
                .toList();
        assertThat(primaries.subList(0, 10)).doesNotHaveDuplicates();
        for (int i = 0; i < packets.size(); i++) {
            int oldest = Math.max(0, i - level + 1);
            int newest = Math.min(i, count - 1);
            Rtp first = packets.get(0);
            assertThat(packets.get(i))
                    .isEqualTo(new Rtp(
                            false,
                            121,
                            (char) (first.sequence() + i),
                            first.timestamp() + 160 * newest,
                            first.ssrc(),
                            HEADERS.get(newest - oldest) + String.join("", primaries.subList(oldest, newest + 1))));
        }
    }

    @Test
    void wiresharkReadsOurPackets(@TempDir java.nio.file.Path folder) throws IOException {
        List<Rtp> packets = uplinkUntil(this::release, 3);
        java.nio.file.Path file = folder.resolve("red.pcap");
        try (PcapWriter writer = new PcapWriter(Files.newOutputStream(file))) {
            for (Rtp packet : packets) {
                writer.write(0, FreePorts.at(port), FreePorts.at(Rig.MGW), packet.bytes(), packet.bytes().length);
            }
        }

        String options = "-d udp.port==5002,rtp -d rtp.pt==121,rtp_rfc2198 -T fields -E separator=/s"
                + " -e rtp.p_type -e rtp.timestamp-offset -e rtp.block-length -e _ws.malformed";
        List<String> command = new ArrayList<>(List.of("tshark", "-r", file.toString()));
        command.addAll(List.of(options.split(" ")));
        assertThat(Outside.run(command.toArray(String[]::new)).lines().map(String::strip))
                .hasSameSizeAs(packets)
                .startsWith("121,120", "121,120,120 160 160")
                .endsWith("121,120,120 160 160", "121,120")
                .containsOnly("121,120", "121,120,120 160 160", "121,120,120,120 320,160 160,160");
    }

    /** Returns a whole stream as 5.6.2.3 has it, made without the gateway's writer. */
    private List<Rtp> stream(int level, int count) {
        int first = blocks.size();
        for (int i = 0; i < count; i++) {
            TrafficFrame frame = new TrafficFrame();
            byte[] octets = new byte[160];
            Arrays.fill(octets, (byte) 0xff);
            modem.speak(frame);
            adaptor.write(frame, octets, 0);
            blocks.add(HexFormat.of().formatHex(octets));
        }
        return IntStream.range(first, first + count + level - 1)
                .mapToObj(i -> {
                    int oldest = Math.max(first, i - level + 1);
                    int newest = Math.min(i, first + count - 1);
                    String payload = HEADERS.get(newest - oldest) + String.join("", blocks.subList(oldest, newest + 1));
                    return new Rtp(false, 121, 0xfffa + sequence++, 160 * (newest - 4), 7, payload);
                })
                .toList();
    }

    private void send(Rtp packet) {
        rig.network.inject(packet.bytes(), Rig.MGW, port);
    }

    /** The first packet and the closing ones are among them. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 6, 10, 11, 12, 13})
    void anyOnePacketOfAStreamMayBeLost(int lost) {
        setUp(3, 100);
        rig.network.run(200);
        List<Rtp> packets = stream(3, 12);
        for (int i = 0; i < packets.size(); i++) {
            if (i != lost) {
                send(packets.get(i));
            }
            rig.network.run(20);
        }
        rig.network.run(400);

        assertThat(phone.data()).isEqualTo(IntStream.range(0, 48).boxed().toList());
        assertThat(call().counts()).doesNotContainKeys("downlink_late", "downlink_duplicate", "buffer_restarted");
    }

    @Test
    void aStreamMayGoOnAfterItsClosingPacketsOrWithoutRedundancy() {
        setUp(3, 100);
        rig.network.run(200);
        List<Rtp> packets = new ArrayList<>(stream(3, 5));
        packets.addAll(stream(2, 5));
        stream(1, 5)
                .forEach(red -> packets.add(new Rtp(
                        false,
                        120,
                        red.sequence(),
                        red.timestamp(),
                        7,
                        red.payload().substring(2))));
        for (Rtp packet : packets) {
            send(packet);
            rig.network.run(20);
        }
        rig.network.run(400);

        assertThat(phone.data()).isEqualTo(IntStream.range(0, 60).boxed().toList());
    }

    @ParameterizedTest
    @CsvSource({
        "f8, 0, rtp_bad_redundancy",
        "f80280, 0, rtp_bad_redundancy",
        "f80280a0, 0, rtp_bad_redundancy",
        "f80280a078, 159, rtp_bad_redundancy",
        "f80283ff78, 320, rtp_bad_redundancy",
        "f80500a0f80280a178, 320, rtp_bad_redundancy",
        "f80280a078, 160, rtp_bad_payload",
        "f80280a008, 320, rtp_bad_payload"
    })
    void aBadPacketIsCountedAndMadeGoodByTheNext(String header, int octets, String reason) {
        setUp(2, 100);
        rig.network.run(200);
        List<Rtp> packets = new ArrayList<>(stream(2, 8));
        Rtp good = packets.get(4);
        packets.set(4, new Rtp(false, 121, good.sequence(), good.timestamp(), 7, header + "00".repeat(octets)));
        for (Rtp packet : packets) {
            send(packet);
            rig.network.run(20);
        }
        rig.network.run(400);

        assertThat(call().counts()).containsEntry(reason, 1L).containsEntry("rtp_recovered", 1L);
        assertThat(phone.data()).isEqualTo(IntStream.range(0, 32).boxed().toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | f80280a078 | payload_type   | payload type 121 (data of payload type 120 with redundancy 2), the SDP says 120
            2 | f80283ff78 | bad_redundancy | payloads of type 121 have no sound redundancy header
            2 | f90280a079 | payload_format | payloads are data of payload type 121 with redundancy 2, the SDP says 120
            """)
    void theDiagnosisNamesWhatComes(int level, String header, String reason, String text) {
        setUp(level, 100);
        rig.network.every(
                20 * SimulatedNetwork.MILLI, () -> send(Rtp.frame(121, sequence++, header + "ff".repeat(320))));

        rig.runSeconds(6);

        assertThat(call().problems()).singleElement().satisfies(problem -> {
            assertThat(problem.reason()).isEqualTo(reason);
            assertThat(problem.text()).endsWith(text);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            codec: fr, redundancy: 2                           | needs a data codec
            redundancy: 2                                      | needs a data codec
            codec: data9600, payload: tw-ts-007, redundancy: 2 | the standard payload
            codec: data9600, redundancy: 4                     | 1 to 3
            codec: data9600, redundancy-payload-type: 100      | needs 'redundancy'
            codec: data9600, redundancy: 2, payload-type: 121  | is not the call's 'payload-type'
            """)
    void theConfigurationRefuses(String keys, String cause) {
        assertThatThrownBy(() -> ConfigFile.parse(Rig.CLEARMODE + Rig.call(keys)))
                .hasMessageContaining(cause);
    }

    @Test
    void aFixedCallHasItsOwnPayloadTypes() {
        rig = new Rig(Rig.CLEARMODE
                + Rig.call("codec: data9600, payload-type: 97, redundancy: 2, redundancy-payload-type: 98"));
        List<byte[]> sent = rig.network.listen(Rig.MGW);
        new SimulatedBts(rig.network, 0).timeslot.activate(ccu);
        rig.network.run(200);

        assertThat(Rtp.parse(sent.get(2)).type()).isEqualTo(98);
        assertThat(Rtp.parse(sent.get(2)).payload()).startsWith("e10280a061").hasSize(2 * 325);
    }
}
