package org.traugw.gateway.channel;

import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.procedure.OamExchange;
import org.traugw.codec.procedure.Supervision;
import org.traugw.codec.procedure.TimeAlignment;
import org.traugw.gateway.cache.Footprint;
import org.traugw.gateway.cache.Unfetched;
import org.traugw.metrics.Tally;

/**
 * The TRAU of one sub-slot. It answers the BTS whether or not it has a call. Use it only on its line's loop.
 *
 * <p>Uplink messages go down the list of handlers below. A request for a downlink frame goes the same way, and the
 * frame comes back up.
 */
@Unfetched
public final class TrafficChannel {
    private final Endpoint endpoint;

    private final ChannelOptions options;
    private final Tally tally;
    private final ChannelPipeline pipeline;

    private final TimingHandler timing;
    private final SyncHandler sync;
    private final OamHandler oam;
    private final FramingHandler framing;
    private final SupervisionHandler supervision;
    private final AlignmentHandler alignment;
    private final ServiceHandler service;
    private final ConnectionHandler connection;
    private final Footprint footprint = new Footprint();
    private Runnable wake = () -> {};

    public TrafficChannel(
            Endpoint endpoint, ChannelOptions options, ChannelMetrics metrics, Messages messages, EventLoop loop) {
        Rate rate = endpoint.subSlot().rate();
        this.endpoint = endpoint;
        this.options = options;

        tally = metrics.newTally();

        timing = new TimingHandler(endpoint.subSlot(), messages.downlink(rate), footprint);
        sync = new SyncHandler(endpoint.subSlot(), options.wholeFrames(), messages.uplink(rate), footprint);
        oam = new OamHandler(rate, tally);
        framing = new FramingHandler(rate, tally);
        alignment = new AlignmentHandler(rate, options, tally);
        service = new ServiceHandler(options.service().within(rate), metrics, tally);
        connection = new ConnectionHandler(tally);
        supervision = new SupervisionHandler(tally, this::release);

        pipeline = new SocketlessChannel(endpoint.toString())
                .pipeline()
                .addLast("timing", timing)
                .addLast("sync", sync)
                .addLast("o&m", oam)
                .addLast("framing", framing)
                .addLast("supervision", supervision)
                .addLast("alignment", alignment)
                .addLast("service", service)
                .addLast("connection", connection);
        loop.register(pipeline.channel());
        trace();
    }

    /** Notes what a frame passes through. */
    private void trace() {
        List<Object> parts = new ArrayList<>(
                List.of(pipeline, pipeline.voidPromise(), oam, framing, supervision, alignment, service, connection));
        pipeline.names().stream()
                .map(pipeline::context)
                .filter(Objects::nonNull)
                .forEach(parts::add);
        footprint.trace(parts);
    }

    /** Returns the parts that see every stretch of the timeslot, and not just whole frames. */
    List<Object> edge() {
        return List.of(this, timing, sync);
    }

    void receive(Stretch uplink) {
        sync.receive(uplink);
    }

    void transmit(Stretch downlink) {
        if (isSending()) {
            timing.transmit(downlink.subSlots);
        }
    }

    private boolean isSending() {
        return timing.isWithinFrame()
                || state() != Supervision.State.IDLE
                || oam.exchange().isSending();
    }

    /** Tells whether it can do without a stretch in which its bits stand still. Whole frames would lose their phase. */
    boolean maySleep() {
        return !isSending() && !options.wholeFrames();
    }

    /** Ends what it is doing, because the BTS now uses its bits at the other rate. */
    void giveWay() {
        if (state() != Supervision.State.IDLE) {
            supervision.release();
        }
        timing.cut();
    }

    /** Sets what makes its timeslot look at it again, when it may have something to send. */
    void onWake(Runnable action) {
        wake = action;
    }

    private void release() {
        framing.release();
        alignment.release();
        service.release();
    }

    /** Attaches a call, or with null detaches it. */
    public void connect(@Nullable Connection call) {
        connection.connect(call);
        trace();
        service.restart((call == null ? options.service() : call.options())
                .within(endpoint.subSlot().rate()));
    }

    /** Shows every frame to a capture, or with null stops doing so. */
    public void tap(@Nullable BiConsumer<Direction, TrauFrame> tap) {
        if (pipeline.get(TapHandler.class) != null) {
            pipeline.remove(TapHandler.class);
        }
        if (tap != null) {
            pipeline.addAfter("sync", "tap", new TapHandler(tap));
        }
        trace();
    }

    /** Returns the RIF of the next AMR frame for the BTS. */
    public boolean nextRif() {
        return framing.nextRif();
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    public Supervision.State state() {
        return supervision.state();
    }

    /** Returns the service that the BTS is running, or null while the channel is idle. */
    public @Nullable Codec codec() {
        return supervision.codec();
    }

    public TimeAlignment.@Nullable State timeAlignment() {
        return alignment.state();
    }

    public <T> T oam(Function<OamExchange, T> action) {
        T result = action.apply(oam.exchange());
        wake.run();
        return result;
    }

    /** Tells whether the BTS is using it, or a call is waiting on it. */
    public boolean isInUse() {
        return state() != Supervision.State.IDLE || connection.isConnected();
    }

    /** Returns all that has been counted on this sub-slot, whichever call it had. */
    public Tally tally() {
        return tally;
    }
}
