package org.traugw.gateway.runtime.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.runtime.diagnosis.WatchedCall.frame;
import static org.traugw.gateway.runtime.diagnosis.WatchedCall.speech;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.runtime.history.CallRecord;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.IuUpPeer;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;
import org.traugw.gateway.testing.SimulatedNetwork.Path;
import org.traugw.gateway.tools.sim.Samples;

/** Each broken call is given its cause, and no other, within 5 s. */
class BrokenCallTest {
    private static final String OCTET_ALIGNED = "112\na=fmtp:112 octet-align=1\na=rtpmap:112 AMR/8000/1";

    private WatchedCall call;

    @AfterEach
    void close() {
        call.close();
    }

    private void start(Codec codec) {
        call = new WatchedCall(codec, codec == Codec.AMR ? Mgcp.AMR : "3");
    }

    private void startSound(Codec codec) {
        start(codec);
        call.run(5);
    }

    private void assertFound(String problem) {
        call.run(5);
        assertThat(call.problems()).containsExactly(problem);
    }

    private void assertFoundLike(String pattern) {
        call.run(5);
        assertThat(call.problems()).singleElement().asString().matches(pattern.replace("|", "\\|"));
    }

    @Test
    void rtpFromAnotherPort() {
        start(Codec.FR);
        call.sourcePort = 6000;

        assertFound("wrong_source | mobile hears nothing: RTP comes from 127.0.0.1:6000 instead of 127.0.0.1:5002;"
                + " if that is the peer, set rtp.any-source-port");
        assertThat(call.state().stranger()).isEqualTo("127.0.0.1:6000");
    }

    @ParameterizedTest
    @CsvSource({"0", "2", "4", "7"})
    void bandwidthEfficientWhereOctetAlignedIsAgreed(int mode) {
        call = new WatchedCall(Codec.AMR, OCTET_ALIGNED);
        call.farEnd = number -> Frames.amr(FrameClass.SPEECH_GOOD, mode, 7);

        assertFound("payload_format | mobile hears nothing: payloads are bandwidth-efficient,"
                + " the SDP says octet-aligned");
    }

    @ParameterizedTest
    @CsvSource({"1", "2", "4", "7"})
    void octetAlignedWhereBandwidthEfficientIsAgreed(int mode) {
        start(Codec.AMR);
        call.format = PayloadFormat.OCTET_ALIGNED;
        call.farEnd = number -> Frames.amr(FrameClass.SPEECH_GOOD, mode, 7);

        assertFound("payload_format | mobile hears nothing: payloads are octet-aligned,"
                + " the SDP says bandwidth-efficient");
    }

    @Test
    void octetAlignedInTheOneModeWhoseLengthFitsBothFormats() {
        start(Codec.AMR);
        call.format = PayloadFormat.OCTET_ALIGNED;
        call.farEnd = number -> Frames.amr(FrameClass.SPEECH_GOOD, 0, 7);

        assertFound("bad_frames | mobile hears nothing: the MGW's frames are marked as bad,"
                + " or are octet-aligned where the SDP says bandwidth-efficient");
    }

    @ParameterizedTest
    @CsvSource({"FR, 98, 98 (FR)", "EFR, 110, 110 (EFR)", "AMR, 112, 112 (bandwidth-efficient AMR)", "FR, 8, 8 (PCMA)"})
    void anotherPayloadType(Codec sent, int type, String named) {
        start(Codec.FR);
        call.farEnd = speech(sent);
        call.payloadType = type;

        assertFound("payload_type | mobile hears nothing: RTP comes with payload type " + named + ", the SDP says 3");
        assertThat(call.state().refusedPayloadType()).isEqualTo(type);
    }

    @Test
    void anotherCodecUnderTheAgreedPayloadType() {
        start(Codec.FR);
        call.farEnd = speech(Codec.EFR);

        assertFound("payload_format | mobile hears nothing: payloads are EFR, the SDP says FR");
    }

    @Test
    void payloadsOfNoKnownFormat() {
        start(Codec.FR);
        call.farEnd = number -> {
            call.sendRtp(3, "55".repeat(400));
            return null;
        };

        assertFound("payload_format | mobile hears nothing: payloads of 400 octets cannot be read as FR");
    }

