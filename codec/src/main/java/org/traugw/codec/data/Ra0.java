package org.traugw.codec.data;

/**
 * The RA0 function (TS 48.020 clause 4): characters of eight bits, parity included, in a synchronous stream. An instance
 * reads one stream. TS 44.021 has the details, and this is not confirmed against it.
 *
 * <pre>
 * | 0 | eight bits, the lowest first | 1, which a fast sender may leave out now and then | any more ones |
 * </pre>
 */
public final class Ra0 {
    /** What the stream held. */
    public interface Listener {
        /** Takes a character; {@code stopped} is false if the next one started in place of its stop bit. */
        void character(int value, boolean stopped);

        /** Hears of more zeros than two characters can have. */
        void breakSignal();
    }

    private static final int WAITING = -1;
    private static final int IN_BREAK = -2;

    private final Listener listener;

    /** How many bits of a character have come, or one of the states above. */
    private int state = WAITING;

    private int value;

    /** A NUL without a stop bit may be the start of a break. */
    private boolean heldNul;

    public Ra0(Listener listener) {
        this.listener = listener;
    }

    /** Returns the ten bits to send, the first on top. */
    public static int write(int character) {
        return (Integer.reverse(character) >>> 24 << 1) | 1;
    }

    /** Takes the low {@code count} bits of a value, up to 64. */
    public void push(long bits, int count) {
        for (int i = count - 1; i >= 0; i--) {
            push((int) (bits >>> i) & 1);
        }
    }

    /** Gives up the character under way, as bits were lost. */
    public void reset() {
        state = WAITING;
        heldNul = false;
    }

    private void push(int bit) {
        if (state == IN_BREAK) {
            state = bit == 1 ? WAITING : IN_BREAK;
        } else if (state == WAITING) {
            state = bit == 1 ? WAITING : 0;
            value = 0;
        } else if (state < 8) {
            value |= bit << state++;
        } else {
            end(bit == 1);
        }
    }

    private void end(boolean stopped) {
        boolean allZeros = value == 0 && !stopped;
        if (allZeros && heldNul) {
            heldNul = false;
            state = IN_BREAK;
            listener.breakSignal();
            return;
        }
        if (heldNul) {
            listener.character(0, false);
        }
        heldNul = allZeros;
        if (!allZeros) {
            listener.character(value, stopped);
        }
        state = stopped ? WAITING : 0;
        value = 0;
    }
}
