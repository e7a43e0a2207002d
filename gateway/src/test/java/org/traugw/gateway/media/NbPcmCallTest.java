package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.IuUpPeer.initialisation;
import static org.traugw.gateway.testing.IuUpPeer.pdu;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.IuUpPeer;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.Samples;

/** PCM in Nb framing (TS 26.102 8.2.2). */
class NbPcmCallTest {
    private static final String IUFP = "96\na=rtpmap:96 VND.3GPP.IUFP/16000";

    private final List<TrafficFrame> heard = new ArrayList<>();
    private final Queue<TrafficFrame> toSay = new ArrayDeque<>();
    private Rig rig;
    private IuUpPeer peer;

    @BeforeEach
    void needsTheLibraries() {
        Sound.require();
    }

    @AfterEach
    void close() {
        if (rig != null) {
            rig.close();
        }
    }

    private void start(Codec codec, String yaml) {
        rig = new Rig(Rig.CLEARMODE + yaml);
        peer = new IuUpPeer(rig.network);
        TrafficFrame pause = Frames.amr(FrameClass.NO_DATA, 7, 7);
        if (codec != Codec.AMR) {
            pause.start(codec, FrameClass.NO_DATA);
        }
        new SimulatedBts(rig.network, 0).timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                frame.copyFrom(toSay.isEmpty() ? pause : toSay.remove());
            }

