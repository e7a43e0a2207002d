package org.traugw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.cli.Invocation.traugw;
import static org.traugw.gateway.cli.Recordings.frames;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.gateway.abis.tunnel.Satop;
import org.traugw.gateway.testing.E1Line;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.metrics.Tally;

class InspectSatopTest {
    @TempDir
    Path folder;

    /** Returns a line with the usual call in timeslot 5. */
    private static byte[] line(boolean crc, int phase) throws IOException {
        byte[] call = Recordings.call();
        E1Line line = new E1Line(crc, (frame, timeslot) -> timeslot == 5 ? call[frame] : 0xff);
        return E1Line.without(line.next(call.length), 0, phase);
    }

    private Path capture(List<byte[]> packets) throws IOException {
        int micros = (packets.get(0).length - 4) * 125 / 32;
        return new TestCapture().flow(4002, micros, packets).write(folder);
    }

    @ParameterizedTest
    @CsvSource({"true, 0, 256, crc4", "false, 333, 188, basic"})
    void findsTheCallUnderItsTimeslotsNumber(boolean crc, int phase, int size, String framing) throws IOException {
        List<byte[]> packets = E1Line.packets(line(crc, phase), size);
        Collections.swap(packets, 300, 301);
        Path file = capture(packets);

        JsonNode report = traugw("inspect", "--json", "--frames", file).json();

        assertThat(report.findValuesAsText("kind")).containsExactly("satop");
        assertThat(report.findValuesAsText("framing")).containsExactly(framing);
        assertThat(report.at("/streams/0/sub_slots/0/timeslot").asInt()).isEqualTo(5);
        assertThat(report.findValuesAsText("hex")).isEqualTo(frames("fr16-up.trau", 50));
        Path frames = Files.write(folder.resolve("call.trau"), frames("fr16-up.trau", 50));
        assertThat(traugw("convert", "uplink", "--timeslot=5", file).output())
                .isEqualTo(traugw("convert", "uplink", frames).output());
    }

    @Test
    void aSlipAndALostPacketAreCountedAndGiveNoDamagedFrame() throws IOException {
        List<byte[]> packets = E1Line.packets(E1Line.without(line(true, 9), 256 * 4095, 1), 256);
        packets.set(200, null);

        JsonNode report =
                traugw("inspect", "--json", "--frames", capture(packets)).json();

        assertThat(report.at("/streams/0/transport/lost").asInt()).isOne();
        assertThat(report.at("/streams/0/transport/alignment_lost").asInt()).isOne();
        assertThat(report.findValuesAsText("hex")).hasSizeBetween(46, 48).isSubsetOf(frames("fr16-up.trau", 50));
    }

    @Test
    void aLineOfOnesIsKnownByItsRate() throws IOException {
        byte[] ones = new byte[100 * 256];
        Arrays.fill(ones, (byte) 0xff);

        assertThat(traugw("inspect", capture(E1Line.packets(ones, 256))).output())
                .contains("satop", "framing none", "ais 88");
    }

    @Test
    void wiresharkDecodesWhatWeSend() throws IOException {
        Satop satop = new Satop(new TreeMap<>(Map.of(2, new BtsTimeslot())), false, null, new Tally());
        List<byte[]> packets = new ArrayList<>();
        byte[] out = new byte[300];
        packets.add(Arrays.copyOf(out, satop.pack(8, out)));
        satop.silent();
        packets.add(Arrays.copyOf(out, satop.pack(8, out)));
        String options = "-d udp.port==4002,pwsatopcw -T fields -E separator=,"
                + " -e pwsatop.cw.rbit -e pwsatop.payload.len -e _ws.expert.message";
        List<String> command =
                new ArrayList<>(List.of("tshark", "-r", capture(packets).toString()));
        command.addAll(List.of(options.split(" ", -1)));

        assertThat(Outside.run(command.toArray(String[]::new)).lines()).containsExactly("0,256,", "1,256,");
    }
}
