package org.traugw.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.tools.inspect.Inspection;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** Multiplexed datagrams and their RTCP, for a gateway with a call on AoIP, one on Nb and one of another host, and for inspect. */
final class Multiplexed {
    private static final Rig RIG = new Rig("threads: 1\nrtp: {multiplex: {port: 15998}}\n" + Rig.CLEARMODE + """
            calls:
              - {endpoint: ds/e1-1/s-2/su16-0, codec: amr, listen: 127.0.0.1:5000, mgw: 127.0.0.1:6000}
              - {endpoint: ds/e1-1/s-2/su16-2, codec: amr, payload: iuup, listen: 127.0.0.1:5002, mgw: 127.0.0.1:6002}
              - {endpoint: ds/e1-1/s-2/su16-4, codec: amr, listen: 127.0.0.1:5004, mgw: 127.0.0.2:6004}
            """);

    private Multiplexed() {}

    static List<byte[]> seeds() {
        return List.of(
                seed(0, "09c4130bb880f012340005678011223344f04426c783681e", "89c40b0bb835682070f04426c783681e"),
                seed(0, "89c5070bb9010140e4002400" + "89c4060bb83668c070f7c0", "89c5070bb9020280e1000000"),
                seed(0, "09c60e0bba807012340005678011223344f7c0"),
                seed(1, "81cc00031122334433475050c0002710"),
                seed(3, "80c9000111223344" + "81cc00031122334433475050e0002710"));
    }

    private static byte[] seed(int how, String... datagrams) {
        return Packets.join(
                how, Stream.of(datagrams).map(HexFormat.of()::parseHex).toList());
    }

    /** The octet before each datagram says whether it is RTCP, for which call, and whether a long pause follows. */
    static void datagrams(byte[] input) throws IOException {
        ByteArrayOutputStream capture = new ByteArrayOutputStream();
        try (PcapWriter writer = new PcapWriter(capture)) {
            Packets.split(input, (how, datagram) -> {
                int from = how % 2 == 1 ? 6001 + (how & 2) : 20000;
                int to = how % 2 == 1 ? 5001 + (how & 2) : 15998;
                RIG.network.inject(datagram, from, to);
                RIG.network.run(how >= 0xf8 ? 2500 : 10);
                try {
                    writer.write(
                            RIG.network.now() / 1000, FreePorts.at(from), FreePorts.at(to), datagram, datagram.length);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
        assertThat(RIG.gateway.calls().status().get(2).quality().packetsReceived())
                .as("packets that have reached the call of another host")
                .isZero();
        Inspection.run(
                new ByteArrayInputStream(capture.toByteArray()),
                "capture",
                new Inspection.Options(null, null, false, false),
                OutputStream.nullOutputStream());
    }
}
