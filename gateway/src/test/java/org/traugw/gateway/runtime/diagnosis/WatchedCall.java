package org.traugw.gateway.runtime.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

/** A call over MGCP whose two ends do what a test says, and which is judged every second. It starts out sound. */
final class WatchedCall implements AutoCloseable {
    static final String ENDPOINT = "ds/e1-1/s-2/su16-0";

    final Rig rig;
    final ScriptedBts bts;
    final String id;
    final int port;

    /** What each end says in the 20 ms of a number. With null the sub-slot is idle, or the MGW sends nothing. */
    IntFunction<TrafficFrame> mobile;

    IntFunction<TrafficFrame> farEnd;
    /** What the E1 makes of a frame's bits. */
    UnaryOperator<String> e1 = bits -> bits;

    PayloadFormat format = PayloadFormat.STANDARD;
    int payloadType;
    int sourcePort = Rig.MGW;
    boolean workersFull;

    private final List<Status.Problem> seen = new ArrayList<>();
    private int frames;
    private int packets;
    private int transaction;

    /** The media are those of {@link Mgcp#sdp}. */
    WatchedCall(Codec codec, String media) {
        rig = new Rig("mgcp: {listen: '127.0.0.1:2427'}\n" + Rig.CLEARMODE, () -> job -> {
            if (!workersFull) {
                job.run();
            }
            return !workersFull;
        });
        bts = new ScriptedBts(rig.network);
        mobile = speech(codec);
        farEnd = speech(codec);
        payloadType = Integer.parseInt(media.split("\\D", -1)[0]);
        String reply = rig.ask(Mgcp.crcx(++transaction, ENDPOINT, Rig.MGW, media));
        id = Mgcp.id(reply);
        port = Mgcp.port(reply);
    }

    static IntFunction<TrafficFrame> speech(Codec codec) {
        return number -> Frames.speech(codec, number);
    }

    static TrafficFrame frame(Codec codec, FrameClass frameClass) {
        TrafficFrame frame = Frames.speech(codec, 1);
        frame.setFrameClass(frameClass);
        return frame;
    }

    /** Sends an MDCX with the lines that follow its connection id. */
    void modify(String lines) {
        String command = "MDCX " + ++transaction + " " + ENDPOINT + "@mgw MGCP 1.0\nC: 1a\nI: " + id + "\n" + lines;
        assertThat(rig.ask(command)).startsWith("200");
    }

    /** Tells what RSL would, of an activation or a mode modify. */
    void setChannelMode(Codec codec, int... amrModes) {
        int modeSet = amrModes.length == 0 ? 0 : ModeSet.of(amrModes).mask();
        rig.gateway.activate(Endpoint.parse(ENDPOINT), new ChannelMode(codec, modeSet, Amr.UNKNOWN));
    }

    void release() {
        assertThat(rig.ask(Mgcp.dlcx(++transaction, ENDPOINT, id))).startsWith("250");
    }

    void sendRtp(int type, String payload) {
        rig.network.inject(new Rtp(false, type, packets++, 160 * frames, 0x5eed, payload).bytes(), sourcePort, port);
    }

    void run(int seconds) {
        for (int i = 0; i < 50 * seconds; i++) {
            TrafficFrame down = farEnd.apply(frames);
            if (down != null) {
                byte[] out = new byte[PayloadMapping.MAX_OCTETS];
                int length = format.mapping(down.codec()).orElseThrow().pack(down, out, 0);
                sendRtp(payloadType, HexFormat.of().formatHex(out, 0, length));
            }
            TrafficFrame up = mobile.apply(frames);
            bts.send(up == null ? ScriptedBts.IDLE : e1.apply(bts.encode(up)));
            // Early in the second, so that a fault which begins with a run has to wait as long as any can.
            if (frames++ % 50 == 0) {
                rig.keepHouse();
                seen.addAll(rig.gateway.diagnosis().problems());
            }
        }
    }

    Status.CallState state() {
        return rig.gateway.calls().status(id);
    }

    /** Returns the call's present problems, each as its reason and its text. */
    List<String> problems() {
        return describe(state().problems());
    }

    List<String> lineProblems() {
        return describe(rig.gateway.lines().get(0).problems());
    }

    private static List<String> describe(List<Finding> findings) {
        return findings.stream()
                .map(finding -> finding.reason() + " | " + finding.text())
                .toList();
    }

    /** Returns the reasons of all that the call or its line has ever been accused of. */
    List<String> accusations() {
        return seen.stream().map(Status.Problem::reason).distinct().toList();
    }

    @Override
    public void close() {
        rig.close();
    }
}
