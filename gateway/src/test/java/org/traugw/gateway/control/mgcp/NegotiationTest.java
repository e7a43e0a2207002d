package org.traugw.gateway.control.mgcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;

/** What the gateway answers. In the tables, a tilde ends a line. */
class NegotiationTest {
    private Rig rig = new Rig(Rig.CLEARMODE + "mgcp:\n");

    @AfterEach
    void close() {
        rig.close();
    }

    private void configure(String more) {
        rig.close();
        rig = new Rig(Rig.CLEARMODE + "mgcp:\n" + more);
    }

    private static String body(String options, String media) {
        return (options == null ? "" : "L: " + options + "\n")
                + (media == null ? "" : Mgcp.sdp(Rig.MGW, media.replace('~', '\n')));
    }

    private String create(String subSlot, String options, String media) {
        return rig.ask("CRCX 1 ds/e1-1/s-2/" + subSlot + "@mgw MGCP 1.0\nC: 1a\nM: recvonly\n" + body(options, media));
    }

    private String modify(String created, String options, String media) {
        return rig.ask("MDCX 2 ds/e1-1/s-2/su16-0@mgw MGCP 1.0\nI: " + Mgcp.id(created) + "\n" + body(options, media));
    }

    /** Returns the payload types of a reply, or its return code if it is a refusal. */
    private static String types(String reply) {
        return reply.startsWith("200 ") ? line(reply, "m=").split("RTP/AVP ", 2)[1] : reply.substring(0, 3);
    }

    private static String line(String reply, String start) {
        return reply.lines().filter(line -> line.startsWith(start)).findFirst().orElseThrow();
    }

    private static String amr(int type, String parameters) {
        return "~a=rtpmap:%d AMR/8000~a=fmtp:%1$d %s".formatted(type, parameters);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            su16-0 |                  |                                  | 112
            su8-0  | p:20             |                                  | 112
            su8-0  | a:GSM;GSM-HR-08  |                                  | 111
            su16-0 | a:G729           |                                  | 534
            su16-0 | a:GSM            | 96 3~a=rtpmap:96 AMR/8000        | 3
            su16-0 | a:GSM-EFR;GSM;AMR| 96 3~a=rtpmap:96 AMR/8000        | 3
            su16-0 | a:amr;GSM        | 3 96~a=rtpmap:96 AMR/8000        | 96
            su16-0 | p:20             | 3 96~a=rtpmap:96 AMR/8000        | 3
            su16-0 | a:GSM-EFR        | 3                                | 534
            su16-0 | a:G729           | 3                                | 534
            su8-0  | a:GSM            | 3 111                            | 534
            su16-0 |                  | 8 3                              | 3
            su16-0 | a:PCMA;GSM       | 3 8                              | 8
            su16-0 | a:PCMU           | 8 0 99~a=rtpmap:99 telephone-event/8000 | 0 99
            su16-0 | a:AMR, fmtp:"octet-align=1" | 96 97~a=rtpmap:96 AMR/8000~a=rtpmap:97 AMR/8000~a=fmtp:97 octet-align=1 | 97
            su16-0 | a:AMR, fmtp:"octet-align=1" | 96~a=rtpmap:96 AMR/8000                        | 534
            su16-0 | a:AMR;GSM, fmtp:"octet-align=1" | 3                                          | 3
            su16-0 | a:AMR, fmtp:"mode-set=7"    | 96~a=rtpmap:96 AMR/8000~a=fmtp:96 mode-set=0,2 | 534
            """)
    void theCodecIsTheControllersFirstThatTheSdpAndTheEndpointAllow(
            String subSlot, String options, String media, String answer) {
        assertThat(types(create(subSlot, options, media))).isEqualTo(answer);
    }

    private static String red(int type, int dataType, String blocks) {
        return "~a=rtpmap:%d red/8000/1~a=rtpmap:%d CLEARMODE/8000".formatted(type, dataType)
                + (blocks == null ? "" : "~a=fmtp:" + type + " " + blocks);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                        | 121 120   | 120/120         | 121 120 | 120/120
                        | 121 120   | 120 / 120 / 120 | 121 120 | 120/120/120
                        | 121 120   | 120/120/120/120 | 121 120 | 120/120/120
            a:CLEARMODE | 3 121 120 | 120/120         | 121 120 | 120/120
                        | 120 121   | 120/120         | 120     |
                        | 121 120   | 120             | 120     |
                        | 121 120   |                 | 120     |
                        | 121 120 3 | 120/3           | 120     |
                        | 121 3     | 3/3             | 3       |
                        | 121       | 120/120         | 534     |
            """)
    void redundancyIsAgreedForDataThatPrefersIt(
            String options, String types, String blocks, String answer, String answeredBlocks) {
        String reply = create("su16-0", options, types + red(121, 120, blocks));

        assertThat(types(reply)).isEqualTo(answer);
        assertThat(reply.lines().filter(line -> line.contains(":121 ")))
                .isEqualTo(
                        answeredBlocks == null
                                ? List.of()
                                : List.of("a=rtpmap:121 red/8000/1", "a=fmtp:121 " + answeredBlocks));
    }

