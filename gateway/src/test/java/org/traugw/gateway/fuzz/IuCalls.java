package org.traugw.gateway.fuzz;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.testing.IuUpPeer;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;

/** Feeds live calls whose SDUs are whole octets: PCM in Nb framing, and data in either mode of Iu UP. */
final class IuCalls {
    private record Kind(Codec codec, PayloadFormat format, int octets, int pduType) {}

    private static final List<Kind> KINDS = List.of(
            new Kind(Codec.FR, PayloadFormat.IUUP, 40, 0),
            new Kind(Codec.DATA_9600, PayloadFormat.IUUP, 60, 1),
            new Kind(Codec.DATA_14400, PayloadFormat.IUUP, 72, 1),
            new Kind(Codec.DATA_9600, PayloadFormat.IU_TRANSPARENT, 24, 0));

    private static Rig rig;

    private IuCalls() {}

    static List<byte[]> seeds() {
        return KINDS.stream().map(IuCalls::seed).toList();
    }

    private static byte[] seed(Kind kind) {
        String sdu = "5a".repeat(kind.octets);
        String data = kind.format.isSupportMode() ? IuUpPeer.pdu(kind.pduType + "000", sdu) : sdu;
        String first = IuUpPeer.initialisation(0, 8 * kind.octets, kind.pduType);
        return Packets.join(
                KINDS.indexOf(kind) | (kind.pduType << 2) | (20 << 3),
                Stream.of(Rtp.frame(96, 0, first), Rtp.frame(96, 1, data), Rtp.frame(96, 3, data))
                        .map(Rtp::bytes)
                        .toList());
    }

    private static Rig start() {
        StringBuilder config = new StringBuilder(Rig.CLEARMODE + "calls:\n");
        for (int i = 0; i < KINDS.size(); i++) {
            config.append("  - {endpoint: ds/e1-1/s-2/su16-%d, payload: %s, listen: 127.0.0.1:%d, mgw: 127.0.0.1:%d}%n"
                    .formatted(2 * i, KINDS.get(i).format, 5000 + 2 * i, 6000 + 2 * i));
        }
        Rig started = new Rig(config.toString());
        SimulatedBts bts = new SimulatedBts(started.network, 0);
        for (int i = 0; i < KINDS.size(); i++) {
            SampleChecker silence = new SampleChecker(Samples.of(KINDS.get(i).codec));
            bts.timeslot.activate(new Ccu(new SubSlot(Rate.KBIT_16, 2 * i), 0, silence.facing(silence)));
        }
        started.network.run(500);
        return started;
    }

    /** PDUs get their CRCs put right, unless the input says not to. */
    static void accept(byte[] input) {
        rig = rig == null ? start() : rig;
        Packets.split(input, (how, packet) -> {
            if (packet.length >= 16 && (how & 4) == 0) {
                byte[] pdu = Arrays.copyOfRange(packet, 12, packet.length);
                IuUpPeer.seal(pdu);
                System.arraycopy(pdu, 0, packet, 12, pdu.length);
            }
            rig.network.inject(packet, 6000 + 2 * (how & 3), 5000 + 2 * (how & 3));
            rig.network.run((how >> 3) & 31);
            rig.gateway.calls().answerPcmRequests();
        });
    }
}
