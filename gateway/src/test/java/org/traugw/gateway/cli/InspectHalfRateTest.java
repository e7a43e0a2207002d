package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.wire.pcap.PcapWriter;

class InspectHalfRateTest {
    @TempDir
    Path folder;

    @Test
    void findsEachSubSlotAtItsOwnRate() throws IOException {
        BtsTimeslot timeslot = new BtsTimeslot();
        Map.of("su16-0", Codec.AMR, "su8-2", Codec.HR, "su8-3", Codec.AMR, "su8-6", Codec.DATA_4800_HR)
                .forEach((name, codec) -> {
                    SubSlot subSlot = Endpoint.parseSubSlot(name);
                    SampleChecker checker = new SampleChecker(Samples.continuous(codec, subSlot.rate()));
                    checker.play(100);
                    timeslot.activate(new Ccu(subSlot, 0, checker.facing(checker)));
                });
        byte[] octets = new byte[100 * 160];
        timeslot.transmit(octets, 0, octets.length);
        JsonNode found = traugw("inspect", "--json", Files.write(folder.resolve("slot.bin"), octets))
                .json()
                .at("/streams/0/sub_slots");
        assertThat(found.findValuesAsText("sub_slot")).containsExactly("su16-0", "su8-2", "su8-3", "su8-6");
        assertThat(found.findValues("type").toString())
                .isEqualTo("[{\"amr\":100}, {\"hr\":100}, {\"amr\":100}, {\"data_hr\":100}]");
    }

    @ParameterizedTest
    @CsvSource({
        "fr16-up.trau, 16, fr, standard",
        "efr16-up.trau, 16, efr, tw-ts-001",
        "hr8-up.trau, 8, hr, standard",
        "hr8-up.trau, 8, hr, tw-ts-002",
        "amr16-up.trau, 16, amr, standard",
        "amr16-up.trau, 16, amr, octet-aligned",
        "amr8-up.trau, 8, amr, tw-ts-006",
        "amr16-up.trau, 16, amr, iuup",
        "fr16-up.trau, 16, fr, iuup",
        "data14400-16-up.trau, 16, data14400, tw-ts-007"
    })
    void namesTheCodecAndFormatOfACallsRtp(String frames, int rate, String codec, String format) throws IOException {
        List<String> payloads = traugw(
                        "convert",
                        "uplink",
                        "--rate=" + rate,
                        "--payload=" + format,
                        Outside.vectors().resolve(frames))
                .lines();
        Path file = folder.resolve("call.pcap");
        try (PcapWriter capture = new PcapWriter(Files.newOutputStream(file))) {
            for (int i = 0; i < payloads.size(); i++) {
                if (!payloads.get(i).equals("NULL")) {
                    byte[] packet = Rtp.frame(100, i, payloads.get(i)).bytes();
                    capture.write(20_000L * i, FreePorts.at(5000), FreePorts.at(5002), packet, packet.length);
                }
            }
        }
        JsonNode stream = traugw("inspect", "--json", file).json().at("/streams/0/transport");
        assertThat(stream.path("codec").asText() + " " + stream.path("payload").asText())
                .isEqualTo(codec + " " + format);
    }
}
