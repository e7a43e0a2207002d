package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.wire.pcap.PcapWriter;

/** The rig's MGW as an end of Iu UP that makes its PDUs bit by bit, and shares no code with the gateway. */
public final class IuUpPeer {
    private final SimulatedNetwork network;
    private final List<byte[]> received;
    private int sequence = 0xfff0;

    public IuUpPeer(SimulatedNetwork network) {
        this.network = network;
        received = network.listen(Rig.MGW);
    }

    /** Returns a PDU of the first two octets and a payload, with its CRCs. */
    public static String pdu(String head, String payload) {
        byte[] pdu = HexFormat.of().parseHex(head + "0000" + payload);
        seal(pdu);
        String hex = HexFormat.of().formatHex(pdu);
        return head.startsWith("1") ? "%s%02x%s".formatted(head, pdu[2] & 0xfc, payload) : hex;
    }

    /** Puts the CRCs of a PDU of type 0 or 14 right. */
    public static void seal(byte[] pdu) {
        int crcs = (crc(pdu, 0, 2, 6, 0x2f) << 10) | crc(pdu, 4, pdu.length, 10, 0x233);
        ByteBuffer.wrap(pdu).putShort(2, (short) crcs);
    }

    private static int crc(byte[] octets, int from, int to, int width, int generator) {
        int register = 0;
        for (int bit = 8 * from; bit < 8 * to; bit++) {
            int out = ((register >> (width - 1)) ^ (octets[bit / 8] >> (7 - bit % 8))) & 1;
            register = ((register << 1) ^ (out * generator)) & ((1 << width) - 1);
        }
        return register;
    }

    /** Returns an initialisation in versions 1 and 2, with one RFCI of one sub-flow. */
    public static String initialisation(int rfci, int bits, int pduType) {
        return pdu("e000", "02%02x%04x0003%x0".formatted(0xc0 | rfci, bits, pduType));
    }

    public void acknowledge() {
        send(0, "e410f400");
    }

    public void send(int timestamp, String payload) {
        network.inject(packet(timestamp, payload), Rig.MGW, Rig.CALL);
    }

    /** Returns the next packet, for the caller to send or lose. */
    public byte[] packet(int timestamp, String payload) {
        return new Rtp(false, 96, sequence++, timestamp, 1, payload).bytes();
    }

    public List<Rtp> packets() {
        return received.stream().map(Rtp::parse).toList();
    }

    /** Returns the control PDUs that have come. */
    public List<String> control() {
        return packets().stream()
                .map(Rtp::payload)
                .filter(pdu -> pdu.startsWith("e"))
                .toList();
    }

    /** Returns the packets with data PDUs that have come. */
    public List<Rtp> data() {
        return packets().stream()
                .filter(packet -> !packet.payload().startsWith("e"))
                .toList();
    }

    /** Writes what has come as a capture. */
    public Path capture(Path folder) throws IOException {
        Path file = folder.resolve("iuup.pcap");
        List<Rtp> packets = packets();
        try (PcapWriter capture = new PcapWriter(Files.newOutputStream(file))) {
            for (int i = 0; i < packets.size(); i++) {
                long micros =
                        Math.max(0, packets.get(i).timestamp() - packets.get(0).timestamp()) * 125L / 2;
                byte[] packet = received.get(i);
                capture.write(micros, FreePorts.at(Rig.CALL), FreePorts.at(Rig.MGW), packet, packet.length);
            }
        }
        return file;
    }

    /** Asserts that Wireshark finds no fault in what has come, and returns each PDU's type and the size it initialises. */
    public List<String> dissect(Path folder) throws IOException {
        String fields = "-T fields -e iuup.pdu_type -e iuup.rfci.0.flow.0.len -e _ws.expert -e _ws.malformed";
        String command = "exec tshark -r \"$0\" -d udp.port==5002,rtp -d rtp.pt==96,iuup " + fields;
        Outside.program("tshark");
        List<String> lines = Outside.run("sh", "-c", command, capture(folder).toString())
                .lines()
                .map(String::strip)
                .toList();
        assertThat(lines).hasSameSizeAs(received).allMatch(line -> line.matches("\\d+(\\t\\d+)?"));
        return lines;
    }
}
