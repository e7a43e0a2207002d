package org.traugw.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.SimulatedNetwork.MILLI;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.testing.E1Line;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Samples;

/** The whole gateway on a line that comes in SAToP. */
class SatopLineTest {
    private static final String TUNNEL =
            "tunnels: [{line: 1, type: satop, timeslots: [2], listen: 127.0.0.1:4000, peer: 127.0.0.1:4002%s}]\n";

    private Rig rig;

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({
        "AMR, ''",
        "FR, ', rtp-header: true'",
        "DATA_9600, ', packet-frames: 32'",
        "EFR, ', label: 5, peer-label: 6'"
    })
    void aCallIsIntactBothWays(Codec codec, String keys) throws IOException {
        rig = new Rig(TUNNEL.formatted(keys) + Rig.call("codec: " + codec));
        BtsTimeslot timeslot = new BtsTimeslot();
        SimulatedSite site =
                new SimulatedSite(rig, rig.gateway.config().tunnels().get(0).bts(), new TreeMap<>(Map.of(2, timeslot)));
        SimulatedCall call = new SimulatedCall(
                rig,
                new SubSlot(Rate.KBIT_16, 0),
                Samples.usualRandom(codec, Rate.KBIT_16),
                PayloadFormat.STANDARD,
                Rig.MGW,
                Rig.CALL);
        timeslot.activate(call.ccu);
        rig.network.run(2000);

        call.speak(100);
        rig.network.run(3000);

        call.assertIntact(100);
        assertThat(site.tally.snapshot()).doesNotContainKeys("e1_crc_error", "e1_alignment_lost", "e1_unframed");
    }

    @Test
    void theTimeslotsThatAreNotEndedPassToTheBscAndBack() {
        rig = new Rig(TUNNEL.formatted(", bsc: {type: satop, listen: 127.0.0.1:4010, peer: 127.0.0.1:4012}"));
        List<byte[]> atBts = rig.network.listen(Rig.BTS);
        List<byte[]> atBsc = rig.network.listen(4012);
        E1Line bts = new E1Line(false, (frame, timeslot) -> timeslot == 0 ? 0xff : timeslot);
        E1Line bsc = new E1Line(true, (frame, timeslot) -> timeslot == 0 ? 0xff : 0x40 + timeslot);
        play(E1Line.packets(E1Line.without(bts.next(2000), 0, 99), 256), Rig.TUNNEL);
        play(E1Line.packets(E1Line.without(bsc.next(2000), 0, 300), 256), 4010);

        rig.network.run(200);

        for (int timeslot = 1; timeslot < 32; timeslot++) {
            assertThat(atBsc.get(150)[4 + timeslot] & 0xff).isEqualTo(timeslot == 2 ? 0xff : timeslot);
            assertThat(atBts.get(150)[4 + timeslot] & 0xff).isEqualTo(timeslot == 2 ? 0xff : 0x40 + timeslot);
        }
    }

    private void play(List<byte[]> packets, int port) {
        Iterator<byte[]> left = packets.iterator();
        rig.network.every(MILLI, () -> {
            if (left.hasNext()) {
                rig.network.inject(left.next(), port + 2, port);
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "nothing,,",
        "L, e1_down, is down",
        "AIS, e1_down, AIS",
        "zeros, e1_unframed, no framed E1",
        "imitation, e1_unframed, imitates timeslot 0",
        "alarm, e1_remote_alarm, the BTS reports",
        "slips, e1_slips, again and again",
        "errors, e1_bit_errors, from the BTS",
        "sizes, tunnel_loss, wrong size"
    })
    void whatIsWrongWithTheLineIsNamed(String fault, String reason, String words) {
        rig = new Rig(TUNNEL.formatted(""));
        // The line repeats after a multiframe, once its first CRC is right.
        E1Line line = new E1Line(!fault.equals("imitation"), (frame, timeslot) -> switch (timeslot) {
            case 0 -> fault.equals("alarm") ? 0xdf : 0xff;
            case 9 -> fault.equals("imitation") ? 0x9b + frame % 2 * 0x44 : 0xff;
            default -> 0xff;
        });
        line.next(16);
        List<byte[]> two = E1Line.packets(line.next(16), 256);
        List<byte[]> packets = new ArrayList<>();
        IntStream.range(0, 5000).forEach(i -> packets.add(spoil(two.get(i % 2).clone(), i, fault)));
        play(packets, Rig.TUNNEL);

        for (int second = 0; second < 5; second++) {
            rig.network.run(1000);
            rig.keepHouse();
        }

        List<Status.Problem> problems = rig.gateway.diagnosis().problems();
        assertThat(problems).map(Status.Problem::reason).isEqualTo(reason == null ? List.of() : List.of(reason));
        assertThat(problems).allMatch(problem -> problem.text().contains(words));
    }

    private static byte[] spoil(byte[] packet, int number, String fault) {
        ByteBuffer.wrap(packet).putInt(number);
        switch (fault) {
            case "L" -> packet[0] = 0x08;
            case "AIS" -> Arrays.fill(packet, 4, packet.length, (byte) 0xff);
            case "zeros" -> Arrays.fill(packet, 4, packet.length, (byte) 0);
            case "slips" -> {
                if (number / 700 % 2 == 1) {
                    System.arraycopy(packet, 4, packet, 5, 255);
                    packet[4] = (byte) 0xff;
                }
            }
            case "errors" -> packet[20] = (byte) (number % 20 == 0 ? 0xfe : 0xff);
            default -> {}
        }
        return fault.equals("sizes") && number % 20 == 19 ? Arrays.copyOf(packet, 200) : packet;
    }
}
