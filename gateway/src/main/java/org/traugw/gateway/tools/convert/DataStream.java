package org.traugw.gateway.tools.convert;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.files.PayloadReader;
import org.traugw.gateway.wire.RedundancyWriter;

/**
 * How a data channel lies in its RTP payloads. The conversions know only the first subcircuit, without redundancy.
 *
 * @param subcircuit which pair of bits it has in each octet, from 0 to 3 (TS 48.020 clause 14)
 * @param redundancy the level, or 1 for none (TS 48.103 5.6)
 */
public record DataStream(int subcircuit, int redundancy) {
    /** It changes nothing, and so suits any payload. */
    public static final DataStream PLAIN = new DataStream(0, 1);

    /** Returns an output that takes plain payloads, and gives them to another in this form. */
    public Output writingTo(Output output) {
        if (equals(PLAIN)) {
            return output;
        }
        RedundancyWriter writer = new RedundancyWriter(redundancy, PayloadTypes.CLEARMODE);
        byte[] payload = new byte[RedundancyWriter.MAX_OCTETS];
        return (plain, length) -> {
            for (int i = 0; i < length; i++) {
                payload[i] = (byte) ((0xff00 | plain[i]) >> (2 * subcircuit));
            }
            if (length == 0) {
                writer.forget();
            }
            output.write(payload, length == 0 || redundancy == 1 ? length : writer.wrap(payload, 0));
        };
    }

    /** Returns a reader of the plain payloads that another's stand for. */
    public PayloadReader readingFrom(PayloadReader reader) {
        PayloadReader blocks = redundancy == 1 ? reader : new RecoveringReader(reader);
        return new PayloadReader() {
            @Override
            public byte @Nullable [] next() throws IOException {
                byte[] block = blocks.next();
                for (int i = 0; block != null && i < block.length; i++) {
                    block[i] = (byte) (block[i] << (2 * subcircuit));
                }
                return block;
            }

            @Override
            public InputException error(String cause) {
                return reader.error(cause);
            }
        };
    }
}