    @Test
    void noRtpAtAll() {
        start(Codec.FR);
        call.farEnd = number -> null;

        assertFound("no_rtp | mobile hears nothing: no RTP comes from the MGW at 127.0.0.1:5002");
    }

    @Test
    void rtpThatStopsStaysMissingWhileTheMobilePauses() {
        startSound(Codec.AMR);
        call.farEnd = number -> null;
        String problem = "no_rtp | mobile hears nothing: no RTP comes from the MGW at 127.0.0.1:5002";
        assertFound(problem);

        call.mobile = number -> frame(Codec.AMR, number % 8 == 0 ? FrameClass.SID_UPDATE : FrameClass.NO_DATA);
        call.run(5);
        assertFound(problem);
    }

    @Test
    void anMgwThatOnlyKeepsAliveForLongerThanAPhoneRings() {
        start(Codec.FR);
        call.farEnd = number -> null;
        call.rig.network.inject(new byte[] {0x23}, Rig.MGW, call.port);
        call.run(179);
        assertThat(call.accusations()).isEmpty();

        assertFoundLike("no_rtp | .*");
    }

    @Test
    void efrOnTheBtsAgainstFrInTheSdp() {
        start(Codec.FR);
        call.mobile = speech(Codec.EFR);

        assertFound("codec_mismatch | neither side hears anything: the BTS runs EFR, the SDP says FR");
    }

    @Test
    void aModeModifyToAnotherCodecUntilAnMdcxFollows() {
        startSound(Codec.FR);
        call.setChannelMode(Codec.EFR);
        call.mobile = speech(Codec.EFR);

        assertFound(
                "codec_mismatch | neither side hears anything: the BSC has set the channel to EFR, the SDP says FR");

        call.modify(Mgcp.sdp(Rig.MGW, "3 110"));
        call.farEnd = speech(Codec.EFR);
        call.payloadType = 110;
        call.run(10);
        assertThat(call.problems()).isEmpty();
    }

    @Test
    void aChannelWithNoneOfTheCallsModesEvenInAPause() {
        call = new WatchedCall(Codec.AMR, "112\na=fmtp:112 octet-align=0;mode-set=7\na=rtpmap:112 AMR/8000/1");
        call.setChannelMode(Codec.AMR, 0, 2);
        call.mobile = number -> Frames.amr(FrameClass.NO_DATA, 2, 2);

        assertFound("mode_set | neither side hears anything:"
                + " the BSC has given the channel the AMR modes 0,2, and the call allows only 7");
    }

    @Test
    void modesThatTheChannelLacks() {
        start(Codec.AMR);
        call.setChannelMode(Codec.AMR, 0, 2, 4, 7);
        call.farEnd = number -> Frames.amr(FrameClass.SPEECH_GOOD, 5, 7);

        assertFound("mode_set | mobile hears nothing: the MGW sends AMR modes outside the set 0,2,4,7");
    }

    @Test
    void aClosedMgwPort() {
        start(Codec.FR);
        call.farEnd = number -> null;
        call.rig.network.listen(Rig.MGW, (data, length, from, now) -> call.rig.network.refuse(from.getPort()));

        assertFound("mgw_unreachable | neither side hears anything:"
                + " the MGW's port 127.0.0.1:5002 is closed or cannot be reached");
    }

    @Test
    void anMgwThatHasMovedHasBothItsFaultsNamed() {
        start(Codec.FR);
        call.sourcePort = 6000;
        call.rig.network.listen(Rig.MGW, (data, length, from, now) -> call.rig.network.refuse(from.getPort()));
        call.run(5);

        assertThat(call.state().problems())
                .extracting(finding -> finding.reason() + " " + finding.affects())
                .containsExactly("wrong_source mobile", "mgw_unreachable far-end");
    }

    @Test
    void modesOutsideTheSet() {
        call = new WatchedCall(Codec.AMR, "112\na=fmtp:112 octet-align=0;mode-set=2,7\na=rtpmap:112 AMR/8000/1");
        call.farEnd = number -> Frames.amr(FrameClass.SPEECH_GOOD, 4, 7);

        assertFound("mode_set | mobile hears nothing: the MGW sends AMR modes outside the set 2,7");
    }

