package org.traugw.gateway.channel;

import io.netty.channel.ChannelHandlerContext;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.procedure.Supervision;
import org.traugw.codec.procedure.Supervision.State;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Allocates and releases the channel as its uplink comes and goes, and answers with frames of the uplink's type (GSM
 * 08.60 4.2 to 4.4, 4.8.3). The handlers after this one see only an allocated channel.
 */
final class SupervisionHandler extends FrameHandler {
    private final Supervision supervision = new Supervision();
    private final Tally tally;

    private final Runnable onRelease;
    private final Consumer<ChannelChange> onChange;

    private @Nullable Codec codec;

    SupervisionHandler(Tally tally, Runnable onRelease, Consumer<ChannelChange> onChange) {
        this.tally = tally;
        this.onRelease = onRelease;
        this.onChange = onChange;
    }

    @Override
    boolean uplink(Uplink uplink) {
        State before = supervision.state();
        if (uplink.event != FrameSync.Event.FRAME) {
            // The idle octet 01010100 leaves zeros in the last sub-slot, and a BTS sends no alarm pattern.
            boolean idlePattern = uplink.event != FrameSync.Event.MISSING
                    && (uplink.frame.isIdlePattern() || uplink.frame.isAlarmPattern());
            supervision.noFrame(uplink.event, idlePattern);
            if (before == State.ACTIVE && !idlePattern) {
                countMissing(uplink.event);
            }
        } else if (isLoopedBack(uplink)) {
            supervision.release();
        } else {
            supervision.frame(uplink.integrity.isError(), uplink.type.carriesTraffic());
            countFrame(uplink);
        }

        State after = supervision.state();
        if (after == State.IDLE) {
            released(before);
            return false;
        }
        if (after != before || uplink.codec != codec) {
            changed(before, uplink);
        }
        return true;
    }

    private void changed(State before, Uplink uplink) {
        if (uplink.codec != codec) {
            tally.count(codec == null ? Event.ALLOCATED : Event.MODIFIED);
            codec = uplink.codec;
        }
        if (supervision.state() == State.ACTIVE) {
            onChange.accept(ChannelChange.ACTIVE);
        } else if (supervision.state() == State.ALARM && before != State.ALARM) {
            if (hasUrgentAlarm(uplink.frame.rate())) {
                tally.count(Event.URGENT_ALARM);
            }
            onChange.accept(ChannelChange.ALARM);
        }
    }

    /** Goes idle at once. */
    void release() {
        State before = supervision.state();
        supervision.release();
        released(before);
    }

    private void released(State before) {
        if (before != State.IDLE) {
            tally.count(Event.RELEASED);
            onChange.accept(ChannelChange.IDLE);
        }
        codec = null;
        onRelease.run();
    }

    /** TS 48.061 has none: the frames go on with UFE, on which the BTS releases the call (6.8.1.3). */
    private boolean hasUrgentAlarm(Rate rate) {
        return rate == Rate.KBIT_16 && codec != Codec.HR && codec != Codec.DATA_4800_HR;
    }

    /** Release method ii of 4.3, which is for the services whose type codes tell the directions apart. */
    private boolean isLoopedBack(Uplink uplink) {
        if (uplink.type != FrameType.UNDEFINED
                || uplink.frame.rate() == Rate.KBIT_8
                || codec == Codec.EFR
                || codec == Codec.AMR
                || codec == Codec.AMR_WB
                || codec == Codec.DATA_14400) {
            return false;
        }
        return FrameType.of(uplink.frame, Direction.DOWNLINK).carriesTraffic();
    }

    private void countMissing(FrameSync.Event event) {
        tally.count(event == FrameSync.Event.MISSING ? Event.ERROR_TUNNEL_LOSS : Event.ERROR_SYNC);
        if (event == FrameSync.Event.SYNC_LOST) {
            tally.count(Event.SYNC_LOST);
            onChange.accept(ChannelChange.SYNC_LOST);
        }
    }

    private void countFrame(Uplink uplink) {
        switch (uplink.integrity) {
            case INTACT -> {
                if (uplink.type == FrameType.CONFIGURATION) {
                    tally.count(Event.TFO_CONFIGURATION);
                }
            }
            case UNKNOWN_MODE -> tally.count(Event.UPLINK_UNKNOWN_MODE);
            case NEW_SERVICE -> tally.count(Event.UPLINK_OTHER_CODEC);
            case BAD_SYNC -> tally.count(Event.ERROR_SYNC);
            case BAD_CRC -> tally.count(Event.ERROR_CRC);
            case BAD_CONTROL -> tally.count(Event.ERROR_CONTROL);
        }
    }

    /** A downlink frame is due. */
    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        Downlink downlink = (Downlink) event;
        downlink.shift = 0;
        downlink.invertPhase = false;
        downlink.hasTraffic = false;
        if (supervision.state() == State.ALARM && hasUrgentAlarm(downlink.frame.rate())) {
            downlink.frame.setAlarmPattern();
        } else if (codec == null) {
            downlink.frame.setIdlePattern();
        } else {
            downlink.hasTraffic = true;
            downlink.traffic.start(codec, FrameClass.NO_DATA);
            downlink.traffic.control().clear();
            ctx.fireUserEventTriggered(downlink);
            return;
        }
        ctx.write(downlink, ctx.voidPromise());
    }

    @Override
    void downlink(Downlink downlink) {
        downlink.traffic.control().setUplinkFrameError(supervision.takeUplinkFrameError());
    }

    State state() {
        return supervision.state();
    }

    @Nullable
    Codec codec() {
        return codec;
    }
}
