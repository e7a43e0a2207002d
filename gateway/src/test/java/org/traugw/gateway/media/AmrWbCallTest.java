package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.RecordingParty;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Samples;

/** Whole calls in AMR-WB. */
class AmrWbCallTest {
    private static final String ENDPOINT = "ds/e1-1/s-2/su16-0";
    private static final SubSlot SUB_SLOT = new SubSlot(Rate.KBIT_16, 0);
    private static final String MGCP = "mgcp: {listen: '127.0.0.1:2427'}\n";
    private static final String OFFER = "113\na=rtpmap:113 AMR-WB/16000";

    private final List<TrafficFrame> heard = new ArrayList<>();
    private TrafficFrame uplink = Frames.speech(Codec.AMR_WB, 0);
    private List<byte[]> atMgw;
    private Rig rig;
    private Ccu ccu;
    private int packets;

    @AfterEach
    void close() {
        rig.close();
    }

    private void start(String keys, int radioPhase) {
        rig = new Rig(Rig.CLEARMODE + Rig.call(keys));
        atMgw = rig.network.listen(Rig.MGW);
        ccu = new Ccu(SUB_SLOT, radioPhase, ModeSet.WIDEBAND, new RecordingParty(() -> uplink, heard));
        new SimulatedBts(rig.network, 0).timeslot.activate(ccu);
        rig.network.run(2000);
    }

    private void send(int type, String payload) {
        rig.network.inject(new Rtp(false, type, packets, 320 * packets++, 1, payload).bytes(), Rig.MGW, Rig.CALL);
        rig.network.run(20);
    }

    private int requestAtBts() {
        rig.network.run(40);
        return heard.get(heard.size() - 1).request();
    }

    private Rtp lastPacket(int back) {
        return Rtp.parse(atMgw.get(atMgw.size() - 1 - back));
    }

    @ParameterizedTest
    @CsvSource({
        "'codec: amr-wb', STANDARD",
        "'payload: standard', STANDARD",
        "'payload: octet-aligned', OCTET_ALIGNED",
        "'payload: iuup', IUUP"
    })
    void speechAndPausesComeOutWholeInEveryModeAndTheDownlinkIsAligned(String keys, PayloadFormat format)
            throws IOException {
        rig = new Rig(Rig.CLEARMODE + "speech: {amr-mode-set: [7], amr-homing-frames: true}\n" + Rig.call(keys));
        SimulatedCall call = new SimulatedCall(rig, SUB_SLOT, Samples.usual(Codec.AMR_WB), format, Rig.MGW, Rig.CALL);
        new SimulatedBts(rig.network, 0).timeslot.activate(call.ccu);
        rig.network.run(3000);
        call.speak(600);
        rig.network.run(13_000);

        call.assertIntact(450);
        assertThat(call.ccu.timing().error()).isCloseTo(0, within(1));
        assertThat(rig.metric("amr_frames_total", "uplink", "12.65")).isGreaterThan(100);
    }

