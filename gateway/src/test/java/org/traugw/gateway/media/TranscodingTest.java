package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ShortBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.Efr;
import org.traugw.gateway.control.api.Api;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.media.transcode.G711;
import org.traugw.gateway.media.transcode.NativeState;
import org.traugw.gateway.media.transcode.Transcoder;
import org.traugw.gateway.media.transcode.WorkerPool;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.Sound;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.Samples;

class TranscodingTest {

    private final List<TrafficFrame> heard = new ArrayList<>();
    private final Queue<TrafficFrame> toSay = new ArrayDeque<>();
    private TrafficFrame pause;
    private Rig rig;
    private List<byte[]> mgw;
    private Ccu ccu;
    private int sequence;
    private int timestamp;

    @BeforeEach
    void needsTheLibraries() {
        Sound.require();
    }

    @AfterEach
    void nativeStateIsFreedWithTheCall() {
        if (rig != null) {
            rig.close();
        }
        await().until(() -> NativeState.live() == 0);
    }

    private void start(Codec codec, String keys) {
        start(new Rig(Rig.CLEARMODE + Rig.call(keys)), codec);
    }

    /** Starts a phone, whose pauses in AMR request 12.2 kbit/s, and waits for time alignment. */
    private void start(Rig started, Codec codec) {
        rig = started;
        mgw = rig.network.listen(Rig.MGW);
        pause = Frames.amr(FrameClass.NO_DATA, 7, 7);
        if (codec != Codec.AMR) {
            pause.start(codec, FrameClass.NO_DATA);
        }
        ccu = new Ccu(new SubSlot(Rate.KBIT_16, 0), 0, new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                frame.copyFrom(toSay.isEmpty() ? pause : toSay.remove());
            }

            @Override
            public void hear(TrafficFrame frame) {
                TrafficFrame kept = new TrafficFrame();
                kept.copyFrom(frame);
                kept.control().setRif(frame.control().rif());
                heard.add(kept);
            }
        });
        new SimulatedBts(rig.network, 0).timeslot.activate(ccu);
        rig.network.run(2000);
        mgw.clear();
        heard.clear();
    }

    private void send(short[] pcm, int packetSamples) {
        for (int at = 0; at + packetSamples <= pcm.length; at += packetSamples) {
            StringBuilder payload = new StringBuilder();
            for (int i = at; i < at + packetSamples; i++) {
                payload.append(HexFormat.of().toHexDigits(G711.A_LAW.compress(pcm[i])));
            }
            inject(8, timestamp, payload.toString());
            timestamp += packetSamples;
            rig.network.run(packetSamples / 8);
        }
    }

    private void inject(int type, int time, String payload) {
        rig.network.inject(new Rtp(false, type, sequence++, time, 1, payload).bytes(), Rig.MGW, Rig.CALL);
    }

    private short[] uplink(String soxType) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        mgw.forEach(packet -> octets.writeBytes(Rtp.parse(packet).octets()));
        return Sound.decode(soxType, octets.toByteArray());
    }

    @ParameterizedTest
    @CsvSource({"FR, pcma, al, 8", "FR, pcmu, ul, 0", "AMR, pcma, al, 8", "AMR, pcmu, ul, 0"})
    void theUplinkIsWhatSoxDecodesFromTheSameFrames(Codec codec, String payload, String soxType, int payloadType) {
        // The AMR sample has all eight modes, and pauses with comfort noise.
        List<TrafficFrame> frames = codec == Codec.AMR ? Samples.of(codec) : Samples.continuous(codec, Rate.KBIT_16);
        start(codec, "payload: " + payload);
        toSay.addAll(frames);
        rig.network.run(20L * frames.size() + 100);

        short[] expected = Sound.decode(frames);
        short[] got = uplink(soxType);
        int lag = Sound.lag(Arrays.copyOf(expected, 8000), got);
        assertThat(expected).hasSize(160 * frames.size());
        for (int i = 0; i < expected.length; i++) {
            // Half a step is at most a 32nd of the value, and near zero it is 8.
            assertThat((int) got[i + lag])
                    .as("sample %d", i)
                    .isCloseTo(expected[i], within(Math.abs(expected[i]) / 32 + 9));
        }
        List<Rtp> packets = mgw.stream().map(Rtp::parse).toList();
        assertThat(packets).allMatch(packet -> packet.type() == payloadType);
        assertThat(packets.get(packets.size() - 1).timestamp() - packets.get(0).timestamp())
                .isEqualTo(160 * (packets.size() - 1));
    }

    @ParameterizedTest
    @CsvSource({"FR", "EFR", "AMR"})
    void lostSpeechIsSubstitutedAndThenMuted(Codec codec) {
        start(codec, "payload: pcma");
        List<TrafficFrame> frames = Samples.continuous(codec, Rate.KBIT_16).subList(0, 40);
        toSay.addAll(frames);
        rig.network.run(2000);
        int[] whole = peaks(uplink("al"));
        int loudest = IntStream.range(0, 40).reduce(0, (best, i) -> whole[i] > whole[best] ? i : best);

        // The same again, but the radio fails just after the loudest frame.
        mgw.clear();
        toSay.addAll(frames.subList(0, loudest));
        rig.network.run(2000);
        int[] cut = peaks(uplink("al"));
        assertThat(cut[loudest + 1]).isGreaterThan(whole[loudest] / 10);
        assertThat(cut[loudest + 20]).isLessThan(whole[loudest] / 100);
    }

    private static int[] peaks(short[] pcm) {
        return IntStream.range(0, pcm.length / 160)
                .map(frame -> IntStream.range(160 * frame, 160 * frame + 160)
                        .map(i -> Math.abs(pcm[i]))
                        .max()
                        .orElseThrow())
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "FR, 7, 160, 0.9",
        "FR, 7, 80, 0.9",
        "FR, 7, 40, 0.9",
        "AMR, 0, 160, 0.7",
        "AMR, 1, 160, 0.7",
        "AMR, 2, 160, 0.7",
        "AMR, 3, 160, 0.7",
        "AMR, 4, 160, 0.7",
        "AMR, 5, 160, 0.7",
        "AMR, 6, 80, 0.8",
        "AMR, 7, 40, 0.8"
    })
    void theDownlinkDecodesWithSoxToWhatWasSent(Codec codec, int mode, int packetSamples, double likeness) {
        start(codec, "payload: pcma, amr-mode-set: " + mode);
        short[] speech = Sound.speech();
        send(speech, packetSamples);
        rig.network.run(200);
        assertThat(heard).allMatch(frame -> codec != Codec.AMR || frame.mode() == mode);
        assertThat(Sound.likeness(speech, Sound.decode(heard))).isGreaterThan(likeness);
    }

    @Test
    void efrIsAmrAt122BothWays() {
        start(Codec.EFR, "payload: pcma");
        short[] speech = Sound.speech();
        send(speech, 160);
        rig.network.run(200);
        List<TrafficFrame> asAmr = new ArrayList<>();
        for (TrafficFrame frame : heard) {
            asAmr.add(Frames.amr(FrameClass.SPEECH_GOOD, 7, 7));
            Efr.toAmr(frame.bits(), asAmr.get(asAmr.size() - 1).bits());
        }
        short[] decoded = Sound.decode(asAmr);
        assertThat(Sound.likeness(speech, decoded)).isGreaterThan(0.8);

        mgw.clear();
        toSay.addAll(heard);
        rig.network.run(2400);
        assertThat(Sound.likeness(decoded, uplink("al"))).isGreaterThan(0.99);
    }

    @Test
    void aPauseHasItsHangoverThenSidFirstThenAnUpdateEveryEighthFrame() {
        start(Codec.AMR, "payload: pcma");
        send(Sound.speech(), 160);
        send(new short[16_000], 160);
        String pattern = heard.stream()
                .map(frame -> switch (frame.frameClass()) {
                    case SPEECH_GOOD -> "S";
                    case SID_FIRST -> "F";
                    case SID_UPDATE -> "U";
                    default -> ".";
                })
                .collect(Collectors.joining());
        int silenceFrom = (Sound.lag(Sound.speech(), Sound.decode(heard)) + 16_000) / 160;
        assertThat(pattern.substring(silenceFrom)).matches("S{7,}F\\.\\.(U\\.{7}){8,}(U\\.{0,7})?");
    }

    @Test
    void anFrPauseHasItsHangoverAndThenASidInEveryFrame() {
        start(Codec.FR, "payload: pcma");
        send(Sound.speech(), 160);
        send(new short[8000], 160);
        String pattern = heard.stream()
                .map(frame -> frame.frameClass() == FrameClass.SID_UPDATE ? "U" : "S")
                .collect(Collectors.joining());
        assertThat(pattern).matches("U+S{100,}U{30,}");
    }

    @Test
    void theModeFollowsTheRequestAStepEvery40MsOnFramesThatIndicateIt() {
        start(Codec.AMR, "payload: pcma, amr-mode-set: [0, 2, 4, 7]");
        short[] speech = Sound.speech();
        send(Arrays.copyOf(speech, 4000), 160);
        heard.clear();
        pause.setRequest(0);
        send(Arrays.copyOf(speech, 3360), 160);
        pause.setRequest(7);
        send(Arrays.copyOf(speech, 4000), 160);
        assertThat(heard.stream().map(frame -> "" + frame.mode()).collect(Collectors.joining()))
                .matches("7+44220+22447+");
        for (int i = 1; i < heard.size(); i++) {
            assertThat(heard.get(i).control().rif())
                    .isNotEqualTo(heard.get(i - 1).control().rif());
        }
    }

    @Test
    void timeAlignmentMovesTheSampleWindow() {
        start(Codec.FR, "payload: pcma");
        short[] speech = Sound.speech();
        short[] lastHalf = Arrays.copyOfRange(speech, 12_000, 16_000);
        send(Arrays.copyOf(speech, 4000), 160);
        int before = Sound.lag(Arrays.copyOf(speech, 2400), Sound.decode(heard));
        // The radio now wants its frames 5 ms later.
        ccu.handOver(40);
        send(Arrays.copyOfRange(speech, 4000, 16_000), 160);
        rig.network.run(200);
        short[] decoded = Sound.decode(heard);
        assertThat(Sound.lag(lastHalf, Arrays.copyOfRange(decoded, 12_000, decoded.length)))
                .isEqualTo(before - 40);
    }

    /** GSM 08.60 4.5.2 and 4.5.3. */
    @ParameterizedTest
    @CsvSource({"FR", "EFR"})
    void idleSpeechFramesStandForMissingPacketsIfTheyAreWanted(Codec codec) {
        start(codec, "payload: pcma, idle-frames: true");
        long counted = rig.metric("fill_frames_total", "idle");
        rig.network.run(400);
        assertThat(rig.metric("fill_frames_total", "idle") - counted).isEqualTo(20);
        short[] speech = Arrays.copyOf(Sound.speech(), 160 * 50);
        send(speech, 160);
        rig.network.run(1000);
        inject(101, timestamp, "088a0640");
        rig.network.run(1000);

        // Each sound is followed by 15 frames in which its echo fades, and a tone by 40 ms of silence before those.
        assertThat(heard.stream()
                        .map(frame -> frame.frameClass() == FrameClass.IDLE ? "-" : "S")
                        .collect(Collectors.joining()))
                .matches("-{20,}S{64,66}-+S{26,28}-+");
    }

    @Test
    void aTelephoneEventBecomesItsTonesForItsDuration() {
        start(Codec.FR, "payload: pcma");
        // The key 8 at -10 dBm0 for 200 ms, with its end sent three times.
        for (String update : List.of("080a0190", "080a0320", "080a04b0", "088a0640", "088a0640", "088a0640")) {
            inject(101, 0, update);
            rig.network.run(50);
        }
        rig.network.run(300);
        short[] pcm = Sound.decode(heard);
        List<Integer> sounding = IntStream.range(0, pcm.length / 160)
                .filter(frame -> Sound.amplitude(pcm, 160 * frame, 160 * frame + 160, 852) > 2000)
                .boxed()
                .toList();
        assertThat(sounding).hasSize(10);
        int from = 160 * sounding.get(2);
        assertThat(Sound.amplitude(pcm, from, from + 800, 852)).isBetween(3600.0, 6400.0);
        assertThat(Sound.amplitude(pcm, from, from + 800, 1336)).isBetween(3600.0, 6400.0);
    }

    @Test
    void theDelayComesBackDownAfterAWorkerHasStalled() {
        Queue<Runnable> held = new ArrayDeque<>();
        start(new Rig(Rig.CLEARMODE + Rig.call("payload: pcma"), () -> held::add), Codec.FR);
        rig.network.every(SimulatedNetwork.MILLI, () -> {
            while (!held.isEmpty()) {
                held.remove().run();
            }
        });
        rig.network.run(100);
        assertThat(rig.gateway.calls().status().get(0).quality().bufferMs()).isGreaterThan(400);
        rig.network.run(1500);
        assertThat(rig.gateway.calls().status().get(0).quality().bufferMs()).isLessThanOrEqualTo(40);
        held.forEach(Runnable::run);
    }

    @Test
    void aChangeOfLawChangesThePayloadType() {
        Router router = new Router();
        rig = new Rig(Rig.CLEARMODE);
        Api.install(router, rig.gateway, dryRun -> null);
        String call = "{\"endpoint\": \"ds/e1-1/s-2/su16-0\", \"payload\": \"pcma\", \"payload-type\": 8}";
        router.route("POST", "/api/v1/calls", new DefaultHttpHeaders(), call);
        String id = rig.gateway.calls().status().get(0).id();
        router.route("PATCH", "/api/v1/calls/" + id, new DefaultHttpHeaders(), "{\"payload\": \"pcmu\"}");
        assertThat(rig.gateway.calls().info(id).spec().media().payloadType(Codec.FR))
                .isZero();
    }

    @Test
    void aStuckWorkerCostsCountedFramesAndNoMemory() {
        List<Runnable> stuck = new ArrayList<>();
        start(new Rig(Rig.CLEARMODE + Rig.call("payload: pcma"), () -> stuck::add), Codec.FR);
        assertThat(stuck).hasSize(2 * Transcoder.MAX_JOBS);
        assertThat(rig.metric("dropped_frames_total", "uplink", "transcoder")).isPositive();
        assertThat(ccu.hasFailed()).isFalse();
        stuck.forEach(Runnable::run);
        rig.network.run(0);
        assertThat(mgw).hasSize(Transcoder.MAX_JOBS);
    }

    @Test
    void aWorkerThreadGivesTheSameSound() throws IOException {
        try (WorkerPool pool = new WorkerPool(1)) {
            pool.prepare();
            AtomicInteger done = new AtomicInteger();
            List<TrafficFrame> frames =
                    Samples.continuous(Codec.AMR, Rate.KBIT_16).subList(0, Transcoder.MAX_JOBS);
            try (Transcoder transcoder = new Transcoder(Codec.AMR, pool.next(), done::incrementAndGet)) {
                frames.forEach(frame -> assertThat(transcoder.decode(frame, 0)).isTrue());
                await().until(() -> done.get() == frames.size());
                ShortBuffer pcm = ShortBuffer.allocate(160 * frames.size());
                frames.forEach(frame -> pcm.put(transcoder.takeDecoded().pcm));
                assertThat(pcm.array()).isEqualTo(Sound.decode(frames));
            }
        }
    }

    @Test
    void mgcpTranscodesOnlyWhenItMustAndWithinItsLimit() {
        start(new Rig(Rig.CLEARMODE + "mgcp:\ntranscoding: {max-calls: 1}"), Codec.HR);
        BiFunction<Integer, String, String> create =
                (offset, media) -> rig.ask(Mgcp.crcx(++sequence, "ds/e1-1/s-2/su16-" + offset, Rig.MGW, media));
        assertThat(create.apply(0, "8")).startsWith("534 ").contains("hr cannot be transcoded");
        assertThat(create.apply(2, "8 0 3")).contains("RTP/AVP 3\r");
        assertThat(create.apply(4, "0 8 97\na=rtpmap:97 telephone-event/8000"))
                .contains("RTP/AVP 0 97\r", "a=rtpmap:0 PCMU/8000", "a=rtpmap:97 telephone-event/8000");
        assertThat(create.apply(6, "8")).startsWith("403 ");
        assertThat(create.apply(4, "8")).startsWith("200 ");
    }

    @Test
    void telephoneEventsMayBeNamedInTheLocalOptions() {
        start(new Rig(Rig.CLEARMODE + "mgcp:"), Codec.FR);

        assertThat(rig.ask("CRCX 1 ds/e1-1/s-2/su16-0@mgw MGCP 1.0\nC: 1a\nM: recvonly\nL: a:PCMA;telephone-event\n"))
                .contains("RTP/AVP 8 101\r", "a=rtpmap:101 telephone-event/8000");
    }

    @Test
    void g711AgreesWithSoxOnEveryOctet() {
        byte[] octets = new byte[256];
        IntStream.range(0, 256).forEach(i -> octets[i] = (byte) i);
        for (G711 law : G711.values()) {
            short[] samples = Sound.decode(law == G711.A_LAW ? "al" : "ul", octets);
            for (int i = 0; i < 256; i++) {
                assertThat(law.expand(octets[i])).isEqualTo(samples[i]);
                assertThat(law.expand(law.compress(samples[i]))).isEqualTo(samples[i]);
            }
        }
    }
}
