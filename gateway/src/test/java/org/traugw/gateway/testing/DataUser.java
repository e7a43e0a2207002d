package org.traugw.gateway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.tools.sim.Party;

/** One end of a synchronous data channel. It sends a count without a pause, so that a lost, added or foreign piece shows. */
public final class DataUser implements Party {
    private static final int IDLE = -1;

    private final Codec codec;
    private final List<Integer> heard = new ArrayList<>();
    private final int channel;
    private int count;

    /** The two ends of a channel have the same number, below 16. */
    public DataUser(Codec codec, int channel) {
        this.codec = codec;
        this.channel = channel;
        count = channel << 20;
    }

    private int piecesPerFrame() {
        return codec == Codec.DATA_4800 ? 2 : 4;
    }

    @Override
    public void speak(TrafficFrame frame) {
        frame.start(codec, FrameClass.DATA);
        for (int i = 0; i < piecesPerFrame(); i++) {
            frame.bits()[i] = Long.MIN_VALUE | (3L << 32) | count++;
        }
    }

    @Override
    public void hear(TrafficFrame frame) {
        for (int i = 0; i < piecesPerFrame(); i++) {
            int piece = frame.frameClass() == FrameClass.DATA ? (int) frame.bits()[i] : IDLE;
            if (piece != IDLE || !heard.isEmpty()) {
                heard.add(piece);
            }
        }
    }

    /** Starts listening anew. */
    public void forget() {
        heard.clear();
    }

    /** Returns the counts that it has heard, without the idle times. */
    public List<Integer> data() {
        return heard.stream().filter(piece -> piece != IDLE).toList();
    }

    /** Describes the first few pieces that have not come in their turn. */
    public List<String> breaks() {
        return IntStream.range(1, heard.size())
                .filter(i -> heard.get(i) != heard.get(i - 1) + 1)
                .mapToObj(i -> "%x after %x".formatted(heard.get(i), heard.get(i - 1)))
                .limit(10)
                .toList();
    }

    /** Asserts that it has heard its own channel, without a break, for at least so long. */
    public void assertUnbroken(int millis) {
        assertThat(20 * heard.size() / piecesPerFrame())
                .as("channel %d", channel)
                .isGreaterThanOrEqualTo(millis);
        assertThat(heard.get(0) >> 20).isEqualTo(channel);
        assertThat(breaks()).as("breaks in channel %d", channel).isEmpty();
    }
}
