package org.traugw.gateway.media.osmux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.media.osmux.OsmuxRig.BESIDE;
import static org.traugw.gateway.media.osmux.OsmuxRig.ELSEWHERE;
import static org.traugw.gateway.media.osmux.OsmuxRig.FIRST;
import static org.traugw.gateway.media.osmux.OsmuxRig.PEER;
import static org.traugw.gateway.media.osmux.OsmuxRig.PORT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.media.osmux.OsmuxRig.Talk;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Samples;

/** Whole calls over Osmux, between simulated mobiles and a simulated MGW. */
class OsmuxCallTest {
    private static final List<TrafficFrame> WITH_PAUSES = Samples.usual(Codec.AMR);
    private static final List<TrafficFrame> UNBROKEN = Samples.usualRandom(Codec.AMR, Rate.KBIT_16);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void speechWithPausesAndModeChangesPassesBothWaysAndRaisesNoFinding(int factor) throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(factor)) {
            List<Talk> talks = List.of(
                    osmux.new Talk(FIRST, WITH_PAUSES),
                    osmux.new Talk(BESIDE, WITH_PAUSES),
                    osmux.new Talk(ELSEWHERE, WITH_PAUSES));
            Talk overRtp = osmux.new Talk("ds/e1-2/s-2/su16-4", WITH_PAUSES, false);
            osmux.runSeconds(1);
            talks.forEach(talk -> talk.speak(1200));
            overRtp.speak(1200);
            osmux.runSeconds(4);
            talks.forEach(Talk::takeConcealed);
            overRtp.takeConcealed();
            for (int second = 0; second < 19; second++) {
                osmux.runSeconds(1);
                assertThat(osmux.rig.gateway.diagnosis().problems()).isEmpty();
                assertThat(talks.get(0).state().quality().bufferMs()).isLessThanOrEqualTo(20 * (factor + 5));
            }
            assertThat(talks)
                    .as("frames concealed once the buffer has learnt the batches, beside the same speech over RTP")
                    .map(Talk::takeConcealed)
                    .containsOnly(overRtp.takeConcealed());
            osmux.runSeconds(2);

            talks.forEach(talk -> talk.assertIntact(800));
            assertThat(talks.get(0).state().quality().packetsLost()).isZero();
            assertThat(osmux.rig.metric("osmux_dropped_entries_total")).isZero();
            assertThat(osmux.rig.metric("osmux_forwarded_entries_total")).isZero();
        }
    }

    @Test
    void aLostDatagramCostsItsFramesAloneAndIsCounted() throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            Talk talk = osmux.new Talk(FIRST, UNBROKEN);
            osmux.runSeconds(1);
            talk.speak(300);
            osmux.runSeconds(3);
            osmux.network.toward(PORT, SimulatedNetwork.Path.cut());
            osmux.network.run(80);
            osmux.network.toward(PORT, SimulatedNetwork.Path.delayed(0));
            osmux.runSeconds(4);

            assertThat(talk.downlink.intact()).isEqualTo(296);
            assertThat(talk.state().quality().packetsLost()).isEqualTo(4);
        }
    }

    @Test
    void jitterCostsNoFrameAndIsNoLoss() throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            Talk talk = osmux.new Talk(FIRST, WITH_PAUSES);
            osmux.network.toward(PORT, SimulatedNetwork.Path.bad(1, 0, 0, 40));
            osmux.runSeconds(1);
            talk.speak(1200);
            osmux.runSeconds(26);

            talk.assertIntact(800);
            assertThat(talk.state().quality().packetsLost()).isZero();
        }
    }

    @Test
    void aCallKeepsItsPortWhenAHandoverTakesItToAnotherLoop() throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            Talk talk = osmux.new Talk(FIRST, UNBROKEN);
            osmux.runSeconds(1);
            talk.handOver(ELSEWHERE);
            osmux.rig.gateway.calls().move(talk.id, Endpoint.parse(ELSEWHERE));
            osmux.runSeconds(1);
            talk.speak(100);
            osmux.runSeconds(3);

            // The MGW takes only what comes from the port that it was told.
            talk.assertIntact(100);
            assertThat(talk.state().listen()).endsWith(":" + PORT);
            assertThat(osmux.rig.metric("osmux_forwarded_entries_total")).isPositive();
        }
    }

    @Test
    void callsGoOnFromTheJournalOnTheirPortsAndCircuits(@TempDir Path state) throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            osmux.rig.resume(state);
            List<Talk> talks = List.of(osmux.new Talk(FIRST, UNBROKEN), osmux.new Talk(ELSEWHERE, UNBROKEN));
            talks.forEach(talk -> talk.speak(50));
            osmux.runSeconds(2);
            Map<String, CallInfo> before = osmux.rig.gateway.calls().controlled();
            assertThat(Files.readAllLines(state.resolve("calls.journal")))
                    .as("release 0.1.0 must see their ends, as it would send RTP")
                    .filteredOn(line -> line.contains("osmux"))
                    .isNotEmpty()
                    .allMatch(line -> line.contains("\"moved\":{\"call\""));

            osmux.restart(state);
            osmux.runSeconds(1);
            List<Long> heard = talks.stream()
                    .map(talk -> talk.uplink.intact() + talk.downlink.intact())
                    .toList();
            talks.forEach(talk -> talk.speak(100));
            osmux.runSeconds(3);

            assertThat(osmux.rig.gateway.calls().controlled()).isEqualTo(before);
            for (int i = 0; i < talks.size(); i++) {
                assertThat(talks.get(i).uplink.intact() + talks.get(i).downlink.intact())
                        .isEqualTo(heard.get(i) + 200);
            }
        }
    }

    @Test
    void aCaptureHasTheCallsOwnChunksAndWiresharkReadsThem(@TempDir Path folder) throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            List<TrafficFrame> steady = UNBROKEN.subList(0, 10);
            List<Talk> talks = List.of(osmux.new Talk(FIRST, steady), osmux.new Talk(BESIDE, steady));
            talks.forEach(talk -> talk.speak(200));
            osmux.runSeconds(1);
            CallCapture capture = osmux.rig.gateway.calls().capture(talks.get(1).id, 1);
            osmux.runSeconds(2);
            Path file = Files.write(folder.resolve("call.pcap"), capture.pcap());

            String fields = "udp.srcport osmux.ft osmux.ctr osmux.amr_q osmux.circuit_id osmux.amr_ft _ws.malformed";
            String command =
                    "-d udp.port==1984,osmux -Y osmux -T fields -E separator=, -e " + fields.replace(" ", " -e ");
            String[] arguments = ("tshark\n-r\n" + file + "\n" + command.replace(' ', '\n')).split("\n", -1);
            assertThat(Outside.run(arguments).lines())
                    .hasSizeBetween(24, 26)
                    .containsOnly("1984,1,0x03,1,0x01,0x00,", "2984,1,0x03,1,0x01,0x00,");
        }
    }

    @Test
    void theDiagnosisNamesTheCircuitThatIsSilentOrUnknown() {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            osmux.create(FIRST, "sendrecv", 7);
            osmux.create(BESIDE, "sendrecv", 7);
            osmux.create(ELSEWHERE, "sendrecv", "*");
            for (String name : List.of(FIRST, BESIDE, ELSEWHERE)) {
                osmux.new Mobile(name, UNBROKEN).uplink.play(1000);
            }
            osmux.runSeconds(6);

            assertThat(osmux.rig.gateway.diagnosis().problems())
                    .map(Status.Problem::text)
                    .anyMatch(text -> text.endsWith("no Osmux comes from the MGW at 127.0.0.1:2984 for circuit 7"))
                    .anyMatch(text -> text.endsWith("for circuit 0; it may be sending with its own id, 7"))
                    .anyMatch(
                            text -> text.endsWith("no MDCX has named the Osmux circuit of the MGW at 127.0.0.1:2984"));
        }
    }

    @Test
    void theDiagnosisNamesAWrongSource() throws IOException {
        try (OsmuxRig osmux = new OsmuxRig(4)) {
            Talk talk = osmux.new Talk(FIRST, UNBROKEN);
            osmux.ask("MDCX", FIRST, "I: " + talk.id + "\nX-Osmux: 0\n" + Mgcp.sdp(PEER + 2, Mgcp.AMR));
            talk.speak(1000);
            osmux.runSeconds(6);

            assertThat(talk.downlink.intact()).isZero();
            assertThat(talk.state().problems()).singleElement().satisfies(finding -> {
                assertThat(finding.reason()).isEqualTo("wrong_source");
                assertThat(finding.text()).contains("Osmux comes from 127.0.0.1:2984");
            });
        }
    }
}
