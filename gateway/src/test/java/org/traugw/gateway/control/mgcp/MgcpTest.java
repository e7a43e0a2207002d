package org.traugw.gateway.control.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.Mgcp.AMR;
import static org.traugw.gateway.testing.Mgcp.crcx;
import static org.traugw.gateway.testing.Mgcp.dlcx;
import static org.traugw.gateway.testing.Mgcp.id;
import static org.traugw.gateway.testing.Mgcp.port;
import static org.traugw.gateway.testing.Mgcp.sdp;

import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

class MgcpTest {
    private static final int AGENT = 2727;
    private static final String EP = "ds/e1-1/s-2/su16-0";
    private static final String OTHER = "ds/e1-1/s-2/su16-2";

    private Rig rig;

    private ScriptedBts bts;
    private List<byte[]> mgw;

    @BeforeEach
    void start() {
        start("mgcp:\n");
    }

    private void start(String more) {
        rig = new Rig(Rig.CLEARMODE + more);

        bts = new ScriptedBts(rig.network);
        mgw = rig.network.listen(Rig.MGW);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private String mdcx(int transaction, String id, String rest) {
        return rig.ask("MDCX " + transaction + " " + EP + "@mgw MGCP 1.0\nC: 1a\nI: " + id + "\n" + rest);
    }

    @Test
    void formatParametersInTheLocalOptionsApplyAndKeepThePayloadType() {
        String id = id(rig.ask(crcx(1, EP, Rig.MGW, "97\na=rtpmap:97 AMR/8000/1\na=fmtp:97 mode-set=0,2")));
        assertThat(mdcx(2, id, "L: a:AMR\n")).contains("a=fmtp:97 ", "mode-set=0,2");
        assertThat(mdcx(3, id, "L: a:AMR, fmtp:\"mode-set=7\"\n")).contains("a=fmtp:97 ", "mode-set=7");
    }

    @Test
    void anOrdinaryCallIsOneCrcxAndOneDlcx() {
        bts.send(3, Frames.speech(Codec.AMR, 0));
        String reply = rig.ask(crcx(2, EP, Rig.MGW, "112\na=fmtp:112 octet-align=1\na=rtpmap:112 AMR/8000/1"));
        assertThat(reply).matches("""
                200 2 OK
                I: [0-9A-F]{8}

                v=0
                o=- \\d+ \\d+ IN IP4 127.0.0.1
                s=-
                c=IN IP4 127.0.0.1
                t=0 0
                m=audio 16000 RTP/AVP 112
                a=rtpmap:112 AMR/8000/1
                a=fmtp:112 octet-align=1; mode-change-capability=2; mode-change-neighbor=1
                a=ptime:20
                """.replace("\n", "\r\n"));

        for (int number : new int[] {0, 1, 3}) {
            rig.network.inject(Rtp.frame(112, number, "f03c" + "00".repeat(31)).bytes(), Rig.MGW, 16000);
            bts.send(1, Frames.speech(Codec.AMR, 0));
        }

        assertThat(mgw)
                .map(Rtp::parse)
                .hasSize(3)
                .allMatch(packet -> packet.payload().startsWith("703c"));
        assertThat(bts.last().traffic().frameClass()).isEqualTo(FrameClass.SPEECH_GOOD);
        assertThat(rig.ask(dlcx(4, EP, id(reply))))
                .isEqualTo("250 4 OK\r\nP: PS=3, OS=99, PR=3, OR=99, PL=1, JI=1\r\n");
        bts.send(3, Frames.speech(Codec.AMR, 0));
        assertThat(mgw).hasSize(3);
        assertThat(bts.downlink()).as("the sub-slot goes on answering").hasSize(9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3                                                                        | m=audio 16000 RTP/AVP 3~a=rtpmap:3 GSM/8000/1~a=ptime
            8 101 97~a=rtpmap:97 gsm-efr/8000~a=rtpmap:101 telephone-event/8000      | RTP/AVP 97~a=rtpmap:97 GSM-EFR/8000/1~a=ptime
            96~a=rtpmap:96 AMR/8000                                                  | a=fmtp:96 octet-align=0; mode-change-capability=2; mode-change-neighbor=1~
            96~a=rtpmap:96 AMR/8000~a=fmtp:96 mode-set=0,2;octet-align=1             | a=fmtp:96 octet-align=1; mode-set=0,2; mode-change-capability=2; mode-change-neighbor=1~
            96~a=fmtp:96  Octet-Align = 1 ;mode-set= 7, 4 max-red=0~a=rtpmap:96 AMR/8000 | a=fmtp:96 octet-align=1; mode-set=4,7; mode-change-capability=2; mode-change-neighbor=1~
            96 97~a=rtpmap:96 AMR/8000~a=fmtp:96 crc=1~a=rtpmap:97 AMR/8000          | RTP/AVP 97~
            """)
    void theFirstCodecThatCanBeCarriedIsAnswered(String offer, String answer) {
        assertThat(rig.ask(crcx(1, EP, Rig.MGW, offer.replace('~', '\n'))))
                .startsWith("200 1 OK")
                .contains(answer.replace("~", "\r\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CRCX 7 ds/e1-1/s-2/su16-0 | CRCX 7 ds/e1-9/s-2/su16-0  | 500 7
            ds/e1-1/s-2/su16-0        | rtpbridge/*                | 500 7
            su16-0                    | su16-1                     | 500 7
            su16-0                    | su64-0                     | 502 7
            ds/e1-1/s-2/su16-0        | null                       | 502 7
            su16-0                    | *                          | 507 7
            CRCX                      | RQNT                       | 504 7
            CRCX 7                    | CRCX x                     | 510 000000
            MGCP 1.0                  | MGCP 2.0                   | 528 7
            C: 1a                     | X: 1                       | 516 7
            C: 1a                     | C: 1 a                     | 510 7
            C: 1a                     | C: 1a~C: 1b                | 510 7
            C: 1a                     | C: 1a~I: 1                 | 523 7
            C: 1a                     | C: 1a~Y: 1                 | 539 7
            C: 1a                     | C: 1a~S: L/rg              | 539 7
            C: 1a                     | C: 1a~X-Osmux: *           | 511 7
            C: 1a                     | C: 1a~X-Other: 1~R:        | 200 7
            M: sendrecv               | M: confecho                | 517 7
            M: sendrecv               | X: 1                       | 517 7
            M: sendrecv               | m:SendRecv                 | 200 7
            C: 1a                     | C: 1a~L: p:30, a:AMR       | 535 7
            C: 1a                     | C: 1a~L: p:10-30, e:off    | 200 7
            C: 1a                     | C: 1a~L: p:20, p:20        | 524 7
            C: 1a                     | C: 1a~L: k:clear:secret    | 532 7
            C: 1a                     | C: 1a~L: x+new:1           | 525 7
            c=IN IP4 127.0.0.1        | c=IN IP4 example.org       | 510 7
            c=IN IP4 127.0.0.1        | c=IN IP6 ::1               | 505 7
            t=0 0                     | nonsense                   | 510 7
            RTP/AVP                   | RTP/SAVP                   | 505 7
            audio 5002                | audio 0                    | 200 7
            AMR/8000/1                | AMR-WB/8000/1              | 534 7
            AMR/8000/1                | AMR/8000/2                 | 534 7
            octet-align=0             | interleaving=4             | 534 7
            a=ptime:20                | a=maxptime:10              | 535 7
            """)
    void whatCannotBeDoneIsRefusedWithItsCode(String good, String changed, String reply) {
        assertThat(rig.ask(crcx(7, EP, Rig.MGW, AMR).replace(good, changed.replace('~', '\n'))))
                .matches("(?s)" + reply + " \\w[^\r\n]*\r\n.*");
        assertThat(rig.metric("calls")).isEqualTo(reply.startsWith("200") ? 1 : 0);
    }

    @Test
    void idsAreChecked() {
        assertThat(mdcx(1, "1", "")).startsWith("400 1");
        assertThat(rig.ask(dlcx(2, EP, "1"))).startsWith("515 2");
        String id = id(rig.ask(crcx(3, EP, Rig.MGW, AMR)));

        assertThat(mdcx(4, "1", "")).startsWith("515 4");
        assertThat(rig.ask("MDCX 5 " + EP + "@mgw MGCP 1.0\nC: 1a\n")).startsWith("515 5");
        assertThat(rig.ask(dlcx(6, EP, id).replace("1a", "1b"))).startsWith("516 6");
        assertThat(rig.ask(dlcx(7, EP, id).replace("C: 1a", "C: 1b\nX-Osmo-IGN: C")))
                .startsWith("250 7");
    }

    @Test
    void mdcxMovesTheStreamAndChangesTheCodecWithoutABreakInItsNumbering() {
        String created = rig.ask(crcx(1, EP, Rig.MGW, "3"));
        List<byte[]> second = rig.network.listen(5004);
        bts.send(Frames.speech(Codec.FR, 0, 2));
        bts.send(Frames.speech(Codec.EFR, 0, 3));

        String modified = mdcx(2, id(created), sdp(5004, "110\na=rtpmap:110 GSM-EFR/8000/1"));
        bts.send(Frames.speech(Codec.EFR, 0, 1));

        assertThat(modified).startsWith("200 2 OK\r\n\r\nv=0").contains("m=audio " + port(created) + " RTP/AVP 110");
        assertThat(rig.metric("dropped_frames_total", "uplink", "other_codec")).isEqualTo(3);
        Rtp before = Rtp.parse(mgw.get(1));
        assertThat(mgw).hasSize(2);
        assertThat(second)
                .map(Rtp::parse)
                .containsExactly(new Rtp(
                        true,
                        110,
                        before.sequence() + 1,
                        before.timestamp() + 640,
                        before.ssrc(),
                        Frames.payload(Frames.speech(Codec.EFR, 0))));
    }

    @ParameterizedTest
    @CsvSource({
        "sendrecv, 5, true",
        "sendonly, 5, false",
        "recvonly, 0, true",
        "inactive, 0, false",
        "loopback, 1, false"
    })
    void theModeSaysWhichWaysSpeechFlows(String mode, int sent, boolean heard) {
        String created = rig.ask("CRCX 1 " + EP + "@mgw MGCP 1.0\nL: p:20, a:AMR, nt:IN\nM: recvonly\nC: 1a\n");
        assertThat(mdcx(2, id(created), "M: " + mode + "\n" + sdp(Rig.MGW, AMR)))
                .startsWith("200");

        String payload = Frames.payload(Frames.speech(Codec.AMR, 9));
        rig.network.inject(Rtp.frame(112, 0, payload).bytes(), Rig.MGW, port(created));
        bts.send(5, Frames.speech(Codec.AMR, 0));

        assertThat(mgw)
                .hasSize(sent)
                .allMatch(packet -> Rtp.parse(packet).payload().equals(payload) == (sent == 1));
        assertThat(bts.downlink().stream()
                        .anyMatch(frame -> frame.traffic().frameClass().isSpeech()))
                .isEqualTo(heard);
    }

    @Test
    void aRetransmissionIsAnsweredFromTheCacheButAResetNeverIs() {
        String reset = "DLCX 1 ds/e1-1/*@mgw MGCP 1.0\n";
        assertThat(rig.ask(reset)).isEqualTo("200 1 OK\r\n");
        String first = rig.ask(crcx(2, EP, Rig.MGW, AMR));
        assertThat(rig.ask(crcx(2, EP, Rig.MGW, AMR))).isEqualTo(first);
        assertThat(rig.metric("calls_started_total")).isOne();

        assertThat(rig.ask(reset)).isEqualTo("200 1 OK\r\n");
        assertThat(rig.metric("calls")).isZero();
        String second = rig.ask(crcx(2, EP, Rig.MGW, AMR));
        assertThat(id(second)).isNotEqualTo(id(first));

        String deleted = rig.ask(dlcx(3, EP, id(second)));
        assertThat(rig.ask(dlcx(3, EP, id(second)))).isEqualTo(deleted).startsWith("250");
        rig.network.run(30_000);
        assertThat(rig.ask(dlcx(3, EP, id(second)))).startsWith("515");
    }

    @ParameterizedTest
    @CsvSource({
        "*, 200, 1",
        "ds/e1-1/*, 200, 1",
        "DS/E1-1/s-2/*, 200, 1",
        "ds/*/s-2/su16-2, 200, 2",
        "rtpbridge/*, 200, 3",
        "ds/e1-11/*, 500, 3",
        "ds/e1-1/s-2/su16-2, 200, 2"
    })
    void dlcxWithoutAnIdClearsWhatItNamesButNoFixedCall(String name, int code, int left) {
        start("mgcp:\n" + Rig.call("").replace("su16-0", "su16-6"));
        rig.ask(crcx(1, EP, Rig.MGW, AMR));
        rig.ask(crcx(2, OTHER, Rig.MGW, AMR));

        assertThat(rig.ask("DLCX 3 " + name + "@mgw MGCP 1.0\n")).startsWith(code + " 3 ");
        assertThat(rig.metric("calls")).isEqualTo(left);
    }

    @Test
    void aNewCrcxEvictsAnOrphanUnlessThatIsSwitchedOff() {
        rig.ask(crcx(1, EP, Rig.MGW, AMR));
        assertThat(rig.ask(crcx(2, EP, Rig.MGW, AMR))).startsWith("200");
        assertThat(rig.metric("calls_ended_total", "evicted")).isOne();

        start("mgcp: {evict: false}");
        rig.ask(crcx(1, EP, Rig.MGW, AMR));
        assertThat(rig.ask(crcx(2, EP, Rig.MGW, AMR))).startsWith("540");

        start("mgcp:\n" + Rig.call(""));
        assertThat(rig.ask(crcx(1, EP, Rig.MGW, AMR))).startsWith("540");
    }

    @Test
    void aSecondLegOfALiveCallIsRefusedAndTheCallGoesOn() {
        String id = id(rig.ask(crcx(1, EP, Rig.MGW, AMR)));
        String secondLeg = "CRCX %d " + EP + "@mgw MGCP 1.0\nC: %s\nL: p:20, a:AMR, nt:IN\nM: recvonly\n";

        assertThat(rig.ask(secondLeg.formatted(2, "1a"))).startsWith("540 2 ");
        assertThat(rig.ask(secondLeg.formatted(3, "001A"))).startsWith("540 3 ");
        bts.send(Frames.speech(Codec.AMR, 0, 5));

        assertThat(mgw).hasSize(5);
        assertThat(mdcx(4, id, "")).startsWith("200");
        assertThat(rig.ask(secondLeg.formatted(5, "1b"))).as("another call").startsWith("200");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                      | IP4 192.0.2.77    | 505 .*rtp.address is on loopback
            {}                                      | IP4 127.0.0.9     | 200 .*
            {address: "::", advertise: 192.0.2.10}  | IP6 2001:db8::1   | 505 .*IP version.*
            {address: "::", advertise: 192.0.2.10}  | IP4 192.0.2.77    | 200 .*
            """)
    void aFarEndThatCouldNotHearUsIsRefused(String rtp, String farEnd, String answer) {
        start("mgcp:\nrtp: " + rtp);

        String reply = rig.ask(crcx(1, EP, Rig.MGW, AMR).replace("IP4 127.0.0.1", farEnd));

        assertThat(reply.lines()).first().asString().matches(answer);
    }

    @Test
    void onlyACallWithoutMediaFromEitherSideTimesOut() {
        start("mgcp:\nrtp: {timeout-s: 5}");
        rig.ask(crcx(1, EP, Rig.MGW, AMR));
        rig.ask(crcx(2, OTHER, Rig.MGW, AMR));
        int listening = port(rig.ask(crcx(3, "ds/e1-1/s-2/su16-4", Rig.MGW, AMR)));

        for (int second = 0; second < 7; second++) {
            rig.network.inject(Rtp.frame(112, second, "f7c0").bytes(), Rig.MGW, listening);
            bts.send(50, Frames.amr(FrameClass.NO_DATA, 0, 0));
            rig.gateway.expireCalls();
        }

        assertThat(rig.gateway.calls().status()).map(call -> call.endpoint()).containsExactly(EP, "ds/e1-1/s-2/su16-4");
        assertThat(rig.metric("calls_ended_total", "media_timeout")).isOne();
    }

    @Test
    void portsComeFromTheRangeUnderTheAdvertisedAddress() {
        start("mgcp:\nrtp: {address: 0.0.0.0, advertise: 192.0.2.7, ports: 17001-17007}");
        rig.network.listen(17003);

        assertThat(rig.ask(crcx(1, EP, Rig.MGW, AMR))).contains("c=IN IP4 192.0.2.7", "m=audio 17004 ");
        assertThat(port(rig.ask(crcx(2, OTHER, Rig.MGW, AMR)))).isEqualTo(17006);
        assertThat(rig.ask(crcx(3, "ds/e1-1/s-2/su16-4", Rig.MGW, AMR))).startsWith("403 3");
        assertThat(rig.metric("calls")).isEqualTo(2);
    }

    @Test
    void auditsTellWhatThereIs() {
        String id = id(rig.ask(crcx(1, EP, Rig.MGW, AMR)));

        assertThat(rig.ask("AUEP 5 null@mgw MGCP 1.0\n")).isEqualTo("200 5 OK\r\n");
        assertThat(rig.ask("AUEP 6 " + EP + "@mgw MGCP 1.0\nF: I\n.\nAUEP 7 " + OTHER + "@mgw MGCP 1.0\nF: I\n"))
                .isEqualTo("200 6 OK\r\nI: " + id + "\r\n200 7 OK\r\nI:\r\n");
        assertThat(rig.ask("AUEP 8 ds/e1-1/*@gw MGCP 1.0\n")).contains("Z: " + OTHER + "@gw\r\n");
        assertThat(rig.ask("AUCX 9 " + EP + "@mgw MGCP 1.0\nI: " + id + "\nF: C, M, P, RC, LC\n"))
                .containsSubsequence(
                        "200 9 OK\r\nC: 1a\r\nM: sendrecv\r\nP: PS=0", "audio 16000", "\r\n\r\nv=0", "audio 5002");
    }

    @Test
    void strangersAndResponsesGetNoAnswer() {
        byte[] keepalive = "AUEP 5 null@mgw MGCP 1.0\r\n".getBytes(StandardCharsets.US_ASCII);
        List<byte[]> replies = rig.network.listen(AGENT);
        rig.network.inject(keepalive, new InetSocketAddress("192.0.2.1", AGENT), 2427);
        rig.network.run(0);

        assertThat(replies).isEmpty();
        assertThat(rig.ask("510 000000 FAIL\n")).isEmpty();
        assertThat(rig.metric("mgcp_ignored_packets_total", "not_allowed")).isOne();

        start("mgcp: {allow: [192.0.2.0/25]}");
        replies = rig.network.listen(AGENT);
        rig.network.inject(keepalive, new InetSocketAddress("192.0.2.127", AGENT), 2427);
        rig.network.inject(keepalive, new InetSocketAddress("192.0.2.128", AGENT), 2427);
        rig.network.inject(keepalive, AGENT, 2427);
        rig.network.run(0);
        assertThat(replies).hasSize(1);
    }
}
