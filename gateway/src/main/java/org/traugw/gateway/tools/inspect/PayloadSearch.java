package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.text.Names;

/** Finds the codec and the payload format of a call's RTP stream, by trying them all, and counts its frames. */
final class PayloadSearch {
    /** After so many packets, a reading that fits less than half is given up. */
    private static final int TRIAL = 50;

    private final List<Reader> readers = new ArrayList<>();
    private final TrafficFrame frame = new TrafficFrame();
    private final byte[] again = new byte[PayloadMapping.MAX_OCTETS];
    private long packets;

    /** The plain formats come first, and so win a tie. */
    PayloadSearch() {
        for (PayloadFormat format : PayloadFormat.values()) {
            for (Codec codec : Codec.values()) {
                if (codec.isSpeech() || format != PayloadFormat.STANDARD) {
                    format.mapping(codec, Direction.DOWNLINK)
                            .ifPresent(mapping -> readers.add(new Reader(codec, format, mapping)));
                }
            }
        }
    }

    void accept(byte[] payload) {
        readers.forEach(reader -> reader.read(payload));
        if (++packets == TRIAL) {
            readers.removeIf(reader -> 2 * reader.accepted < packets);
        }
    }

    void finish(Findings findings) {
        readers.stream()
                .filter(reader -> 2 * reader.fitting > packets)
                .max(Comparator.comparingLong(reader -> reader.fitting))
                .ifPresent(best -> {
                    findings.transport.put("codec", best.codec.toString());
                    findings.transport.put("payload", best.format.toString());
                    findings.transport.putAll(best.classes);
                    findings.putIfAny("bad_payloads", packets - best.accepted);
                });
    }

    private final class Reader {
        final Codec codec;
        final PayloadFormat format;
        final PayloadMapping mapping;
        final Map<String, Long> classes = new TreeMap<>();
        long accepted;
        long fitting;

        Reader(Codec codec, PayloadFormat format, PayloadMapping mapping) {
            this.codec = codec;
            this.format = format;
            this.mapping = mapping;
        }

        void read(byte[] payload) {
            int count = mapping.unpack(
                    payload,
                    0,
                    payload.length,
                    frame,
                    (read, i, n) -> classes.merge(Names.label(read.frameClass()), 1L, Long::sum));
            if (count != PayloadMapping.MALFORMED && payload.length > 0) {
                accepted++;
                fitting += count == 1 && isExtended(payload) ? 0 : 1;
            }
        }

        /** A plain format's reader accepts the extended one too, but would not have written its first octet. */
        private boolean isExtended(byte[] payload) {
            if (format != PayloadFormat.STANDARD && format != PayloadFormat.OCTET_ALIGNED) {
                return false;
            }
            int length = mapping.pack(frame, again, 0);
            return length == 0 || (length <= payload.length && again[0] != payload[0]);
        }
    }
}
