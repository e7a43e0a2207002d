package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.tools.files.PayloadReader;
import org.traugw.gateway.wire.RedundantPayload;
import org.traugw.gateway.wire.RtpPacket;

/** Reads payloads with redundancy as their primary blocks. An absent one is taken from the next that has a copy of it. */
final class RecoveringReader implements PayloadReader {
    private final PayloadReader reader;
    private final RedundantPayload blocks = new RedundantPayload();

    /** The payload that has been read ahead, and how many records are owed up to and including its own. */
    private byte @Nullable [] ahead;

    private long owed;

    RecoveringReader(PayloadReader reader) {
        this.reader = reader;
    }

    @Override
    public byte @Nullable [] next() throws IOException {
        if (owed == 0) {
            readAhead();
        }
        if (owed == 0) {
            return null;
        }
        long age = --owed * RtpPacket.FRAME;
        for (int block = 0; ahead != null && block <= blocks.primary(); block++) {
            if (blocks.age(block) == age && (block == blocks.primary() || blocks.isEarlierData(block))) {
                return Arrays.copyOfRange(ahead, blocks.offset(block), blocks.offset(block) + blocks.length(block));
            }
        }
        return new byte[0];
    }

    private void readAhead() throws IOException {
        do {
            ahead = reader.next();
            owed += ahead == null ? 0 : 1;
        } while (ahead != null && ahead.length == 0);
        if (ahead != null && !blocks.wrap(ahead, 0, ahead.length)) {
            throw error("the redundancy header points outside these " + ahead.length + " octets; check --redundancy");
        }
    }

    @Override
    public InputException error(String cause) {
        return reader.error(cause);
    }
}
