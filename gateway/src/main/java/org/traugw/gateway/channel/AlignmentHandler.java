package org.traugw.gateway.channel;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.procedure.TimeAlignment;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Obeys the BTS's orders for the time and phase of the downlink (GSM 08.60 4.6.1). */
final class AlignmentHandler extends FrameHandler {
    private final Rate rate;
    private ChannelOptions options;
    private final Tally tally;
    private final Consumer<ChannelChange> onChange;
    private TimeAlignment alignment;
    private @Nullable Codec codec;

    AlignmentHandler(Rate rate, ChannelOptions options, Tally tally, Consumer<ChannelChange> onChange) {
        this.rate = rate;
        this.options = options;
        this.tally = tally;
        this.onChange = onChange;
        alignment = new TimeAlignment(options.roundTripFrames());
    }

    @Override
    boolean uplink(Uplink uplink) {
        Codec now = uplink.traffic.codec();
        if (now != codec) {
            // Between FR and EFR the timing stands. Other changes count as a new allocation (4.4, 4.6.1.1).
            if (codec == null || !codec.isSpeech() || (now != Codec.FR && now != Codec.EFR)) {
                alignment = TimeAlignment.of(now, rate, options.roundTripFrames());
            }
            codec = now;
        }
        if (!now.isSpeech()) {
            return true;
        }
        if (uplink.event == FrameSync.Event.SYNC_LOST) {
            alignment.restart();
        } else if (uplink.event == FrameSync.Event.FRAME && alignment.uplinkMoved(uplink.shift)) {
            tally.count(Event.HANDOVER);
        }

        Control control = uplink.traffic.control();
        if (!options.timeAlignment() && control.timeAlignment() != Control.PAC) {
            control.setTimeAlignment(Control.NO_CHANGE);
            control.setTimeAlignmentExtension(0);
        }
        TimeAlignment.State before = alignment.state();
        alignment.uplink(control, now.isMultirate());
        if (alignment.state() == TimeAlignment.State.ABANDONED && before != TimeAlignment.State.ABANDONED) {
            tally.count(Event.TIME_ALIGNMENT_ABANDONED);
            onChange.accept(ChannelChange.TIME_ALIGNMENT_ABANDONED);
        }
        return true;
    }

    @Override
    void downlink(Downlink downlink) {
        downlink.invertPhase = alignment.invertsPhase();
        downlink.shift = alignment.downlink(downlink.traffic.control());
        if (downlink.invertPhase) {
            tally.count(Event.PHASE_ALIGNMENT);
        }
        if (downlink.shift != 0) {
            tally.count(Event.TIME_ALIGNMENT);
        }
    }

    void configure(ChannelOptions next) {
        options = next;
        alignment.setRoundTrip(next.roundTripFrames());
    }

    boolean invertsPhase() {
        return alignment.invertsPhase();
    }

    void release() {
        codec = null;
    }

    /** Returns null unless a speech service is running. */
    TimeAlignment.@Nullable State state() {
        return codec != null && codec.isSpeech() ? alignment.state() : null;
    }
}
