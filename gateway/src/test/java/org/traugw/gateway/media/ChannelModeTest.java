package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.runtime.diagnosis.Finding;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.RecordingParty;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.sim.Ccu;

/** What calls make of the codec and the modes that RSL tells, against a BTS that refuses any mode it was not given. */
class ChannelModeTest {
    private static final Endpoint FULL = Endpoint.parse("ds/e1-1/s-2/su16-0");
    private static final Endpoint OTHER = Endpoint.parse("ds/e1-1/s-2/su16-2");
    private static final Endpoint HALF = Endpoint.parse("ds/e1-1/s-2/su8-4");
    private static final ModeSet USUAL = ModeSet.of(0, 2, 4, 7);
    private static final String TRX = ", trx: [{tei: 1, timeslot: 2}]";
    private static final String SITE = Rig.CLEARMODE.replace("[2]", "[2]" + TRX);
    private static final String ALIGNED = "codec: amr, payload: octet-aligned";

    private final List<TrafficFrame> heard = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private TrafficFrame uplink = Frames.amr(FrameClass.SPEECH_GOOD, 2, 2);
    private Rig rig;
    private SimulatedBts bts;
    private Ccu ccu;
    private List<byte[]> atMgw;
    private int port = Rig.CALL;
    private int packets;
    private int farMode;
    private String id;

    @AfterEach
    void close() {
        rig.close();
    }

    private void start(String yaml) {
        rig = new Rig(yaml);
        atMgw = rig.network.listen(Rig.MGW);
        bts = new SimulatedBts(rig.network, 0);
    }

    private void tell(Endpoint endpoint, Codec codec, ModeSet modes, int startMode) {
        rig.gateway.activate(endpoint, new ChannelMode(codec, modes.mask(), startMode));
    }

    /** Gives the gateway and the BTS the same mode, in place of any that they had. The phone speaks in the highest. */
    private void activate(Endpoint endpoint, Codec codec, ModeSet modes) {
        int highest = modes.atMost(Amr.HIGHEST_MODE);
        tell(endpoint, codec, modes, highest);
        uplink = codec == Codec.AMR ? Frames.amr(FrameClass.SPEECH_GOOD, highest, highest) : Frames.speech(codec, 1);
        if (ccu != null) {
            bts.timeslot.release(ccu);
        }
        ccu = new Ccu(endpoint.subSlot(), 0, modes, new RecordingParty(() -> uplink, heard));
        bts.timeslot.activate(ccu);
    }

    /** Sets up a call over MGCP, on a full-rate channel. The media are those of {@link Mgcp#sdp}. */
    private void startCall(Codec codec, ModeSet modes, String media) {
        start(SITE + "mgcp:");
        activate(FULL, codec, modes);
        String reply = rig.ask(Mgcp.crcx(1, FULL, Rig.MGW, media));
        id = Mgcp.id(reply);
        port = Mgcp.port(reply);
    }

    private void move(Endpoint to, Codec codec, ModeSet modes) {
        activate(to, codec, modes);
        rig.network.run(100);
        rig.gateway.calls().move(id, to);
    }

    /** Has the far end talk for a second to let things settle, and for another that is observed. */
    private void talk(int type, IntFunction<String> payloads) {
        for (int i = 0; i < 100; i++) {
            if (i == 50) {
                heard.clear();
                atMgw.clear();
            }
            send(type, payloads.apply(i));
        }
    }

    private void send(int type, String payload) {
        rig.network.inject(Rtp.frame(type, packets++, payload).bytes(), Rig.MGW, port);
        rig.network.run(20);
    }

    private void talkInG711() {
        talk(8, number -> {
            byte[] noise = new byte[160];
            random.nextBytes(noise);
            return HexFormat.of().formatHex(noise);
        });
    }

    /** Returns what the BTS is asked for when the far end, in octet-aligned AMR, requests a mode. */
    private int requestAtBts(int request) {
        talk(112, number -> request + "07c");
        return heard.get(heard.size() - 1).request();
    }

