package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.RecordingParty;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.sim.Ccu;

/** AMR's rate and phase in whole calls, against a BTS that has its own mode set and orders the phase that its radio needs. */
class AmrCallTest {
    private static final ModeSet USUAL = ModeSet.of(0, 2, 4, 7);

    private final List<TrafficFrame> heard = new ArrayList<>();
    private List<byte[]> atMgw;
    private TrafficFrame uplink = Frames.amr(FrameClass.NO_DATA, 2, 2);
    private Rig rig;
    private Ccu ccu;
    private int packets;

    @AfterEach
    void theBtsHasRefusedNothing() {
        assertThat(ccu.refusedFrames()).isZero();
        rig.close();
    }

    private void start(String subSlot, ModeSet modes, int radioPhase, String keys) {
        rig = new Rig(Rig.CLEARMODE + Rig.call(keys).replace("su16-0", subSlot));
        atMgw = rig.network.listen(Rig.MGW);
        ccu = new Ccu(Endpoint.parseSubSlot(subSlot), radioPhase, modes, new RecordingParty(() -> uplink, heard));
        new SimulatedBts(rig.network, 0).timeslot.activate(ccu);
        rig.network.run(2000);
    }

    private void send(int type, String payload) {
        rig.network.inject(Rtp.frame(type, packets++, payload).bytes(), Rig.MGW, Rig.CALL);
        rig.network.run(20);
    }

    /** Returns the request in the second frame from now, since the first is already on the line. */
    private int nextRequest() {
        rig.network.run(20);
        return heard.get(heard.size() - 1).request();
    }

    /** Returns a peer of Iu UP that has initialised the gateway. */
    private IuUp iuUpPeer(ModeSet modes, int firstMode) {
        IuUp peer = new IuUp(pdu -> send(96, HexFormat.of().formatHex(pdu)), event -> {});
        atMgw.clear();
        peer.initialise(Codec.AMR, modes, firstMode);
        byte[] answer = Rtp.parse(atMgw.get(0)).octets();
        peer.control(answer, 0, answer.length);
        assertThat(peer.isInitialised()).isTrue();
        return peer;
    }

    @Test
    void anEncoderWithoutASetUsesOnlyModesThatTheBtsHas() {
        Sound.require();
        start("su16-0", USUAL, 0, "payload: pcma");
        byte[] noise = new byte[160];
        SplittableRandom random = new SplittableRandom(1);
        heard.clear();
        for (int request : new int[] {2, 4, 7, 4, 2, 0}) {
            uplink.setRequest(request);
            for (int i = 0; i < 10; i++) {
                random.nextBytes(noise);
                send(8, HexFormat.of().formatHex(noise));
            }
        }

        assertThat(heard.stream().map(frame -> "" + frame.mode()).collect(Collectors.joining()))
                .matches("2+4+7+4+2+0+");
        assertThat(heard.subList(5, heard.size()))
                .allMatch(frame -> frame.frameClass().isSpeech());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 160})
    void theFarEndsModeChangesNeedNoPhaseAlignmentAndLoseNoFrame(int radioPhase) {
        start("su16-0", USUAL, radioPhase, "codec: amr");
        long orders = rig.events("phase_alignment");
        heard.clear();
        for (int i = 0; i < 540; i++) {
            TrafficFrame frame = Frames.speech(Codec.AMR, i);
            frame.setMode(i / 60 % 2 == 0 ? 2 : 4);
            send(112, Frames.payload(frame));
        }
        rig.network.run(200);

        assertThat(rig.events("phase_alignment")).isEqualTo(orders);
        assertThat(heard.stream().filter(frame -> frame.frameClass().isSpeech()).map(Frames::number))
                .isEqualTo(IntStream.range(0, 540).boxed().toList());
        assertThat(heard.stream()
                        .map(frame -> frame.frameClass().isSpeech() ? "S" : ".")
                        .collect(Collectors.joining()))
                .matches("\\.*S+\\.?S+\\.*");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            su8-0;  codec: amr;                             7; 4
            su16-0; codec: amr, amr-mode-set: [0, 2, 4];    7; 4
            su16-0; codec: amr, amr-mode-set: [0, 2, 4];    1; 0
            su16-0; codec: amr, amr-mode-set: [2, 4];       1; 2
            """)
    void aRequestOutsideTheSetBecomesTheHighestModeNotAboveIt(String subSlot, String keys, int request, int sent) {
        start(subSlot, ModeSet.of(0, 2, 4), 0, keys + ", payload: octet-aligned");
        send(112, (sent == 4 ? "0" : "4") + "07c");
        assertThat(nextRequest()).isNotEqualTo(sent);

        send(112, request + "07c");

        assertThat(nextRequest()).isEqualTo(sent);
    }

    @Test
    void anOvertakenPacketDoesNotBringBackItsRequest() {
        start("su16-0", USUAL, 0, "codec: amr, payload: octet-aligned");
        packets = 1;
        send(112, "207c");
        packets = 0;
        send(112, "707c");
        rig.network.run(200);

        assertThat(nextRequest()).isEqualTo(2);
    }

    @Test
    void anIuUpLimitReachesTheBtsWhileThePeerIsSilentAndIsLiftedWithinTheSet() {
        start("su16-0", ModeSet.of(0, 2, 4), 0, "codec: amr, payload: iuup, amr-mode-set: [0, 2, 4]");
        IuUp peer = iuUpPeer(USUAL, 7);
        assertThat(nextRequest()).isEqualTo(4);
        peer.request(0);
        assertThat(nextRequest()).isZero();
        peer.request(7);
        assertThat(nextRequest()).isEqualTo(4);
    }

    @Test
    void aModeWithoutAnRfciIsNotRequested() {
        start("su16-0", USUAL, 0, "codec: amr, payload: iuup");
        iuUpPeer(ModeSet.of(0, 2), 2);
        assertThat(nextRequest()).isEqualTo(2);
    }

    @Test
    void thePeersFirstRfciIsTheLimitUntilItsFirstRateControl() {
        start("su16-0", USUAL, 0, "codec: amr, payload: iuup");
        IuUp peer = iuUpPeer(USUAL, 4);
        assertThat(nextRequest()).isEqualTo(4);
        peer.request(7);
        assertThat(nextRequest()).isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void theModeThatTheBtsOpensWithIsKeptAndListedFirstInIuUp(int mode) {
        uplink = Frames.amr(FrameClass.NO_DATA, mode, mode);
        start("su16-0", USUAL, 0, "codec: amr, payload: iuup, amr-mode-set: [0, 2, 4, 7]");
        assertThat(heard).isNotEmpty().allMatch(frame -> frame.mode() == mode);

        rig.network.run(4000);
        IuUp peer = new IuUp(pdu -> {}, event -> {});
        byte[] offer = Rtp.parse(atMgw.get(atMgw.size() - 1)).octets();
        peer.control(offer, 0, offer.length);
        assertThat(peer.peerRequest()).isEqualTo(mode);
    }
}
