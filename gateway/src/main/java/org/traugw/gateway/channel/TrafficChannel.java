package org.traugw.gateway.channel;

import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.OamExchange;
import org.traugw.codec.procedure.RateControl;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.codec.procedure.Supervision;
import org.traugw.codec.procedure.TimeAlignment;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.metrics.Tally;

/**
 * The TRAU of one sub-slot. It answers the BTS whether or not it has a call. Use it only on its line's loop.
 *
 * <p>Uplink messages go down the list of handlers below. A request for a downlink frame goes the same way, and the
 * frame comes back up.
 */
public final class TrafficChannel {
    private final Endpoint endpoint;

    private ChannelOptions options;
    private final Tally tally;
    private final Downlink downlink;
    private final ChannelPipeline pipeline;

    private final TimingHandler timing;
    private final SyncHandler sync;
    private final OamHandler oam;
    private final FramingHandler framing;
    private final SupervisionHandler supervision;
    private final AlignmentHandler alignment;
    private final ServiceHandler service;
    private final ConnectionHandler connection;

    /** The options of its call, or of its tunnel if it has none, before the channel has narrowed them. */
    private ServiceOptions wanted;

    private @Nullable ChannelMode mode;
    private Runnable wake = () -> {};
    private @Nullable BiConsumer<TrafficChannel, ChannelChange> watcher;

    public TrafficChannel(
            Endpoint endpoint,
            ChannelOptions options,
            ChannelMetrics metrics,
            ChannelMessages messages,
            EventLoop loop) {
        Rate rate = endpoint.subSlot().rate();
        this.endpoint = endpoint;
        this.options = options;

        wanted = options.service();
        tally = metrics.newTally();

        downlink = messages.downlink(rate);
        timing = new TimingHandler(endpoint.subSlot(), downlink);
        sync = new SyncHandler(endpoint.subSlot(), options.wholeFrames(), messages.uplink(rate));
        oam = new OamHandler(rate, tally);
        framing = new FramingHandler(rate, this::expectsEfr, tally);
        alignment = new AlignmentHandler(rate, options, tally, this::changed);
        service = new ServiceHandler(options.service().within(rate), this::isRequestDue, metrics, tally);
        connection = new ConnectionHandler(tally);
        supervision = new SupervisionHandler(tally, this::release, this::changed);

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
    }

    /** Takes the last so many octets, and returns how many more must come before it has anything to do. */
    int receive(UplinkOctets octets, int count) {
        return sync.receive(octets, count);
    }

    void lose(UplinkOctets octets, int count) {
        sync.lose(octets, count);
    }

    /** Writes the frame that starts before a time of the downlink, if one does. It need not be asked before the time returned. */
    long transmit(long until) {
        return isSending() ? timing.transmit(until) : until;
    }

    private boolean isSending() {
        return state() != Supervision.State.IDLE || oam.exchange().isSending();
    }

    /** Tells whether it can do without octets in which its bits stand still. Whole frames would lose their phase. */
    boolean maySleep() {
        return !isSending() && !options.wholeFrames();
    }

    /** Ends what it is doing, because the BTS now uses its bits at the other rate. */
    void giveWay() {
        if (state() != Supervision.State.IDLE) {
            supervision.release();
        }
    }

    /** Takes where its frames go, and what makes its timeslot look at it again when it may have something to send. */
    void join(DownlinkOctets timeslot, Runnable action) {
        timing.join(timeslot);
        wake = action;
    }

    /** Sets who is told of its changes, on its loop. */
    public void onChange(BiConsumer<TrafficChannel, ChannelChange> next) {
        watcher = next;
    }

    private void changed(ChannelChange change) {
        if (watcher != null) {
            watcher.accept(this, change);
        }
    }

    private void release() {
        framing.release();
        alignment.release();
        service.release();
    }

    /** Takes new options for its timing at once. Those for speech wait until it has no call. */
    public void configure(ChannelOptions next) {
        boolean otherService = !next.service().equals(options.service());
        options = next;
        alignment.configure(next);
        if (otherService && !connection.isConnected()) {
            connect(null);
        }
    }