    @Test
    void theOptionsCanHaveUsOfferRedundancy() {
        assertThat(line(create("su16-0", "a:red;CLEARMODE", null), "a=fmtp")).isEqualTo("a=fmtp:121 120/120");
        String three = "a:RED;CLEARMODE, fmtp:\"RED CLEARMODE/CLEARMODE/CLEARMODE\"";
        assertThat(line(create("su16-2", three, null), "a=fmtp")).isEqualTo("a=fmtp:121 120/120/120");
    }

    @Test
    void redundancyKeepsOurNumbersAndLastsUntilAnSdpLacksIt() {
        String created = create("su16-0", null, "97 96" + red(97, 96, "96/96"));
        assertThat(types(modify(created, "a:CLEARMODE", null))).isEqualTo("97 96");

        String swapped = modify(created, null, "96 97" + red(96, 97, "97/97/97"));
        assertThat(types(swapped)).isEqualTo("97 96");
        assertThat(line(swapped, "a=fmtp")).isEqualTo("a=fmtp:97 96/96/96");

        assertThat(types(modify(created, null, "120"))).isEqualTo("96");
    }

    @Test
    void ourOwnChoiceFitsTheSubSlotWhateverIsConfigured() {
        configure("speech: {amr-mode-set: [7]}");
        assertThat(types(create("su8-0", null, null))).isEqualTo("111");
    }

    @Test
    void aChoiceThatCannotBeTranscodedNowGivesWayToTheNext() {
        configure("transcoding: {max-calls: 1}");
        assertThat(types(create("su16-0", "a:PCMA;GSM", "3 8"))).isEqualTo("8");
        assertThat(types(create("su16-2", "a:PCMA;GSM", "3 8"))).isEqualTo("3");
        assertThat(types(create("su16-4", "a:PCMA", "3 8"))).isEqualTo("403");
    }

