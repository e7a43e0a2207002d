package org.traugw.gateway.channel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.metrics.Counters;
import org.traugw.metrics.Family;
import org.traugw.metrics.LineMetrics;
import org.traugw.metrics.Tally;

/** The counters that the traffic channels of one line share. */
public final class ChannelMetrics {
    private final Tally tally;
    private final Counters frames;
    private final Counters amrFrames;

    public ChannelMetrics(LineMetrics line) {
        tally = line.tally();
        frames = line.byDirection(
                Family.FRAMES,
                Arrays.stream(Codec.values()).map(Codec::toString).toList());
        amrFrames = line.byDirection(
                Family.AMR_FRAMES,
                Stream.concat(
                                IntStream.range(0, Amr.MODES).mapToObj(Amr::rate),
                                IntStream.rangeClosed(0, AmrWb.HIGHEST_CARRIED).mapToObj(AmrWb::rate))
                        .toList());
    }

    Tally newTally() {
        return tally.part();
    }

    void count(Direction direction, TrafficFrame frame) {
        frames.add(2 * frame.codec().ordinal() + direction.ordinal(), 1);
        if (frame.codec().isMultirate() && frame.frameClass().isSpeech() && !AmrWb.isRefused(frame)) {
            int label = frame.codec() == Codec.AMR ? frame.mode() : Amr.MODES + frame.mode();
            amrFrames.add(2 * label + direction.ordinal(), 1);
        }
    }
}