    @Test
    void timestampsCountAt16KiloHertzOnlyWhileTheBtsRunsAmrWb() {
        start("payload: standard", 0);
        assertThat(lastPacket(0).type()).isEqualTo(113);
        assertThat(lastPacket(0).timestamp() - lastPacket(1).timestamp()).isEqualTo(320);

        uplink = Frames.speech(Codec.EFR, 0);
        rig.network.run(200);
        assertThat(lastPacket(0).type()).isEqualTo(110);
        assertThat(lastPacket(0).timestamp() - lastPacket(1).timestamp()).isEqualTo(160);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 160})
    void theFarEndsModeChangesKeepToThePhaseThatTheBtsHasOrdered(int radioPhase) {
        start("codec: amr-wb", radioPhase);
        assertThat(rig.events("phase_alignment")).isLessThanOrEqualTo(1);
        for (int i = 0; i < 100; i++) {
            TrafficFrame frame = Frames.speech(Codec.AMR_WB, i);
            frame.setMode(2 - i / 10 % 2);
            send(113, Frames.payload(frame));
        }
        rig.network.run(200);

        assertThat(heard.stream().filter(frame -> frame.frameClass().isSpeech()).map(Frames::number))
                .isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThat(ccu.refusedFrames()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"'0-2', 1, 1", "'0-2', 3, 2", "'0-2', 8, 2", "'0-2', 15, 2", "'0-2', 9, 0", "'[0, 1]', 2, 1"})
    void aRequestBecomesTheHighestModeOfTheSetThatIsNotAboveIt(String set, int request, int expected) {
        start("codec: amr-wb, payload: octet-aligned, amr-wb-mode-set: " + set, 0);
        send(113, "007c");
        send(113, Integer.toHexString(request) + "07c");

        assertThat(requestAtBts()).isEqualTo(expected);
    }

    @Test
    void theBtsRequestGoesToTheFarEndWithinTheSetOfTheActivation() {
        start("codec: amr-wb", 0);
        assertThat(lastPacket(0).payload()).startsWith("2");

        uplink.setMode(0);
        rig.gateway.activate(Endpoint.parse(ENDPOINT), new ChannelMode(Codec.AMR_WB, 0b10011, 0));
        rig.network.run(100);
        assertThat(lastPacket(0).payload()).startsWith("1");
        assertThat(requestAtBts()).isEqualTo(1);
    }

    @Test
    void aFrameThatNeeds32KbitsIsCountedAndNotSent() {
        start("codec: amr-wb, payload: octet-aligned", 0);
        for (int i = 0; i < 10; i++) {
            send(113, "f044" + "a8".repeat(60));
        }
        rig.network.run(200);

        assertThat(rig.metric("dropped_frames_total", "downlink", "mode_set")).isEqualTo(10);
        assertThat(heard).allMatch(frame -> frame.frameClass() == FrameClass.NO_DATA);
    }

    @Test
    void iuUpCarriesTheRequestsBothWays() {
        start("codec: amr-wb, payload: iuup", 0);
        IuUp peer = new IuUp(pdu -> send(96, HexFormat.of().formatHex(pdu)), event -> {});
        uplink.setRequest(1);
        atMgw.clear();
        peer.initialise(Codec.AMR_WB, ModeSet.WIDEBAND, Amr.UNKNOWN);
        assertThat(requestAtBts()).as("the first RFCI").isZero();

        rig.network.run(100);
        for (byte[] packet : List.copyOf(atMgw)) {
            peer.control(packet, 12, packet.length - 12);
        }
        assertThat(peer.peerRequest()).isEqualTo(1);
        peer.request(2);
        assertThat(requestAtBts()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mode-change-neighbor=1            | octet-align=0; mode-set=0,1,2; | STANDARD
            octet-align=1;mode-set=0,1,2,4,8  | octet-align=1; mode-set=0,1,2; | OCTET_ALIGNED
            mode-set=0,1                      | octet-align=0; mode-set=0,1;   | STANDARD
            """)
    void mgcpAnswersWithTheModesThatAreCarried(String offered, String answered, PayloadFormat format)
            throws IOException {
        rig = new Rig(MGCP + Rig.CLEARMODE);
        String reply = rig.ask(Mgcp.crcx(1, ENDPOINT, Rig.MGW, OFFER + "\na=fmtp:113 " + offered));
        assertThat(reply)
                .contains("a=rtpmap:113 AMR-WB/16000/1", "a=fmtp:113 " + answered + " mode-change-capability=2");

        List<TrafficFrame> sample = Samples.random(Codec.AMR_WB, Rate.KBIT_16).subList(0, 20);
        SimulatedCall call = new SimulatedCall(rig, SUB_SLOT, sample, format, Rig.MGW, Mgcp.port(reply));
        new SimulatedBts(rig.network, 0).timeslot.activate(call.ccu);
        rig.network.run(2000);
        call.speak(50);
        rig.network.run(1500);
        call.assertIntact(50);
    }

    @Test
    void mgcpRefusesByNameWhatNeeds32KbitsAndAHalfRateSubSlotAltogether() {
        rig = new Rig(MGCP + Rig.CLEARMODE);

        assertThat(rig.ask(Mgcp.crcx(1, ENDPOINT, Rig.MGW, OFFER + "\na=fmtp:113 mode-set=8")))
                .startsWith("534 1 AMR-WB at 23.85 kbit/s needs a sub-slot of 32 kbit/s");
        assertThat(rig.ask(Mgcp.crcx(2, "ds/e1-1/s-2/su8-1", Rig.MGW, OFFER))).startsWith("534");
    }
}
