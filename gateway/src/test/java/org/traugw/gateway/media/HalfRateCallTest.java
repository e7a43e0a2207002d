package org.traugw.gateway.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** Calls at either rate and in every format, set up over MGCP. */
class HalfRateCallTest {
    private static final int AGENT = 2727;

    private final Rig rig = new Rig(Rig.CLEARMODE + "mgcp:\n");
    private final List<byte[]> replies = rig.network.listen(AGENT);
    private final SimulatedBts bts = new SimulatedBts(rig.network, 0);
    private int transaction;

    @AfterEach
    void close() {
        rig.close();
    }

    private String create(String subSlot, int port, String media) {
        String command = Mgcp.crcx(++transaction, "ds/e1-1/s-2/" + subSlot, port, media.replace("|", "\n"));
        rig.network.inject(command.getBytes(StandardCharsets.US_ASCII), AGENT, 2427);
        rig.network.run(0);
        return new String(replies.get(replies.size() - 1), StandardCharsets.US_ASCII);
    }

    private SimulatedCall call(String name, Codec codec, PayloadFormat format, String media) throws IOException {
        SubSlot subSlot = Endpoint.parseSubSlot(name);
        int port = 6000 + 2 * transaction;
        List<TrafficFrame> sample = Samples.of(codec).stream()
                .filter(frame -> frame.mode() <= Amr.highestMode(subSlot.rate()))
                .filter(frame -> format != PayloadFormat.IUUP
                        || codec == Codec.AMR
                        || !frame.frameClass().isSid())
                .toList();
        SimulatedCall call =
                new SimulatedCall(rig, subSlot, sample, format, port, Mgcp.port(create(name, port, media)));
        bts.timeslot.activate(call.ccu);
        return call;
    }

    private void talk(List<SimulatedCall> calls) {
        rig.network.run(3000);
        calls.forEach(call -> call.speak(500));
        rig.network.run(11_000);
        calls.forEach(call -> call.assertIntact(300));
    }

    @Test
    void eightAmrCallsShareATimeslotAndChangeLayoutWithoutLosingAFrame() throws IOException {
        List<SimulatedCall> calls = new ArrayList<>();
        for (int offset = 0; offset < 8; offset++) {
            calls.add(call("su8-" + offset, Codec.AMR, PayloadFormat.STANDARD, Mgcp.AMR));
        }
        talk(calls);
        assertThat(calls).allMatch(call -> call.ccu.timing().isAligned());
        for (String mode : List.of("4.75", "5.15", "5.90", "6.70", "7.40")) {
            assertThat(rig.metric("amr_frames_total", "uplink", mode)).isPositive();
            assertThat(rig.metric("amr_frames_total", "downlink", mode)).isPositive();
        }
        assertThat(rig.metric("frame_errors_total")).isZero();
        assertThat(rig.metric("subslots", "active")).isEqualTo(8);
    }

    @Test
    void ratesAndServicesMixInATimeslot() throws IOException {
        List<SimulatedCall> calls = List.of(
                call("su16-0", Codec.EFR, PayloadFormat.STANDARD, "110"),
                call("su8-2", Codec.HR, PayloadFormat.STANDARD, "111"),
                call("su8-3", Codec.DATA_4800_HR, PayloadFormat.STANDARD, "120"),
                call("su16-4", Codec.HR, PayloadFormat.STANDARD, "111"),
                call("su8-7", Codec.HR, PayloadFormat.STANDARD, "111"));
        talk(calls);
        assertThat(calls.get(1).ccu.timing().isAligned()).isTrue();
        assertThat(rig.gateway.subSlots(line -> true))
                .extracting(slot -> slot.endpoint().substring("ds/e1-1/s-2/".length()) + " " + slot.codec())
                .containsExactly("su16-0 efr", "su8-2 hr", "su8-3 data4800-hr", "su16-4 hr", "su8-6 null", "su8-7 hr");
    }

    @Test
    void aSubSlotFindsItsRateWithoutACallAndWithoutAPauseBetween() {
        Ccu previous = null;
        for (String name : List.of("su16-2", "su8-3", "su16-2", "su8-2")) {
            SampleChecker silence = new SampleChecker(Samples.of(Codec.AMR));
            Ccu ccu = new Ccu(Endpoint.parseSubSlot(name), 0, silence.facing(silence));
            bts.timeslot.release(previous);
            bts.timeslot.activate(ccu);
            previous = ccu;
            rig.network.run(3000);
            assertThat(ccu.hasFailed()).as(name).isFalse();
            assertThat(ccu.timing().isAligned()).as(name).isTrue();
            assertThat(rig.gateway.subSlots(line -> true))
                    .filteredOn(slot -> !slot.state().equals("idle"))
                    .extracting(slot -> slot.endpoint())
                    .containsExactly("ds/e1-1/s-2/" + name);
        }
        assertThat(rig.events("urgent_alarm")).isZero();
    }

