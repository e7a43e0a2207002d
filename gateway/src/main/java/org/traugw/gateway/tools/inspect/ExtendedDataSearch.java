package org.traugw.gateway.tools.inspect;

import java.util.BitSet;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.TrauFrame;

/**
 * Finds E-TRAU frames in a recording that starts within a 14.4 kbit/s call. A TRAU never has to, as it is in sync from the
 * frames that open the call (GSM 08.60 4.8.3), so {@link FrameSync} does not.
 */
final class ExtendedDataSearch {
    private static final int FRAME = Rate.KBIT_16.frameBits();

    /** 16 zeros, a 1, and C1 to C5. */
    private static final int HEADER = 0b1_11111;

    private static final int HEADER_BITS = 22;
    private static final int IN_A_ROW = 3;
    private static final int KEPT = 1024;

    private final BitSet history = new BitSet(KEPT);

    /** For each phase, how many frames in a row have had a header that ends there. */
    private final byte[] headers = new byte[FRAME];

    private long end;
    private int last = -1;

    /** Takes the low {@code count} bits of a value. Returns how many bits ago the frames started, or 0 if none have. */
    int push(long bits, int count) {
        int ago = 0;
        for (int i = count - 1; i >= 0; i--, end++) {
            last = (last << 1) | ((int) (bits >>> i) & 1);
            history.set((int) (end % KEPT), (last & 1) != 0);
            int phase = (int) (end % FRAME);
            boolean header = (last & ((1 << HEADER_BITS) - 1)) == HEADER;
            headers[phase] = (byte) (header ? Math.min(headers[phase] + 1, IN_A_ROW) : 0);
            if (headers[phase] == IN_A_ROW) {
                ago = (IN_A_ROW - 1) * FRAME + HEADER_BITS + i;
            }
        }
        return ago;
    }

    /** Returns one of the last bits; 1 ago is the latest. */
    int bit(int ago) {
        return history.get((int) ((end - ago) % KEPT)) ? 1 : 0;
    }

    /** Returns a receiver that has had one frame, and so expects another with its next bit. */
    static FrameSync lockedSync() {
        FrameSync sync = new FrameSync(Rate.KBIT_16);
        TrauFrame frame = new TrauFrame(Rate.KBIT_16);
        for (int at = 0; at < FRAME; at += Long.SIZE) {
            // As a frame that opens a call: C1 to C5 are 10100, and all else is ones.
            sync.push(at == 0 ? 0x0000d3ffffffffffL : -1, Long.SIZE);
        }
        sync.poll(frame);
        return sync;
    }
}