    @Test
    void transparentDataOnACallForRlp() {
        call = new WatchedCall(Codec.DATA_9600, "96\na=rtpmap:96 VND.3GPP.IUFP/16000");
        call.mobile = number -> Samples.of(Codec.DATA_9600).get(0);
        call.farEnd = number -> null;

        assertFound(
                "data_service | neither side hears anything: the BTS sends transparent data, and the SDP says iuup");
    }

    @Test
    void pcmInNbFramingOnACallForAmr() {
        start(Codec.AMR);
        call.farEnd = number -> {
            call.sendRtp(112, IuUpPeer.pdu("0000", "d5".repeat(160)));
            return null;
        };

        assertFoundLike("payload_format | .*: payloads are PCM in Nb framing, the SDP says bandwidth-efficient");
    }

    @Test
    void amrWbWhereAmrWasAgreed() {
        call = new WatchedCall(Codec.AMR, Mgcp.AMR);
        call.farEnd = WatchedCall.speech(Codec.AMR_WB);

        assertFound("payload_format | mobile hears nothing:"
                + " payloads are bandwidth-efficient AMR-WB, the SDP says bandwidth-efficient AMR");
    }

    @Test
    void amrWbInAModeThatNeeds32Kbits() {
        call = new WatchedCall(Codec.AMR_WB, "113");
        call.farEnd = number -> null;
        // An uplink frame of 15.85 kbit/s.
        String frame = "0000a80483779c1485b694f580138cc99d31d243cff2e8c9cbcfe8c6daadfa8eb841a822856cfa8f";
        call.e1 = bits -> new BigInteger("1" + frame, 16).toString(2).substring(1);

        assertFound("mode_set | far end hears nothing: the BTS sends AMR-WB modes outside the set 0,1,2:"
                + " those above 12.65 kbit/s do not fit a sub-slot of 16 kbit/s");
    }

    @Test
    void iuUpThatNobodyInitialises() {
        call = new WatchedCall(Codec.AMR, "96\na=rtpmap:96 VND.3GPP.IUFP/16000");
        call.farEnd = number -> null;

        assertFound("iuup_not_initialised | neither side hears anything:"
                + " Iu UP has not been initialised for the frames that the BTS sends");
    }

    @Test
    void aSilentTunnel() {
        startSound(Codec.FR);
        call.rig.network.toward(Rig.TUNNEL, Path.cut());

        assertFound("tunnel_silent | neither side hears anything: the tunnel brings nothing from the BTS");
        assertThat(call.lineProblems())
                .containsExactly("tunnel_silent | calls have no audio:"
                        + " the tunnel at 127.0.0.1:4000 gets nothing from 127.0.0.1:4002");

        call.rig.network.toward(Rig.TUNNEL, Path.delayed(0));
        call.run(8);
        assertThat(call.rig.gateway.diagnosis().problems()).isEmpty();
        assertThat(call.accusations()).containsExactly("tunnel_silent");
    }

    @Test
    void aTunnelThatFallsSilentWithTheMgwIsTheOnlyOneBlamed() {
        startSound(Codec.FR);
        call.farEnd = number -> null;
        call.run(2);
        call.rig.network.toward(Rig.TUNNEL, Path.cut());
        call.run(6);

        assertThat(call.accusations()).containsExactly("tunnel_silent");
    }

    @Test
    void aLossyTunnel() {
        startSound(Codec.FR);
        call.rig.network.toward(Rig.TUNNEL, Path.bad(1, 0.1, 0, 0));

        assertFoundLike("tunnel_loss | far end hears gaps: \\d+% of the frames are lost in the tunnel");
        assertThat(call.lineProblems()).singleElement().asString().endsWith("% of the tunnel's packets are lost");
    }

    @Test
    void whatALossyTunnelDoesToAmrIsNotBlamedOnTheRadio() {
        startSound(Codec.AMR);
        // Only every other frame tells the mode, so after a change a loss takes the next frame along.
        call.mobile = number -> Frames.amr(FrameClass.SPEECH_GOOD, number / 2 % 2 == 0 ? 7 : 4, 7);
        call.rig.network.toward(Rig.TUNNEL, Path.bad(1, 0.25, 0, 0));
        call.run(30);
        call.release();

        assertThat(call.accusations()).containsExactly("tunnel_loss");
        CallRecord record = call.rig.gateway.history().find(call.id).orElseThrow();
        assertThat(record.uplink().damage().radio()).isZero();
    }