    /** Attaches a call, or with null detaches it. */
    public void connect(@Nullable Connection call) {
        connection.connect(call);
        wanted = call == null ? options.service() : call.options();
        service.restart(carried());
    }

    /** Takes what the BSC has told the BTS to run here, or with null forgets it. A call goes on in the new mode set. */
    public void setMode(@Nullable ChannelMode next) {
        if (!Objects.equals(next, mode)) {
            mode = next;
            service.modify(carried(), startMode());
        }
    }

    /** Returns what the BSC has told the BTS to run here, or null if that is not known. */
    public @Nullable ChannelMode mode() {
        return mode;
    }

    private ServiceOptions carried() {
        ServiceOptions fitting = wanted.within(endpoint.subSlot().rate());
        return mode == null ? fitting : mode.narrow(fitting);
    }

    /** Returns a codec's modes that may pass: those of its call that the sub-slot and the radio channel have too. */
    public ModeSet modeSet(Codec codec) {
        return service.options().modeSet(codec);
    }

    private int startMode() {
        return mode == null ? Amr.UNKNOWN : mode.initialMode();
    }

    /** Writes its service, and the time and phase of its downlink, for the process that takes over. It must be active. */
    public void save(ByteBuffer out) {
        RateControl control = service.rateControl();
        out.put((byte) Objects.requireNonNull(codec()).ordinal());
        out.putChar((char) timing.untilNextFrame());
        out.put((byte) (framing.nextRif() ? 1 : 0));
        out.putInt(control == null ? 0 : control.state());
    }

    /** Goes on from a saved state, without waiting for the uplink to be found again. */
    public void resume(ByteBuffer in) {
        Codec running = Codec.values()[in.get()];
        connection.withoutCall(() -> sync.assume(running));
        timing.startIn(in.getChar());
        if (in.get() != 0 && running.isMultirate()) {
            framing.skipAmrFrame(running, downlink);
        }
        RateControl control = service.rateControl();
        if (control != null) {
            control.resume(in.getInt());
        }
        wake.run();
    }

    /** Hears that so many octets of the downlink have gone by since its state was saved. */
    void elapse(int octets) {
        if (state() == Supervision.State.IDLE) {
            return;
        }
        int untilNext = timing.untilNextFrame() - octets;
        int missedFrames = Math.max(0, -Math.floorDiv(untilNext, E1.PERIOD));
        timing.startIn(untilNext + missedFrames * E1.PERIOD);
        Codec running = codec();
        if (missedFrames % 2 == 1 && running != null && running.isMultirate()) {
            framing.skipAmrFrame(running, downlink);
        }
    }

    /** Shows every frame to a capture, or with null stops doing so. */
    public void tap(@Nullable BiConsumer<Direction, TrauFrame> tap) {
        if (pipeline.get(TapHandler.class) != null) {
            pipeline.remove(TapHandler.class);
        }
        if (tap != null) {
            pipeline.addAfter("sync", "tap", new TapHandler(tap));
        }
    }

    /** The BSC's word comes before the call's. */
    private boolean expectsEfr() {
        return (mode != null && mode.codec() != null ? mode.codec() : connection.codec()) == Codec.EFR;
    }

    /** Returns the RIF of the next AMR frame for the BTS. */
    private boolean isRequestDue() {
        return framing.nextRif() && !alignment.invertsPhase();
    }

    /** Returns the AMR mode in which to encode the frame that follows so many others. Other codecs have no use for it. */
    public int encoderMode(int ahead) {
        RateControl control = service.rateControl();
        return control == null ? 0 : control.encoderMode(ahead);
    }

    /** Returns the AMR mode that the BTS opened with or is to open with, or {@link Amr#UNKNOWN}. */
    public int initialMode() {
        RateControl control = service.rateControl();
        return control == null || control.initialMode() == Amr.UNKNOWN ? startMode() : control.initialMode();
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

    /** Returns the service that the BTS is running or else has been told to run, or null if neither is known. */
    public @Nullable Codec expectedCodec() {
        Codec running = codec();
        return running != null || mode == null ? running : mode.codec();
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