            @Override
            public void hear(TrafficFrame frame) {
                heard.add(new TrafficFrame());
                heard.get(heard.size() - 1).copyFrom(frame);
            }
        }));
        rig.network.run(900);
    }

    private void initialiseAsPeer(int millis) {
        peer.send(0, initialisation(5, 64 * millis, 0));
        rig.network.run(600);
        rig.keepHouse();
        rig.network.run(100);
    }

    @ParameterizedTest
    @CsvSource({"nb-pcma, al, 5", "nb-pcmu, ul, 20"})
    void weInitialiseAndSendWhatSoxDecodes(String format, String law, int millis, @TempDir Path folder)
            throws IOException {
        start(Codec.FR, "rtp: {nb-pcm-ms: " + millis + "}\n" + Rig.call("payload: " + format));
        assertThat(peer.data()).isEmpty();
        assertThat(peer.control()).containsOnly(initialisation(0, 64 * millis, 0));
        peer.acknowledge();
        List<TrafficFrame> speech = Samples.continuous(Codec.FR, Rate.KBIT_16).subList(0, 50);
        toSay.addAll(speech);
        rig.network.run(1200);

        List<Rtp> packets = peer.data();
        int first = packets.get(0).octets()[0];
        for (int i = 0; i < packets.size(); i++) {
            String samples = packets.get(i).payload().substring(8);
            assertThat(samples).hasSize(2 * 8 * millis);
            assertThat(packets.get(i).payload()).isEqualTo(pdu("0%x00".formatted((first + i) % 16), samples));
            assertThat(packets.get(i).timestamp() - packets.get(0).timestamp()).isEqualTo(16 * millis * i);
        }
        String all = packets.stream().map(each -> each.payload().substring(8)).collect(Collectors.joining());
        assertThat(Sound.likeness(
                        Sound.decode(speech), Sound.decode(law, HexFormat.of().parseHex(all))))
                .isGreaterThan(0.999);
        assertThat(peer.dissect(folder)).containsOnly("14\t" + 64 * millis, "0");
    }

    /** The timestamps wrap within the first second. */
    @ParameterizedTest
    @CsvSource({"iuup, FR, 5, 0.9", "iuup, AMR, 20, 0.8", "nb-pcma, AMR, 5, 0.8", "nb-pcma, FR, 20, 0.9"})
    void thePeersInitialisationDecidesBothWays(String format, Codec codec, int millis, double likeness) {
        start(codec, Rig.call("payload: " + format));
        initialiseAsPeer(millis);
        int control = peer.control().size();
        heard.clear();
        short[] speech = Sound.speech();
        for (int at = 0; at < speech.length; at += 8 * millis) {
            StringBuilder samples = new StringBuilder();
            for (int i = at; i < at + 8 * millis; i++) {
                samples.append(HexFormat.of().toHexDigits(G711.A_LAW.compress(speech[i])));
            }
            peer.send(2 * at - 9600, pdu("0%x05".formatted(at / (8 * millis) % 16), samples.toString()));
            rig.network.run(millis);
        }
        rig.network.run(200);

        assertThat(Sound.likeness(speech, Sound.decode(heard))).isGreaterThan(likeness);
        assertThat(rig.metric("jitter_buffer_events_total", "restarted")).isZero();
        assertThat(peer.data())
                .hasSizeGreaterThan(2000 / millis)
                .allMatch(packet -> packet.payload().matches("0.05.{%d}".formatted(4 + 16 * millis)));
        assertThat(peer.control()).as("no rate control, and no other offer").hasSize(control);
        assertThat(rig.metric("transcoded_calls")).isOne();
    }

    @Test
    void damagedAndMisshapenPdusAreCountedAndNotPlayed() {
        start(Codec.FR, Rig.call("payload: nb-pcma"));
        initialiseAsPeer(5);
        long[] silence = heard.get(heard.size() - 1).bits();
        heard.clear();
        String loud = "2aaa".repeat(20);
        List<String> pdus = List.of(
                pdu("0045", loud),
                pdu("0085", loud),
                pdu("0005", loud).replaceFirst("aa$", "ab"),
                pdu("0006", loud),
                pdu("0005", loud.substring(2)),
                pdu("0005", loud.repeat(4)));
        for (int i = 0; i < 60; i++) {
            peer.send(80 * i, pdus.get(i % pdus.size()));
            rig.network.run(5);
        }
        rig.network.run(200);

        assertThat(rig.metric("dropped_frames_total", "bad_frame")).isEqualTo(30);
        assertThat(rig.metric("dropped_packets_total", "bad_payload")).isEqualTo(30);
        assertThat(heard)
                .isNotEmpty()
                .allSatisfy(frame -> assertThat(frame.bits()).isEqualTo(silence));
    }

    @Test
    void withNoRoomToTranscodeTheChannelsCodecIsOfferedInstead() {
        start(Codec.FR, "transcoding: {max-calls: 0}\n" + Rig.call("payload: iuup"));
        initialiseAsPeer(5);
        rig.network.run(600);

        assertThat(peer.data()).isEmpty();
        assertThat(peer.control()).last().asString().startsWith("e000").contains("0108");
        assertThat(rig.metric("transcoded_calls")).isZero();
    }

    @Test
    void aPeerThatLeavesPcmFreesItsPlace() {
        start(Codec.FR, Rig.call("payload: iuup"));
        initialiseAsPeer(20);
        peer.send(0, initialisation(1, 264, 0));
        toSay.addAll(Samples.continuous(Codec.FR, Rate.KBIT_16).subList(0, 20));
        rig.network.run(200);
        rig.keepHouse();

        assertThat(peer.data()).last().matches(packet -> packet.payload().matches("0.01.{4}d.{65}"));
        assertThat(rig.metric("transcoded_calls")).isZero();
    }

    @Test
    void theProcessThatTakesOverGoesOnInPcm() throws Exception {
        start(Codec.FR, Rig.call("payload: iuup"));
        initialiseAsPeer(5);
        Future<LineSnapshot> saved = rig.gateway.snapshots().get(0).get();
        rig.network.run(100);
        LineSnapshot snapshot = saved.get();
        rig.close();
        int control = peer.control().size();
        int data = peer.data().size();
        rig = new Rig(Rig.CLEARMODE + Rig.call("payload: iuup"), rig.network);
        rig.gateway.resume(List.of(snapshot), snapshot.millis() + 100);
        rig.network.run(1000);

        assertThat(peer.control()).hasSize(control);
        assertThat(peer.data()).hasSizeGreaterThan(data + 180).allMatch(packet -> packet.octets().length == 44);
    }

    @ParameterizedTest
    @CsvSource({"pcma, nb-pcma", "pcmu, nb-pcmu", "transparent, iu-transparent"})
    void aFormatParameterSelectsItOverMgcpAndTheJournalKeepsIt(String flag, String format, @TempDir Path folder)
            throws IOException {
        String yaml = "mgcp: {listen: '127.0.0.1:2427'}\n" + Rig.CLEARMODE;
        rig = new Rig(yaml);
        rig.resume(folder);
        String parameter = "a=fmtp:96 " + flag + "=1";
        String reply = rig.ask(Mgcp.crcx(1, "ds/e1-1/s-2/su16-0", Rig.MGW, IUFP + "\n" + parameter));
        assertThat(reply).contains("a=rtpmap:96 VND.3GPP.IUFP/16000", parameter);
        rig.close();

        rig = new Rig(yaml);
        rig.resume(folder);
        assertThat(rig.gateway.calls().info(Mgcp.id(reply)).spec().media().format())
                .hasToString(format);
    }
}
