package org.traugw.gateway.tools.sim;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.abis.tunnel.TimeslotPort;

/**
 * The channel codec unit of a BTS, on one sub-slot. It orders time and phase alignment until the downlink suits its
 * radio, refuses AMR modes that are not in its set, acknowledges O&amp;M frames, and gives up on a TRAU that fails it (GSM 08.60 4.6.1, 4.8.3, 4.10.4).
 */
public final class Ccu implements TimeslotPort {
    private static final int SACCH_MULTIFRAME = 24;

    private final SubSlot subSlot;
    private final int width;
    private final Party phone;
    private final RadioTiming timing;
    private final RadioModes modes;
    private final SyncTimers timers = new SyncTimers();

    private final FrameEncoder encoder;
    private final FrameSerializer serializer = new FrameSerializer();
    private final FrameSync sync;
    private final FrameDecoder decoder;
    private final TrauFrame frame;
    private final TrafficFrame traffic = new TrafficFrame();

    private Runnable onFrameSent = () -> {};
    private boolean acknowledgedSync;
    private int uplinkShift;
    private long uplinkFrames;
    private byte @Nullable [] acknowledgement;

    /** The radio wants downlink frames to start {@code radioPhase} steps of 125 µs into each 40 ms. */
    public Ccu(SubSlot subSlot, int radioPhase, ModeSet modes, Party phone) {
        this.modes = new RadioModes(modes);
        this.subSlot = subSlot;
        this.phone = phone;
        width = subSlot.rate().width();
        timing = new RadioTiming(radioPhase, subSlot.rate());
        encoder = new FrameEncoder(subSlot.rate(), Direction.UPLINK);
        decoder = new FrameDecoder(subSlot.rate(), Direction.DOWNLINK);
        sync = new FrameSync(subSlot.rate());
        frame = new TrauFrame(subSlot.rate());
    }

    /** Makes one that has all eight AMR modes, which no real one has, for sweeping them in one call. */
    public Ccu(SubSlot subSlot, int radioPhase, Party phone) {
        this(subSlot, radioPhase, ModeSet.ALL, phone);
    }

    /** Sets what to run when the last bit of an uplink frame has been put in its timeslot. */
    public void onFrameSent(Runnable action) {
        onFrameSent = action;
    }

    /** Delays the radio, and with it the uplink, by up to 159 steps, as a handover within the BSS does. */
    public void handOver(int steps) {
        uplinkShift = steps;
        timing.move(steps);
    }

    public RadioTiming timing() {
        return timing;
    }

    /** Tells whether a real BTS would by now have released the call for "remote transcoder failure". */
    public boolean hasFailed() {
        return timers.hasExpired();
    }

    @Override
    public void transmit(byte[] octets, int offset, int count) {
        for (int done = 0; done < count; ) {
            if (serializer.remaining() == 0) {
                nextFrame();
            }
            int step = Math.min(Math.min(count - done, SubSlot.MAX_OCTETS), serializer.remaining() / width);
            subSlot.merge(serializer.take(step * width), octets, offset + done, step);
            done += step;
            if (serializer.remaining() == 0) {
                onFrameSent.run();
            }
        }
    }

    private void nextFrame() {
        timers.tick();
        phone.speak(traffic);
        if (traffic.codec() == Codec.DATA_14400 && !acknowledgedSync) {
            traffic.setFrameClass(FrameClass.DATA_SYNC);
        }
        Control control = traffic.control();
        control.clear();
        control.setDtxd(true);
        control.setTaf(++uplinkFrames % SACCH_MULTIFRAME == 0);
        // At 8 kbit/s an order would cost AMR a speech frame, so it waits for a pause.
        boolean amr = traffic.codec().isMultirate();
        boolean speech = traffic.frameClass().isSpeech();
        if (traffic.codec().isSpeech() && !(amr && speech && subSlot.rate() == Rate.KBIT_8)) {
            timing.order(control, amr && !speech);
        }
        if (amr) {
            modes.uplink(traffic);
        }
        encoder.encode(traffic, frame);
        if (acknowledgement != null) {
            OamFrame.encode(acknowledgement, Direction.UPLINK, frame);
            acknowledgement = null;
        }
        serializer.load(frame, uplinkShift);
        uplinkShift = 0;
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        for (int done = 0; done < count; done += SubSlot.MAX_OCTETS) {
            int step = Math.min(count - done, SubSlot.MAX_OCTETS);
            sync.push(subSlot.split(octets, offset + done, step), step * width);
            poll();
        }
    }

    @Override
    public void lose(int count) {
        for (int done = 0; done < count; done += SubSlot.MAX_OCTETS) {
            sync.skip(Math.min(count - done, SubSlot.MAX_OCTETS) * width);
            poll();
        }
    }

    private void poll() {
        for (FrameSync.Event event; (event = sync.poll(frame)) != FrameSync.Event.NONE; ) {
            if (event == FrameSync.Event.FRAME) {
                downlinkFrame();
            } else {
                decoder.miss(traffic);
                acknowledgedSync &= sync.isLocked();
                timers.noFrame(event == FrameSync.Event.FRAMING_ERROR || event == FrameSync.Event.SYNC_LOST);
            }
        }
    }

    private void downlinkFrame() {
        Integrity integrity = decoder.decode(frame, traffic);
        timers.frame(integrity.isError(), traffic.control().uplinkFrameError());
        if (decoder.type() == FrameType.OAM) {
            acknowledgement = OamFrame.decode(frame);
        } else if (integrity == Integrity.INTACT) {
            // E-TRAU frames start when the TRAU has answered the data frames, and stop while it reports errors (4.8.3).
            acknowledgedSync =
                    (acknowledgedSync || traffic.frameClass() == FrameClass.DATA_SYNC) && !timers.hasTsyncRExpired();
            timing.measure(sync.position() / width, traffic);
            if (traffic.codec().isMultirate()) {
                modes.downlink(traffic, sync.position() / width);
            }
            phone.hear(traffic);
        }
    }

    /** Returns how many AMR frames came in a mode that it does not have, or out of phase without its order. */
    public long refusedFrames() {
        return modes.refused();
    }

    /** Returns how many downlink frames arrived whole but with a framing, CRC or control error. */
    public long invalidFrames() {
        return timers.invalidFrames();
    }
}