    @Test
    void onlyTheCurrentCommandsListsCountAndARefusalChangesNothing() {
        String created = create("su16-0", "a:AMR", null);
        assertThat(types(modify(created, null, "3"))).isEqualTo("3");
        assertThat(types(modify(created, "a:AMR", "110"))).isEqualTo("534");
        assertThat(types(modify(created, "p:20", null))).isEqualTo("3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            su8-0  |         | octet-align=0    | mode-set=0,2   | 96 | 0,1,2,3,4 | 0,1,2,3,4,5,6,7
            su8-0  | 0,2,4,7 | octet-align=0    | mode-set=0,2   | 96 | 0,2,4     | 0,2,4,7
            su8-1  |         | mode-set=0,2,4,7 | mode-set=0,2,4 | 97 | 0,2,4     | 0,2,4
            su8-1  |         | mode-set=0,2,4,7 | octet-align=0  | 97 | 0,1,2,3,4 | 0,1,2,3,4,5,6,7
            su16-4 | 0,2,4   | mode-set=0,2,4,7 | mode-set=0,2,4 | 97 | 0,2,4     | 0,2,4
            su16-4 |         | mode-set=0,2,4,7 | mode-set=0,2,4 | 96 | 0,2,4,7   | 0,2,4,7
            su8-1  |         | mode-set=0,2,4,7 | crc=1          | 96 | 0,2,4     | 0,2,4,7
            su16-4 | 0,2     | mode-set=0,2,4,7 | mode-set=0,7   | 96 | 0,2       | 0,2
            """)
    void theAmrAnswerNamesTheModesThatWillBeCarried(
            String subSlot, String configured, String first, String second, String type, String modes, String known) {
        if (configured != null) {
            configure("speech: {amr-mode-set: [" + configured + "]}");
        }
        String reply = create(subSlot, null, "96 97" + amr(96, first) + amr(97, second));

        assertThat(line(reply, "a=fmtp:" + type)).contains(" mode-set=" + modes + ";");
        ModeSet set = rig.gateway
                .calls()
                .info(Mgcp.id(reply))
                .spec()
                .media()
                .options()
                .modeSet();
        assertThat(set).as("what is known of the BTS's set").hasToString(known);
    }

    @Test
    void aNarrowedModeSetComesAfterAnotherCodecButBeforeTranscoding() {
        assertThat(types(create("su8-0", null, "96 111" + amr(96, "mode-set=0,7"))))
                .isEqualTo("111");
        assertThat(types(create("su8-1", null, "8 96" + amr(96, "mode-set=0,7"))))
                .isEqualTo("96");
        assertThat(types(create("su8-2", "a:AMR;GSM-HR-08", "111 96" + amr(96, "mode-set=0,7"))))
                .isEqualTo("96");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mode-change-period=2; mode-change-neighbor=1 | mode-change-period=2; mode-change-neighbor=1
            mode-change-capability=2                     | mode-change-period=2; mode-change-neighbor=1
            mode-change-capability=1; mode-change-period=1 | mode-change-neighbor=1
            max-red=0; unknown=1                         | mode-change-neighbor=1
            """)
    void everyAnswerStatesTheRulesForModeChanges(String offered, String asked) {
        String expected = "a=fmtp:96 octet-align=0; mode-change-capability=2; " + asked;
        String created = create("su16-0", null, "96" + amr(96, offered));

        assertThat(line(created, "a=fmtp")).isEqualTo(expected);
        assertThat(line(modify(created, null, null), "a=fmtp")).isEqualTo(expected);
        assertThat(line(modify(created, "a:AMR", null), "a=fmtp")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            112                                     | 96~a=rtpmap:96 AMR/8000                         | 112
            112                                     | 96~a=rtpmap:96 GSM-EFR/8000                     | 96
            112                                     | 96~a=rtpmap:96 AMR/8000~a=fmtp:96 octet-align=1 | 96
            8 99~a=rtpmap:99 telephone-event/8000   | 0 101~a=rtpmap:101 telephone-event/8000         | 0 99
            8 99~a=rtpmap:99 telephone-event/8000   | 8                                               | 8
            8 99~a=rtpmap:99 telephone-event/8000   | 99 98~a=rtpmap:99 PCMU/8000~a=rtpmap:98 telephone-event/8000 | 99 98
            96~a=rtpmap:96 PCMA/8000                | 8 96~a=rtpmap:96 telephone-event/8000           | 96 97
            """)
    void ourPayloadTypesStayWhileTheyMeanTheSame(String first, String second, String answer) {
        assertThat(types(modify(create("su16-0", null, first), null, second))).isEqualTo(answer);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m=audio 5002 RTP/AVP 96~a=rtpmap:96 AMR/8000~m=video 0 RTP/AVP 96~c=IN IP4 0.0.0.0~a=rtpmap:96 H264/90000 | 96
            m=audio 5002 RTP/AVP 3~m=audio 0 RTP/AVP 110~a=maxptime:10       | 3
            m=image 0 udptl t38~c=IN IP4 0.0.0.0~m=audio 5002 RTP/AVP 3      | 3
            m=audio 0 RTP/AVP 110~m=audio 5002 RTP/AVP 3                     | 3
            m=audio 5002 RTP/AVP 3~m=audio 5004 RTP/AVP 3                    | 505
            m=audio 5002 RTP/AVP 3~m=video 5004 RTP/AVP 31                   | 505
            m=audio 0 RTP/AVP 3~m=video 5004 RTP/AVP 31                      | 505
            """)
    void aDisabledStreamIsSkippedWithAllItsLines(String streams, String answer) {
        String reply = rig.ask(Mgcp.crcx(1, "ds/e1-1/s-2/su16-0", Rig.MGW, "3")
                .replace("m=audio 5002 RTP/AVP 3", streams.replace('~', '\n')));

        assertThat(types(reply)).isEqualTo(answer);
        assertThat(rig.gateway.calls().status())
                .hasSize(answer.equals("505") ? 0 : 1)
                .allMatch(call -> "127.0.0.1:5002".equals(call.mgw()));
    }
}