    @Test
    void lostSync() {
        startSound(Codec.FR);
        call.e1 = bits -> "1101".repeat(80);

        assertFound("sync_lost | neither side hears anything: the sub-slot has lost TRAU frame sync");
        assertThat(call.accusations()).containsExactly("sync_lost");
    }

    @Test
    void bitErrorsOnTheE1() {
        startSound(Codec.AMR);
        Random random = new Random(1);
        call.e1 = bits -> random.nextInt(5) == 0 ? ScriptedBts.flip(bits, 50) : bits;

        assertFoundLike("frame_errors | far end hears gaps: \\d+% of the frames come damaged from the E1");
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "AMR"})
    void aBadRadioLink(Codec codec) {
        startSound(codec);
        call.mobile = number -> frame(codec, number % 10 < 3 ? FrameClass.SPEECH_BAD : FrameClass.SPEECH_GOOD);

        assertFound("bad_radio | far end hears gaps: the radio link is bad, and loses 30% of the mobile's speech");
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "AMR"})
    void aLostRadioLink(Codec codec) {
        startSound(codec);
        call.mobile = number -> frame(codec, FrameClass.SPEECH_BAD);

        assertFound("no_radio | far end hears nothing: the BTS receives nothing from the mobile");
    }

    @ParameterizedTest
    @CsvSource({"120", "200", "400"})
    void heavyJitter(int millis) {
        startSound(Codec.FR);
        call.rig.network.toward(call.port, Path.bad(1, 0, 0, millis));

        assertFoundLike("jitter | mobile hears .*: RTP from the MGW has \\d+ ms of jitter.*");
        call.run(30);
        assertThat(call.accusations()).containsExactly("jitter");
    }

    @Test
    void lostRtp() {
        startSound(Codec.FR);
        call.rig.network.toward(call.port, Path.bad(1, 0.15, 0, 0));

        assertFoundLike("rtp_loss | mobile hears gaps: \\d+% of the RTP from the MGW is lost");
    }

    @Test
    void aSubSlotThatTheBtsDoesNotUse() {
        start(Codec.FR);
        call.mobile = number -> null;
        call.run(6);

        assertFound("subslot_idle | neither side hears anything:"
                + " the MGW sends RTP, but the BTS sends no TRAU frames on this sub-slot");
    }

    @Test
    void aTunnelWhosePacketsOvertakeEachOther() {
        startSound(Codec.FR);
        Random random = new Random(1);
        call.rig.network.toward(Rig.TUNNEL, () -> new long[] {random.nextInt(8) == 0 ? 300_000_000 : 0});
        call.run(5);

        assertThat(call.lineProblems()).singleElement().asString().endsWith("are overtaken by more than reorder-ms");
    }

    @Test
    void aTunnelThatStallsEverySecond() {
        startSound(Codec.FR);
        call.rig.network.toward(Rig.TUNNEL, () ->
                new long[] {Math.max(0, 300_000_000 - call.rig.network.now() % 1_000_000_000)});
        call.run(5);

        assertThat(call.lineProblems())
                .containsExactly("tunnel_loss | far ends hear gaps: the tunnel falls silent again and again");
    }

    @Test
    void transcodingThreadsThatAreFull() {
        call = new WatchedCall(Codec.FR, "8");
        call.farEnd = number -> {
            call.sendRtp(8, "d5".repeat(160));
            return null;
        };
        call.run(5);
        assertThat(call.accusations()).isEmpty();
        call.workersFull = true;

        assertFoundLike("transcoder_overload | .*: the transcoding threads cannot keep up");
    }

    @Test
    void lossThatOnlyTheMgwSees() {
        start(Codec.FR);
        List<byte[]> sent = call.rig.network.listen(Rig.MGW);
        call.run(5);
        int ssrc = Rtp.parse(sent.get(0)).ssrc();
        byte[] report = ByteBuffer.allocate(32)
                .putInt(0x81c90007)
                .putInt(0x5eed)
                .putInt(ssrc)
                .putInt((51 << 24) | 50)
                .array();
        call.rig.network.inject(report, Rig.MGW + 1, call.port + 1);

        assertFound("remote_rtp_loss | far end hears gaps: the MGW reports 20% of our RTP as lost");
    }
}
