package org.traugw.gateway.channel;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.procedure.RateControl;
import org.traugw.codec.procedure.Service;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Runs the service that the uplink's frame type calls for: DTX, rate control, and the fill of the downlink. */
final class ServiceHandler extends FrameHandler {
    private final ChannelMetrics metrics;
    private final Tally tally;
    private final BooleanSupplier requestDue;
    private ServiceOptions options;
    private int startMode = Amr.UNKNOWN;
    private @Nullable Service service;
    private @Nullable RateControl rateControl;
    private @Nullable Codec codec;

    ServiceHandler(ServiceOptions options, BooleanSupplier requestDue, ChannelMetrics metrics, Tally tally) {
        this.requestDue = requestDue;
        this.options = options;
        this.metrics = metrics;
        this.tally = tally;
    }

    @Override
    boolean uplink(Uplink uplink) {
        TrafficFrame frame = uplink.traffic;
        if (uplink.type.carriesTraffic()) {
            metrics.count(Direction.UPLINK, frame);
            if (uplink.integrity == Integrity.INTACT && frame.codec().isSpeech()) {
                tally.count(radioQuality(frame.frameClass()));
            }
        }
        if (service(frame.codec()).uplink(frame) == Service.Outcome.OUTSIDE_MODE_SET) {
            tally.count(Event.UPLINK_MODE_SET);
        }
        return true;
    }

    @Override
    void downlink(Downlink downlink) {
        TrafficFrame frame = downlink.traffic;
        FrameClass offered = frame.frameClass();
        Service.Outcome outcome = service(frame.codec()).downlink(frame);
        switch (outcome) {
            case PASSED -> {}
            case SUBSTITUTED -> tally.count(Event.FILL_SUBSTITUTED);
            case COMFORT_NOISE -> tally.count(Event.FILL_COMFORT_NOISE);
            case IDLE -> tally.count(Event.FILL_IDLE);
            case OUTSIDE_MODE_SET -> tally.count(Event.DOWNLINK_MODE_SET);
            case ABOVE_REQUEST -> tally.count(Event.MODE_REQUEST_IGNORED);
        }
        if (rateControl != null) {
            for (int left = rateControl.takeDroppedFrames(); left > 0; left--) {
                tally.count(Event.DOWNLINK_SLIP);
            }
        }
        boolean bad =
                offered == FrameClass.SPEECH_BAD || offered == FrameClass.SID_BAD || offered == FrameClass.SID_INVALID;
        boolean passes = frame.codec().isMultirate() ? options.badFramesDownlink() : frame.frameClass() == offered;
        if (bad && !passes && outcome != Service.Outcome.OUTSIDE_MODE_SET) {
            tally.count(Event.DOWNLINK_BAD_FRAME);
        }
        metrics.count(Direction.DOWNLINK, frame);
    }

    /** Forgets the last caller's voice, and takes up other options. */
    void restart(ServiceOptions next) {
        options = next;
        service = null;
        if (rateControl != null) {
            rateControl.restart(next);
        }
    }

    /** Takes up the mode set and the start mode that the BSC has given the channel. The caller stays the same. */
    void modify(ServiceOptions next, int nextStartMode) {
        options = next;
        startMode = nextStartMode;
        if (rateControl != null) {
            rateControl.modify(next, startMode);
        }
    }

    ServiceOptions options() {
        return options;
    }

    void release() {
        service = null;
        rateControl = null;
    }

    /** Returns null unless AMR or AMR-WB is running. */
    @Nullable
    RateControl rateControl() {
        return rateControl;
    }

    private Service service(Codec wanted) {
        if (service == null || wanted != codec) {
            if (!wanted.isMultirate()) {
                rateControl = null;
            } else if (rateControl == null || wanted != codec) {
                rateControl = new RateControl(wanted, options, requestDue);
                rateControl.modify(options, startMode);
            }
            service = rateControl == null ? Service.of(wanted, options) : Service.of(rateControl);
            codec = wanted;
        }
        return service;
    }

    private static Event radioQuality(FrameClass frameClass) {
        return switch (frameClass) {
            case SPEECH_GOOD -> Event.RADIO_GOOD;
            case SPEECH_DEGRADED -> Event.RADIO_DEGRADED;
            case SPEECH_BAD, SID_BAD, SID_INVALID -> Event.RADIO_BAD;
            case SID_FIRST, SID_UPDATE -> Event.RADIO_SID;
            default -> Event.RADIO_NO_DATA;
        };
    }
}
