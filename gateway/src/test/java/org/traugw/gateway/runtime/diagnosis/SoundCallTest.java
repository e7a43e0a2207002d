package org.traugw.gateway.runtime.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.runtime.diagnosis.WatchedCall.frame;
import static org.traugw.gateway.runtime.diagnosis.WatchedCall.speech;

import java.util.HexFormat;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedNetwork.Path;

/** A sound call is never accused, whatever it goes through. */
class SoundCallTest {
    private WatchedCall call;

    @AfterEach
    void isNeverAccused() {
        try (WatchedCall ended = call) {
            assertThat(ended.accusations()).isEmpty();
        }
    }

    private void start(Codec codec) {
        String efr = "110\na=rtpmap:110 GSM-EFR/8000";
        call = new WatchedCall(codec, codec == Codec.AMR ? Mgcp.AMR : codec == Codec.EFR ? efr : "3");
    }

    /** Returns a pause under DTX: a SID now and then, and between them what that side has for no frame. */
    private static IntFunction<TrafficFrame> pause(Codec codec, boolean uplink) {
        TrafficFrame sid = Frames.sid(codec);
        TrafficFrame none = frame(codec, codec == Codec.AMR ? FrameClass.NO_DATA : FrameClass.SPEECH_BAD);
        return number -> number % 50 == 0 || number % (codec == Codec.AMR ? 8 : 24) == 0 ? sid : uplink ? none : null;
    }

    @ParameterizedTest
    @EnumSource(names = {"FR", "EFR", "AMR"})
    void talkAndPauses(Codec codec) {
        start(codec);
        for (int seconds : new int[] {1, 1, 1, 2, 12}) {
            call.mobile = speech(codec);
            call.farEnd = pause(codec, false);
            call.run(seconds);
            call.mobile = pause(codec, true);
            call.farEnd = speech(codec);
            call.run(seconds);
        }
        call.farEnd = pause(codec, false);
        call.run(10);

        assertThat(call.rig.gateway.diagnosis().seconds(call.id))
                .allMatch(second -> second.uplinkConcealed() == 0 && second.downlinkConcealed() <= 1);
    }

    @Test
    void setUpAndRelease() {
        start(Codec.FR);
        call.mobile = number -> null;
        call.farEnd = number -> null;
        call.run(20);
        call.farEnd = speech(Codec.FR);
        call.mobile = number -> frame(Codec.FR, FrameClass.SPEECH_BAD);
        call.run(6);
        call.mobile = speech(Codec.FR);
        call.run(5);
        call.mobile = number -> frame(Codec.FR, FrameClass.SPEECH_BAD);
        call.run(2);
        call.mobile = number -> null;
        call.run(6);
    }

    @Test
    void bothEndsFallSilentWithoutASid() {
        start(Codec.FR);
        call.run(5);
        call.mobile = number -> frame(Codec.FR, FrameClass.SPEECH_BAD);
        call.farEnd = number -> null;
        call.run(15);
        call.mobile = speech(Codec.FR);
        call.farEnd = speech(Codec.FR);
        call.run(5);
    }

    @Test
    void aChangeOfCodecThatReachesTheTwoSidesASecondApart() {
        start(Codec.FR);
        call.run(5);
        call.mobile = speech(Codec.AMR);
        call.run(1);
        call.modify("M: sendrecv\n" + Mgcp.sdp(Rig.MGW, Mgcp.AMR));
        call.run(1);
        call.farEnd = speech(Codec.AMR);
        call.payloadType = 112;
        call.run(6);
    }

    @Test
    void ringingAndHoldInTheCoreBehindOsmoMgw() {
        start(Codec.FR);
        call.rig.network.inject(new byte[] {0x23}, Rig.MGW, call.port);
        for (int turn = 0; turn < 2; turn++) {
            call.farEnd = number -> null;
            call.run(30);
            call.farEnd = speech(Codec.FR);
            call.run(5);
        }
    }

    @Test
    void ringingBehindAnMgwThatSendsRtcp() {
        start(Codec.FR);
        call.farEnd = number -> null;
        for (int report = 0; report < 5; report++) {
            call.rig.network.inject(HexFormat.of().parseHex("80c9000100005eed"), Rig.MGW + 1, call.port + 1);
            call.run(7);
        }
    }

    @Test
    void ringingWhileNobodyTalks() {
        start(Codec.FR);
        call.mobile = pause(Codec.FR, true);
        call.farEnd = number -> null;
        call.run(30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"inactive", "sendonly", "recvonly", "loopback"})
    void holdByMode(String mode) {
        start(Codec.FR);
        call.run(5);
        call.modify("M: " + mode + "\n");
        call.run(8);
        call.farEnd = number -> null;
        call.run(12);
        call.modify("M: sendrecv\n");
        call.run(1);
        call.farEnd = speech(Codec.FR);
        call.run(6);
    }

    @Test
    void holdByAddress() {
        start(Codec.FR);
        call.run(5);
        call.modify("M: sendrecv\n" + Mgcp.sdp(Rig.MGW, "3").replace("c=IN IP4 127.0.0.1", "c=IN IP4 0.0.0.0"));
        call.farEnd = number -> null;
        call.run(12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"13 2a0102030405", "101 050a0140"})
    void comfortNoiseAndKeyPressesThatWereNeverAgreed(String packet) {
        start(Codec.FR);
        call.run(5);
        call.farEnd = number -> {
            call.sendRtp(Integer.parseInt(packet.split(" ", -1)[0]), packet.split(" ", -1)[1]);
            return null;
        };
        call.run(10);
    }

    @Test
    void anOrdinaryNetworkAndRadio() {
        start(Codec.AMR);
        call.rig.network.toward(call.port, Path.bad(1, 0.005, 0.005, 30));
        call.rig.network.toward(Rig.TUNNEL, Path.bad(2, 0.002, 0, 10));
        call.mobile = number -> frame(Codec.AMR, number % 40 == 0 ? FrameClass.SPEECH_BAD : FrameClass.SPEECH_GOOD);
        call.run(120);
    }

    @Test
    void aStrangerBesideTheMgw() {
        start(Codec.FR);
        call.rig.network.every(20_000_000, () -> call.rig.network.inject(new byte[45], 6000, call.port));
        call.run(10);

        assertThat(call.state().stranger()).isEqualTo("127.0.0.1:6000");
    }
}
