package org.traugw.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.traugw.gateway.media.rtp.OctetBuffer;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.wire.RedundantPayload;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Tally;

/** Packets with RFC 2198 redundancy, through their parser and the buffer that takes their blocks. */
final class Redundant {
    private Redundant() {}

    static List<byte[]> seeds() {
        List<String> headers = List.of("78", "f80280a078", "f80500a0f80280a078");
        int[] blocks = {1, 2, 3, 3, 2, 1};
        int[] times = {0, 1, 2, 5, 5, 5};
        List<byte[]> stream = IntStream.range(0, blocks.length)
                .mapToObj(i -> new Rtp(
                                false,
                                121,
                                i,
                                160 * times[i],
                                1,
                                headers.get(blocks[i] - 1) + "3f".repeat(160 * blocks[i]))
                        .bytes())
                .toList();
        List<byte[]> small = IntStream.range(0, 8)
                .mapToObj(i -> new Rtp(false, 121, 2 * i, 8 * i, 1, "f8001004780102030405060708").bytes())
                .toList();
        return List.of(Packets.join(1, stream), Packets.join(0, small));
    }

    /** After each packet, the input says how many periods are played. */
    static void accept(byte[] input) {
        OctetBuffer buffer = new OctetBuffer(4, new Tally());
        RtpPacket packet = new RtpPacket();
        RedundantPayload blocks = new RedundantPayload();
        Packets.split(input, (how, data) -> {
            if (packet.wrap(data, data.length) && blocks.wrap(data, packet.offset(), packet.length())) {
                int primary = blocks.primary();
                assertThat(IntStream.rangeClosed(0, primary).map(blocks::length))
                        .allMatch(length -> length >= 0);
                assertThat(blocks.offset(0)).isEqualTo(packet.offset() + 4 * primary + 1);
                assertThat(blocks.offset(primary) + blocks.length(primary))
                        .isEqualTo(packet.offset() + packet.length());
                if (blocks.length(primary) > 0) {
                    assertThat(buffer.put(packet, blocks)).isBetween(-1, primary);
                }
            }
            for (int i = 0; i < how % 8; i++) {
                buffer.take(new Discard());
            }
            assertThat(buffer.depth()).isLessThanOrEqualTo(51);
        });
    }

    private static final class Discard implements OctetBuffer.Reader {
        @Override
        public void receive(byte[] octets, int offset, int count) {
            assertThat(offset + count).isLessThanOrEqualTo(octets.length);
        }

        @Override
        public void lose(int count) {
            assertThat(count).isBetween(1, RtpPacket.FRAME);
        }
    }
}