    /** TS 48.061 6.8.1.3 and 6.10.2. */
    @ParameterizedTest
    @CsvSource({"HR", "AMR", "DATA_4800_HR"})
    void lostSyncAt8KbitsIsReportedByUfeAndNeverByAnUrgentAlarm(Codec codec) {
        try (Rig bare = new Rig(Rig.CLEARMODE)) {
            List<byte[]> downlink = bare.network.listen(Rig.BTS);
            SubSlot subSlot = Endpoint.parseSubSlot("su8-0");
            SampleChecker silence = new SampleChecker(Samples.of(codec));
            Ccu ccu = new Ccu(subSlot, 0, silence.facing(silence));
            byte[] octets = new byte[160];
            for (int i = 0; i < 110; i++) {
                if (i < 10) {
                    ccu.transmit(octets, 0, octets.length);
                } else {
                    for (int at = 0; at < octets.length; at++) {
                        octets[at] = (byte) (at % 3 == 0 ? 0 : 0x80);
                    }
                }
                bare.network.inject(
                        Rtp.frame(97, i, HexFormat.of().formatHex(octets)).bytes(), Rig.BTS, Rig.TUNNEL);
                bare.network.run(20);
            }

            FrameSync sync = new FrameSync(subSlot.rate());
            FrameDecoder decoder = new FrameDecoder(subSlot.rate(), Direction.DOWNLINK);
            TrauFrame frame = new TrauFrame(subSlot.rate());
            TrafficFrame heard = new TrafficFrame();
            List<Boolean> errors = new ArrayList<>();
            for (byte[] packet : downlink) {
                for (byte octet : Rtp.parse(packet).octets()) {
                    sync.push((octet >> 7) & 1, 1);
                    if (sync.poll(frame) == FrameSync.Event.FRAME) {
                        decoder.decode(frame, heard);
                        errors.add(heard.control().uplinkFrameError());
                    }
                }
            }
            assertThat(errors.size()).isGreaterThan(105);
            assertThat(errors.subList(15, errors.size())).containsOnly(true);
            assertThat(bare.events("sync_lost")).isOne();
            assertThat(bare.events("urgent_alarm")).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "su16-0, FR,           TW_TS_001, 3|a=fmtp:3 tw-ts-001=1",
        "su16-0, EFR,          TW_TS_001, 110|a=rtpmap:110 GSM-EFR/8000/1|a=fmtp:110 tw-ts-001=1",
        "su8-1,  HR,           TW_TS_002, 111|a=rtpmap:111 GSM-HR-08/8000/1|a=fmtp:111 tw-ts-002=1",
        "su8-1,  AMR,          TW_TS_006, 112|a=fmtp:112 octet-align=1;tw-ts-006=1|a=rtpmap:112 AMR/8000/1",
        "su16-0, DATA_9600,    TW_TS_007, 127|a=rtpmap:127 VND.THEMWI.CCSD/8000",
        "su16-0, DATA_14400,   TW_TS_007, 127|a=rtpmap:127 VND.THEMWI.CCSD/8000",
        "su8-0,  DATA_4800_HR, TW_TS_007, 127|a=rtpmap:127 VND.THEMWI.CCSD/8000",
        "su16-0, AMR,          IUUP,      96|a=rtpmap:96 VND.3GPP.IUFP/16000",
        "su16-0, FR,           IUUP,      96|a=rtpmap:96 VND.3GPP.IUFP/16000",
        "su16-0, EFR,          IUUP,      96|a=rtpmap:96 VND.3GPP.IUFP/16000",
        "su8-5,  HR,           IUUP,      96|a=rtpmap:96 VND.3GPP.IUFP/16000"
    })
    void everyFormatCarriesACall(String subSlot, Codec codec, PayloadFormat format, String media) throws IOException {
        talk(List.of(call(subSlot, codec, format, media)));
        assertThat(rig.gateway.calls().status())
                .extracting(call -> call.payload())
                .containsExactly(format.toString());
        assertThat(rig.metric("dropped_packets_total")).isZero();
        assertThat(rig.metric("jitter_buffer_events_total", "restarted")).isZero();
    }

    @ParameterizedTest
    @CsvSource({"3", "110", "112|a=rtpmap:112 AMR/8000/1|a=fmtp:112 mode-set=7"})
    void whatDoesNotFitHalfRateIsRefused(String media) {
        assertThat(create("su8-0", Rig.MGW, media)).startsWith("534 ");
    }
}
