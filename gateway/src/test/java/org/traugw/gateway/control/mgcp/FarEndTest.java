package org.traugw.gateway.control.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.Mgcp.sdp;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.gateway.control.api.Api;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** What flows to and from the far end as its description comes, changes and goes, and after a restart. */
class FarEndTest {
    private static final String EP = "ds/e1-1/s-2/su16-0@mgw MGCP 1.0\n";
    private static final String AMR_96 = "96\na=rtpmap:96 AMR/8000";
    private static final String IUUP_96 = "96\na=rtpmap:96 VND.3GPP.IUFP/16000";
    private static final String INITIALISATION = "e000df99160051673c01270000820000001710000100";
    private static final String ACKNOWLEDGEMENT = "e400....";

    @TempDir
    Path folder;

    private Rig rig;
    private ScriptedBts bts;
    private List<byte[]> mgw;
    private String created;
    private int transactions;
    private int packets;

    @BeforeEach
    void start() throws IOException {
        rig = new Rig(Rig.CLEARMODE + "mgcp:\n");
        rig.resume(folder);
        bts = new ScriptedBts(rig.network);
        mgw = rig.network.listen(Rig.MGW);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private void restartIf(boolean restart) throws IOException {
        if (restart) {
            close();
            start();
        }
    }

    private void create(String rest) {
        created = rig.ask("CRCX 1 " + EP + "C: 1a\nM: sendrecv\n" + rest);
    }

    private String ask(String verb, String rest) {
        String reply = rig.ask(verb + " " + ++transactions + " " + EP + "I: " + Mgcp.id(created) + "\n" + rest);
        assertThat(reply).startsWith("200 ");
        return reply;
    }

    private void hold(String media) {
        ask("MDCX", sdp(Rig.MGW, media).replace("c=IN IP4 127.0.0.1", "c=IN IP4 0.0.0.0"));
    }

    private void inject(int type, String payload, int from) {
        rig.network.inject(Rtp.frame(type, packets++, payload).bytes(), from, Mgcp.port(created));
        rig.network.run(0);
    }

    /** Speaks 100 frames each way, and returns how many reach the BTS. */
    private long talk(int type, int from) {
        int before = bts.downlink().size();
        for (int i = 0; i < 100; i++) {
            inject(type, Frames.payload(Frames.speech(Codec.AMR, i)), from);
            bts.send(1, Frames.speech(Codec.AMR, i));
        }
        bts.send(20, Frames.speech(Codec.AMR, 0));
        packets += 20;
        return bts.downlink().stream()
                .skip(before)
                .filter(frame -> frame.traffic().frameClass().isSpeech())
                .count();
    }

    private static List<String> payloads(List<byte[]> packets) {
        return packets.stream().map(packet -> Rtp.parse(packet).payload()).toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachDirectionHasItsOwnPayloadType(boolean restart) throws IOException {
        create("L: p:20, a:AMR\n");
        String modified = ask("MDCX", sdp(Rig.MGW, AMR_96 + "\na=fmtp:96 mode-change-capability=2"));
        restartIf(restart);

        assertThat(modified).contains("RTP/AVP 112\r\na=rtpmap:112 AMR");
        assertThat(talk(112, Rig.MGW)).isEqualTo(100);
        assertThat(talk(96, Rig.MGW)).as("a peer that sends its own number").isEqualTo(100);
        assertThat(talk(97, Rig.MGW)).isZero();
        assertThat(mgw).hasSize(360).allMatch(packet -> Rtp.parse(packet).type() == 96);
        assertThat(ask("AUCX", "F: LC, RC\n"))
                .containsSubsequence("RTP/AVP 112\r\n", "mode-change-period=2", "audio 5002 RTP/AVP 96\r\n");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void soDoTelephoneEvents(boolean restart) throws IOException {
        create(sdp(Rig.MGW, "8 101\na=rtpmap:101 telephone-event/8000"));
        ask("MDCX", sdp(Rig.MGW, "8 99\na=rtpmap:99 telephone-event/8000"));
        restartIf(restart);
        bts.send(5, Frames.speech(Codec.FR, 0));

        // Only the reader of events finds fault with a payload of two octets.
        for (int type : new int[] {101, 99, 100}) {
            inject(type, "080a", Rig.MGW);
        }

        assertThat(rig.metric("dropped_packets_total", "bad_payload")).isEqualTo(2);
        assertThat(rig.metric("dropped_packets_total", "payload_type")).isOne();
        assertThat(ask("AUCX", "F: LC, RC\n")).containsSubsequence("RTP/AVP 8 101\r\n", "RTP/AVP 8 99\r\n");
    }

    @Test
    void soDoesIuUp() {
        create("L: a:VND.3GPP.IUFP\n");
        assertThat(ask("MDCX", sdp(Rig.MGW, IUUP_96.replace("96", "99")))).contains("RTP/AVP 96\r\n");

        inject(96, INITIALISATION, Rig.MGW);
        bts.send(5, Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));

        assertThat(payloads(mgw)).first().asString().matches(ACKNOWLEDGEMENT);
        assertThat(mgw)
                .hasSizeGreaterThan(5)
                .allMatch(packet -> Rtp.parse(packet).type() == 99);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onHoldOnlyTheLastPeerIsHeardAndNothingIsSent(boolean restart) throws IOException {
        create(sdp(Rig.MGW, AMR_96));
        hold(AMR_96);
        hold(AMR_96);
        ask("MDCX", "M: sendrecv\n");
        restartIf(restart);
        List<byte[]> reports = rig.network.listen(Rig.MGW + 1);

        assertThat(talk(96, Rig.MGW)).isEqualTo(100);
        assertThat(talk(96, Rig.MGW + 2)).isZero();
        rig.network.run(8000);
        assertThat(mgw).isEmpty();
        assertThat(reports).isEmpty();

        ask("MDCX", sdp(Rig.MGW, AMR_96));
        assertThat(talk(96, Rig.MGW)).isEqualTo(100);
        assertThat(payloads(mgw))
                .as("speech frames")
                .filteredOn(payload -> payload.length() == 64)
                .hasSize(120);
    }

    @Test
    void aChangeOverTheApiKeepsTheHoldAndThePayloadTypes() {
        create("L: a:AMR\n");
        ask("MDCX", sdp(Rig.MGW, AMR_96));
        hold(AMR_96);
        Router router = new Router();
        Api.install(router, rig.gateway, dryRun -> null);

        router.route(
                "PATCH", "/api/v1/calls/" + Mgcp.id(created), new DefaultHttpHeaders(), "{\"mode\": \"recvonly\"}");

        assertThat(ask("AUCX", "F: M\n")).contains("M: recvonly");
        assertThat(talk(112, Rig.MGW)).isEqualTo(100);
    }

    @ParameterizedTest
    @CsvSource({"5002, false", "5004, true"})
    void afterHoldOnlyAnotherIuUpPeerIsInitialised(int port, boolean initialised) {
        create(sdp(Rig.MGW, IUUP_96));
        hold(IUUP_96);
        inject(96, INITIALISATION, Rig.MGW);
        assertThat(payloads(mgw)).singleElement().asString().matches(ACKNOWLEDGEMENT);

        List<byte[]> next = rig.network.listen(port);
        ask("MDCX", sdp(port, IUUP_96));
        bts.send(25, Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));

        assertThat(payloads(next)).filteredOn(pdu -> pdu.matches("e[0-3]00.*")).hasSize(initialised ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"5002, false", "5004, true"})
    void anInitialisationIsAnsweredBeforeAnySdpAndHoldsIfItWasThePeers(int port, boolean initialisedAnew) {
        create("L: a:VND.3GPP.IUFP\n");
        inject(96, INITIALISATION, Rig.MGW);
        bts.send(20, Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));
        assertThat(payloads(mgw)).singleElement().asString().matches(ACKNOWLEDGEMENT);

        List<byte[]> named = rig.network.listen(port);
        ask("MDCX", sdp(port, IUUP_96));
        bts.send(20, Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));

        assertThat(payloads(named).stream().anyMatch(pdu -> pdu.matches("e[0-3]00.*")))
                .isEqualTo(initialisedAnew);
        assertThat(payloads(named)).filteredOn(pdu -> pdu.matches("0.00.{66}")).hasSize(20);
        assertThat(payloads(named)).as("rate control").anyMatch(pdu -> pdu.matches("e.01.*"));
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 127.0.0.1, false, 1",
        "127.0.0.1, 127.0.0.1, true,  1",
        "127.0.0.1, 127.0.0.9, false, 0",
        "127.0.0.1, 127.0.0.9, true,  0",
        "0.0.0.0,   127.0.0.9, false, 1",
        "0.0.0.0,   192.0.2.1, false, 0"
    })
    void butOnlyFromAnAddressThatTheCallMayHave(String named, String from, boolean restart, int answers)
            throws IOException {
        create(sdp(0, IUUP_96).replace("c=IN IP4 127.0.0.1", "c=IN IP4 " + named));
        restartIf(restart);

        rig.network.inject(
                Rtp.frame(96, 0, INITIALISATION).bytes(), new InetSocketAddress(from, Rig.MGW), Mgcp.port(created));
        rig.network.run(0);

        assertThat(rig.events("iuup_initialised")).isEqualTo(answers);
        assertThat(rig.metric("dropped_packets_total", "unknown_source")).isEqualTo(1 - answers);
    }

    @Test
    void nothingElseIsTakenFromAPortThatNoSdpHasNamed() {
        create("L: a:VND.3GPP.IUFP\n");
        inject(97, INITIALISATION, Rig.MGW);
        inject(96, "e4002400", Rig.MGW);
        inject(96, INITIALISATION.replace("1600", "1601"), Rig.MGW);
        ask("MDCX", sdp(Rig.MGW + 2, IUUP_96));
        inject(96, INITIALISATION, Rig.MGW);

        assertThat(mgw).isEmpty();
        assertThat(rig.metric("dropped_packets_total", "unknown_source")).isEqualTo(4);
    }
}