    private void assertSpeechBothWays(Codec codec) {
        assertThat(atMgw).hasSizeBetween(49, 51);
        assertThat(heard)
                .hasSizeBetween(49, 51)
                .allMatch(frame -> frame.codec() == codec && frame.frameClass() == FrameClass.SPEECH_GOOD);
    }

    @Test
    void speechInAModeThatTheChannelLacksNeverReachesTheBts() {
        start(SITE + Rig.call("codec: amr"));
        activate(FULL, Codec.AMR, USUAL);

        talk(112, number -> Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, 5, 7)));
        assertThat(heard).isNotEmpty().noneMatch(frame -> frame.frameClass().isSpeech());
        assertThat(rig.metric("dropped_frames_total", "downlink", "mode_set")).isGreaterThan(50);

        talk(112, number -> Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, 4, 7)));
        assertSpeechBothWays(Codec.AMR);
        assertThat(ccu.refusedFrames()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            '';                           6; 4
            '';                           7; 7
            ', amr-mode-set: [0, 2, 5]';  7; 2
            ', amr-max-mode: 3';          7; 2
            """)
    void aRequestKeepsToTheChannelsModesAndToWhatIsConfigured(String keys, int request, int sent) {
        start(SITE + Rig.call(ALIGNED + keys));
        activate(FULL, Codec.AMR, USUAL);

        assertThat(requestAtBts(request)).isEqualTo(sent);
    }

    @Test
    void aModeModifyNarrowsAndWidensTheSetAndTheReleaseForgetsIt() {
        start(SITE + Rig.call(ALIGNED));
        activate(FULL, Codec.AMR, ModeSet.ALL);
        tell(FULL, Codec.AMR, ModeSet.of(0, 2), 0);
        assertThat(requestAtBts(6)).isEqualTo(2);

        tell(FULL, Codec.AMR, USUAL, 0);
        assertThat(requestAtBts(6)).isEqualTo(4);

        rig.gateway.deactivate(FULL);
        assertThat(requestAtBts(6)).isEqualTo(6);
    }

    @Test
    void aChannelOnTheSameBitsEndsTheModeAndOneThatNoTunnelEndsIsIgnored() {
        start(SITE);
        tell(FULL, Codec.EFR, ModeSet.ALL, Amr.UNKNOWN);
        tell(Endpoint.parse("ds/e1-1/s-2/su8-2"), Codec.HR, ModeSet.ALL, Amr.UNKNOWN);
        tell(Endpoint.parse("ds/e1-1/s-3/su16-0"), Codec.FR, ModeSet.ALL, Amr.UNKNOWN);
        assertThat(rig.gateway.activatedCodec(FULL)).isEqualTo(Codec.EFR);

        tell(Endpoint.parse("ds/e1-1/s-2/su8-1"), Codec.HR, ModeSet.ALL, Amr.UNKNOWN);

        assertThat(rig.gateway.activatedCodec(FULL)).isNull();
    }

    @Test
    void aReloadKeepsTheModesUnlessItTakesTheTrxAway() throws IOException {
        String yaml = SITE + Rig.call(ALIGNED);
        start(yaml);
        activate(FULL, Codec.AMR, ModeSet.ALL);
        tell(FULL, Codec.AMR, USUAL, 0);

        rig.gateway.apply(ConfigFile.parse(yaml.replace(TRX, TRX + ", dscp: 10") + "speech: {idle-frames: true}"));
        assertThat(requestAtBts(6)).isEqualTo(4);

        rig.gateway.apply(ConfigFile.parse(yaml.replace(TRX, "")));
        assertThat(requestAtBts(6)).isEqualTo(6);
    }

    @Test
    void theModesSurviveATakeover() throws Exception {
        start(SITE + Rig.call(ALIGNED));
        activate(FULL, Codec.AMR, USUAL);
        rig.network.run(1000);
        Future<LineSnapshot> snapshot = rig.gateway.snapshots().get(0).get();
        rig.network.run(20);
        rig.close();

        rig = new Rig(SITE + Rig.call(ALIGNED), rig.network);
        rig.gateway.resume(List.of(snapshot.get()), snapshot.get().millis() + 20);

        assertThat(requestAtBts(6)).isEqualTo(4);
        assertThat(rig.gateway.activatedCodec(FULL)).isEqualTo(Codec.AMR);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            EFR;       '';                   GSM-EFR
            FR;        '';                   GSM
            DATA_9600; '';                   CLEARMODE
            EFR;       L: a:AMR;             AMR
            EFR;       'L: a:AMR;GSM-EFR';   GSM-EFR
            EFR;       'L: a:GSM;AMR';       GSM
            """)
    void mgcpPrefersTheChannelsCodecAmongThoseThatItMayChoose(Codec activated, String line, String answered) {
        start(SITE + "mgcp:");
        tell(FULL, activated, ModeSet.ALL, Amr.UNKNOWN);

        String reply = rig.ask("CRCX 1 " + FULL + "@mgw MGCP 1.0\nC: 1a\nM: recvonly\n" + line + "\n");

        assertThat(reply).startsWith("200").contains(" " + answered + "/8000");
    }

    @Test
    void g711IsPreferredToACodecThatTheChannelLacksAndRefusedForHr() {
        Sound.require();
        start(SITE + "mgcp:");
        tell(FULL, Codec.EFR, ModeSet.ALL, Amr.UNKNOWN);
        tell(HALF, Codec.HR, ModeSet.ALL, Amr.UNKNOWN);

        assertThat(rig.ask(Mgcp.crcx(1, FULL, Rig.MGW, "3 8"))).contains("RTP/AVP 8\r\n");
        assertThat(rig.ask(Mgcp.crcx(2, HALF, Rig.MGW, "8"))).startsWith("534");
    }

    @ParameterizedTest
    @CsvSource({"'', FR, AMR", "'', AMR, EFR", "'', EFR, FR", "'codec: fr, ', FR, AMR", "'codec: amr, ', AMR, FR"})
    void g711FollowsAChangeOfCodecInOneStream(String keys, Codec before, Codec after) {
        Sound.require();
        start(SITE + Rig.call(keys + "payload: pcma"));
        activate(FULL, before, USUAL);
        talkInG711();
        assertSpeechBothWays(before);
        Rtp last = Rtp.parse(atMgw.get(atMgw.size() - 1));

        activate(FULL, after, USUAL);
        talkInG711();

        assertSpeechBothWays(after);
        Rtp next = Rtp.parse(atMgw.get(atMgw.size() - 1));
        assertThat(next.ssrc()).isEqualTo(last.ssrc());
        assertThat(next.type()).isEqualTo(8);
        assertThat((int) (short) (next.sequence() - last.sequence())).isBetween(95, 101);
        assertThat(next.timestamp() - last.timestamp()).isBetween(99 * 160, 101 * 160);
    }

    @Test
    void g711KeepsToItsNamedCodecWhereTheBscHasOrderedNoOther() {
        Sound.require();
        start(SITE + Rig.call("codec: fr, payload: pcma"));
        activate(FULL, Codec.EFR, USUAL);
        rig.gateway.deactivate(FULL);

        talkInG711();

        assertThat(atMgw).isEmpty();
    }

    @Test
    void theEncoderStepsThroughModesThatTheBtsHasYetToName() {
        Sound.require();
        start(SITE + Rig.call("payload: pcma"));
        activate(FULL, Codec.AMR, USUAL);
        talkInG711();
        heard.clear();

        uplink.setRequest(0);
        IntStream.range(0, 20).forEach(i -> send(8, "2aaa".repeat(80)));

        assertThat(heard.stream().map(TrafficFrame::mode).distinct()).containsExactly(7, 4, 2, 0);
    }

    /** Talks in the mode that the gateway last requested, and asks for the highest. */
    private void talkInAmr() {
        talk(112, number -> {
            if (!atMgw.isEmpty()) {
                int request = (Rtp.parse(atMgw.get(atMgw.size() - 1)).octets()[0] >> 4) & 15;
                farMode = Amr.isMode(request) ? request : farMode;
            }
            return Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, farMode, Amr.HIGHEST_MODE));
        });
    }

    private void assertAmrIn(int mode) {
        assertSpeechBothWays(Codec.AMR);
        assertThat(heard).allMatch(frame -> frame.mode() == mode && frame.request() == mode);
        assertThat(ccu.refusedFrames()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallTakesTheModesOfEachChannelThatItMovesToAtEitherRate(boolean g711) {
        if (g711) {
            Sound.require();
        }
        Runnable talk = g711 ? this::talkInG711 : this::talkInAmr;
        startCall(Codec.AMR, USUAL, g711 ? "8" : Mgcp.AMR);
        talk.run();
        assertAmrIn(7);

        move(HALF, Codec.AMR, ModeSet.of(1, 3));
        talk.run();
        assertAmrIn(3);

        move(OTHER, Codec.AMR, ModeSet.of(2, 6));
        talk.run();
        assertAmrIn(6);
    }

    @Test
    void g711FollowsAMoveToAnotherCodec() {
        Sound.require();
        startCall(Codec.EFR, USUAL, "8");
        talkInG711();

        move(HALF, Codec.AMR, ModeSet.of(0, 4));
        talkInG711();

        assertAmrIn(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            3; the SDP says FR
            8; which cannot be carried as pcma
            """)
    void aCallThatCannotFollowAMoveToAnotherCodecSaysWhy(String media, String why) {
        if (media.equals("8")) {
            Sound.require();
        }
        startCall(Codec.FR, USUAL, media);
        rig.network.run(1000);

        move(HALF, Codec.HR, USUAL);
        for (int second = 0; second < 5; second++) {
            rig.network.run(1000);
            rig.keepHouse();
        }

        assertThat(rig.gateway.calls().status(id).problems())
                .map(Finding::text)
                .containsExactly("neither side hears anything: the BSC has set the channel to HR, " + why);
    }

    /** Answers the gateway's procedures for two seconds, and returns how often it was initialised. */
    private int answerIuUp(IuUp peer) {
        long before = rig.events("iuup_initialised");
        for (int i = 0; i < 100; i++) {
            List<byte[]> received = List.copyOf(atMgw);
            atMgw.clear();
            for (byte[] packet : received) {
                byte[] pdu = Rtp.parse(packet).octets();
                peer.control(pdu, 0, pdu.length);
            }
            rig.network.run(20);
        }
        return (int) (rig.events("iuup_initialised") - before);
    }

    @Test
    void iuUpListsTheChannelsModesAndIsInitialisedAnewOnlyForAModeWithoutAnRfci() {
        start(SITE + Rig.call("codec: amr, payload: iuup"));
        IuUp peer = new IuUp(pdu -> send(96, HexFormat.of().formatHex(pdu)), event -> {});
        activate(FULL, Codec.AMR, ModeSet.of(0, 2, 4));
        assertThat(answerIuUp(peer)).isOne();
        assertThat(IntStream.range(0, Amr.MODES).filter(mode -> peer.carries(ModeSet.of(mode))))
                .containsExactly(0, 2, 4);

        activate(FULL, Codec.AMR, ModeSet.of(0, 2));
        assertThat(answerIuUp(peer)).isZero();
        assertThat(peer.peerRequest()).isEqualTo(2);

        activate(FULL, Codec.AMR, USUAL);
        assertThat(answerIuUp(peer)).isOne();
        assertThat(peer.carries(USUAL)).isTrue();
        assertThat(peer.peerRequest()).isEqualTo(7);
    }

    @Test
    void iuUpIsInitialisedWithTheStartModeBeforeTheBtsSendsAFrame() {
        start(SITE + Rig.call("payload: iuup"));
        IuUp peer = new IuUp(pdu -> send(96, HexFormat.of().formatHex(pdu)), event -> {});
        tell(FULL, Codec.AMR, USUAL, 4);

        assertThat(answerIuUp(peer)).isOne();

        assertThat(peer.peerRequest()).isEqualTo(4);
    }
}
