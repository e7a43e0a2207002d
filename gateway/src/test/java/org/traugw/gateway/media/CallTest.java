package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameType;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** The RTP leg, seen from the MGW and the BTS. */
class CallTest {
    private Rig rig;
    private ScriptedBts bts;
    private List<byte[]> mgw;

    private void start(String keys) {
        rig = new Rig(Rig.CLEARMODE + Rig.call(keys));
        bts = new ScriptedBts(rig.network);
        mgw = rig.network.listen(Rig.MGW);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private List<Rtp> sent() {
        return mgw.stream().map(Rtp::parse).toList();
    }

    private void receive(byte[] datagram) {
        rig.network.inject(datagram, Rig.MGW, Rig.CALL);
    }

    /** Sends one packet from the MGW for each frame from the BTS, then lets the downlink run out. */
    private List<TrafficFrame> exchange(TrafficFrame uplink, int type, String... payloads) {
        bts.send(2, uplink, control -> control.setDtxd(true));
        for (int i = 0; i < payloads.length; i++) {
            if (payloads[i] != null) {
                receive(Rtp.frame(type, i, payloads[i]).bytes());
            }
            bts.send(1, uplink, control -> control.setDtxd(true));
        }
        bts.send(1, uplink, control -> control.setDtxd(true));
        return bts.downlink().stream().skip(3).map(ScriptedBts.Heard::traffic).toList();
    }

    @Test
    void timestampsRunOnThroughPausesWhileSequenceNumbersDoNot() {
        start("codec: fr");
        TrafficFrame bad = Frames.speech(Codec.FR, 0);
        bad.setFrameClass(FrameClass.SPEECH_BAD);

        bts.send(Frames.speech(Codec.FR, 0, 2));
        bts.send(7, bad);
        bts.send(Frames.speech(Codec.FR, 2, 4));
        bts.send(ScriptedBts.IDLE.repeat(100));
        bts.send(Frames.speech(Codec.FR, 4, 5));

        Rtp first = sent().get(0);
        assertThat(sent()).map(p -> (p.timestamp() - first.timestamp()) / 160).containsExactly(0, 1, 9, 10, 111);
        assertThat(sent()).map(p -> p.sequence() - first.sequence()).containsExactly(0, 1, 2, 3, 4);
        assertThat(sent()).map(Rtp::marker).containsExactly(true, false, false, false, true);
        assertThat(sent()).allMatch(p -> p.ssrc() == first.ssrc() && p.type() == 3);
    }

    @Test
    void amrMarksTalkspurtsAndSendsNoDataOnlyForANewRequest() {
        start("codec: amr, payload: octet-aligned");

        bts.send(2, Frames.amr(FrameClass.NO_DATA, 2, 2));
        bts.send(2, Frames.amr(FrameClass.SPEECH_GOOD, 2, 2));
        bts.send(1, Frames.amr(FrameClass.SID_FIRST, 2, 2));
        bts.send(2, Frames.amr(FrameClass.NO_DATA, 2, 2));
        bts.send(1, Frames.amr(FrameClass.SID_UPDATE, 2, 2));
        bts.send(3, Frames.amr(FrameClass.NO_DATA, 2, 0));
        bts.send(1, Frames.amr(FrameClass.ONSET, 2, 0));
        bts.send(1, Frames.amr(FrameClass.SPEECH_BAD, 2, 0));

        assertThat(sent())
                .map(p -> p.payload().substring(0, 4) + (p.marker() ? " M" : ""))
                .containsExactly("207c", "2014 M", "2014", "2044", "2044", "007c", "007c M", "0010 M");
    }

    /** In a pause the BTS may take noise for bad speech. */
    @Test
    void badAmrSpeechInAPauseStartsNoTalkspurt() {
        start("codec: amr, payload: octet-aligned");

        bts.send(1, Frames.amr(FrameClass.SID_UPDATE, 2, 2));
        bts.send(2, Frames.amr(FrameClass.SPEECH_BAD, 2, 2));
        bts.send(1, Frames.amr(FrameClass.NO_DATA, 2, 2));
        bts.send(2, Frames.amr(FrameClass.SPEECH_DEGRADED, 2, 2));

        assertThat(sent())
                .map(p -> p.payload().substring(0, 4) + (p.marker() ? " M" : ""))
                .containsExactly("2044", "2010", "2010", "2014 M", "2014");
    }

    /** TS 48.103 5.4.2.1.5. */
    @ParameterizedTest
    @CsvSource({"FR", "EFR", "HR", "AMR"})
    void speechIsMarkedAfterAPauseAndNotAfterALossOrStealing(Codec codec) {
        start("payload: standard");
        TrafficFrame stolen = Frames.speech(codec, 0);
        stolen.setFrameClass(FrameClass.NO_DATA);
        TrafficFrame sid = Frames.speech(codec, 0);
        sid.setFrameClass(FrameClass.SID_UPDATE);

        bts.send(Frames.speech(codec, 0, 2));
        bts.send(2, stolen);
        bts.send(Frames.speech(codec, 2, 4));
        bts.send(ScriptedBts.flip(bts.encode(stolen), 160));
        bts.send(1, stolen);
        bts.send(Frames.speech(codec, 4, 6));
        bts.send(1, sid);
        bts.send(3, stolen);
        bts.send(Frames.speech(codec, 6, 8));

        assertThat(sent())
                .map(Rtp::marker)
                .containsExactly(true, false, false, false, false, false, false, true, false);
    }

    @Test
    void modeRequestsGoBothWaysWithinTheModeSetAndMaximum() {
        start("codec: amr, payload: octet-aligned, amr-mode-set: [0, 2, 4, 7], amr-max-mode: 4");

        List<TrafficFrame> heard = exchange(Frames.amr(FrameClass.SPEECH_GOOD, 2, 7), 112, "f07c", "007c", "307c");

        assertThat(sent().get(1).payload()).startsWith("4");
        // A request does not wait in the jitter buffer, so the first has been and gone (TS 48.060 3.5.1.2.1, note 3).
        assertThat(bts.downlink().get(2).traffic().request()).isEqualTo(4);
        assertThat(heard).map(TrafficFrame::request).containsExactly(0, 2, 2);
        assertThat(heard).as("the initial codec mode").allMatch(frame -> frame.mode() == 2);
    }

    @Test
    void framesOutsideTheModeSetAndBadOnesAreCountedAndNotSentToTheBts() {
        start("codec: amr, amr-mode-set: [0, 2]");

        List<TrafficFrame> heard = exchange(
                Frames.amr(FrameClass.NO_DATA, 2, 2),
                112,
                Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, 2, 2)),
                Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, 7, 2)),
                Frames.payload(Frames.amr(FrameClass.SPEECH_BAD, 2, 2)));

        assertThat(heard)
                .map(TrafficFrame::frameClass)
                .containsExactly(FrameClass.SPEECH_GOOD, FrameClass.NO_DATA, FrameClass.NO_DATA);
        assertThat(rig.metric("dropped_frames_total", "downlink", "mode_set")).isOne();
        assertThat(rig.metric("dropped_frames_total", "downlink", "bad_frame")).isOne();
    }

    @Test
    void aFarEndThatIgnoresTheModeRequestIsFlagged() {
        start("codec: amr");
        String[] payloads = new String[60];
        Arrays.fill(payloads, Frames.payload(Frames.speech(Codec.AMR, 1)));

        exchange(Frames.amr(FrameClass.NO_DATA, 4, 4), 112, payloads);
        bts.send(1, Frames.amr(FrameClass.NO_DATA, 4, 4));

        assertThat(rig.events("mode_request_ignored")).isEqualTo(10);
    }

    @Test
    void aModeChangeInTheWrongPhaseMovesTheSpeechAndNotTheRif() {
        start("codec: amr");

        List<TrafficFrame> heard = exchange(
                Frames.speech(Codec.AMR, 0),
                112,
                Stream.of(4, 4, 2, 2, 0, 0, 0)
                        .map(mode -> Frames.payload(Frames.amr(FrameClass.SPEECH_GOOD, mode, 7)))
                        .toArray(String[]::new));

        assertThat(heard)
                .map(frame -> (frame.frameClass().isSpeech() ? "S" : "N")
                        + frame.mode()
                        + (frame.control().rif() ? "r" : "i"))
                .containsExactly("N4r", "S4i", "S4r", "S2i", "S2r", "S0i", "S0r");
    }

    @Test
    void aPauseIsFilledWithTheSidAndABadFrameIsConcealed() {
        start("codec: fr");
        String speech = Frames.payload(Frames.speech(Codec.FR, 1));
        String junk = "e2" + Frames.payload(Frames.speech(Codec.FR, 2));

        List<TrafficFrame> heard =
                exchange(Frames.speech(Codec.FR, 0), 3, speech, junk, Frames.payload(Frames.sid(Codec.FR)), null, null);

        assertThat(heard.subList(0, 2)).map(Frames::payload).containsOnly(speech);
        assertThat(heard.subList(2, 5)).allMatch(frame -> frame.frameClass() == FrameClass.SID_UPDATE);
    }

    @Test
    void idleSpeechFramesAreAnOption() {
        start("codec: fr, idle-frames: true");

        bts.send(Frames.speech(Codec.FR, 0, 3));

        assertThat(bts.downlink()).hasSize(3).allMatch(frame -> frame.type() == FrameType.IDLE_SPEECH);
    }

    @Test
    void packetsOfSeveralFramesWithEveryHeaderOptionAreTaken() {
        start("codec: efr");
        List<String> payloads =
                Frames.speech(Codec.EFR, 0, 10).stream().map(Frames::payload).toList();
        bts.send(Frames.speech(Codec.EFR, 0, 2));

        String csrcsAndExtension = "11111111" + "22222222" + "bede0001" + "10ff0000";
        receive(HexFormat.of()
                .parseHex("b26e0001" + "00000000" + "00005eed" + csrcsAndExtension + String.join("", payloads)
                        + "000003"));
        bts.send(Frames.speech(Codec.EFR, 0, 11));

        assertThat(bts.downlink())
                .map(frame -> Frames.payload(frame.traffic()))
                .endsWith(payloads.get(0), payloads.subList(1, 10).toArray(String[]::new));
    }

    @Test
    void whatIsNotTheCallsMediaIsCountedAndDisturbsNothing() {
        start("codec: amr");
        bts.send(2, Frames.speech(Codec.AMR, 0));

        for (int i = 0; i < 20; i++) {
            Rtp media = Rtp.frame(112, i, Frames.payload(Frames.speech(Codec.AMR, i)));
            int sequence = 2 * i;
            receive(new Rtp(false, 112, sequence, media.timestamp(), media.ssrc(), media.payload()).bytes());
            receive(new Rtp(false, 101, sequence + 1, 77, media.ssrc(), "010a00a0").bytes());
            receive(new Rtp(false, 8, 9, 9, 9, "d5d5").bytes());
            receive(new byte[] {0x23});
            receive(new byte[] {1, 2, 3});
            receive(new byte[3000]);
            receive(HexFormat.of().parseHex("80c80006" + "00005eed" + "00".repeat(20)));
            rig.network.inject(Rtp.frame(112, i, "f7c0").bytes(), 6000, Rig.CALL);
            bts.send(1, Frames.speech(Codec.AMR, 0));
        }
        receive(Rtp.frame(112, 20, "f740").bytes());
        bts.send(400, Frames.speech(Codec.AMR, 0));

        assertThat(bts.downlink().subList(3, 23))
                .map(frame -> Frames.number(frame.traffic()))
                .isEqualTo(IntStream.range(0, 20).boxed().toList());
        assertThat(List.of("payload_type", "keepalive", "malformed", "oversized", "unknown_source", "bad_payload"))
                .map(reason -> rig.metric("dropped_packets_total", "rtp", reason))
                .containsExactly(40L, 20L, 20L, 20L, 20L, 1L);
        assertThat(rig.metric("rtp_lost_packets_total")).isZero();
    }

    @Test
    void framesOfAnotherCodecThanTheCallsAreCountedAndNotSent() {
        start("codec: efr");

        bts.send(Frames.speech(Codec.FR, 0, 5));
        bts.send(Frames.speech(Codec.EFR, 0, 2));

        assertThat(sent()).map(Rtp::type).containsExactly(110, 110);
        assertThat(rig.metric("dropped_frames_total", "uplink", "other_codec")).isEqualTo(5);
    }

    @Test
    void speechThatWaitedLongForTheChannelIsNotPlayed() {
        start("codec: amr");
        receive(Rtp.frame(112, 0, Frames.payload(Frames.speech(Codec.AMR, 1))).bytes());
        bts.send(ScriptedBts.IDLE.repeat(50));

        bts.send(10, Frames.speech(Codec.AMR, 0));

        assertThat(bts.downlink()).allMatch(frame -> frame.traffic().frameClass() == FrameClass.NO_DATA);
    }
}
