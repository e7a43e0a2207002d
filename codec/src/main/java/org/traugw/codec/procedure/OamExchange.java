package org.traugw.codec.procedure;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.frame.TrauFrame;

/** The TRAU's O&amp;M frames (GSM 08.60 4.10.2): one at a time is repeated until the BTS sends it back. */
public final class OamExchange {
    private static final int PERIOD = 64;

    private byte @Nullable [] pending;
    private byte @Nullable [] received;
    private int wait;

    private final Rate rate;

    /** Starts with nothing to send. */
    public OamExchange(Rate rate) {
        this.rate = rate;
    }

    /** Starts sending a frame's {@linkplain OamFrame#octets octets}, in place of any that are not yet acknowledged. */
    public void send(byte[] data) {
        OamFrame.checkLength(data, rate);
        pending = data.clone();
    }

    /** Stops repeating a frame that has not been acknowledged. */
    public void cancel() {
        pending = null;
    }

    public boolean isSending() {
        return pending != null;
    }

    /** Returns what is being sent and not yet acknowledged. */
    public byte @Nullable [] pending() {
        return pending == null ? null : pending.clone();
    }

    /** Returns the data of the BTS's last O&amp;M frame that was not an acknowledgement. */
    public byte @Nullable [] received() {
        return received == null ? null : received.clone();
    }

    /** Takes an uplink O&amp;M frame, and tells whether it was the acknowledgement. */
    public boolean uplink(TrauFrame frame) {
        byte[] data = OamFrame.decode(frame);
        if (Arrays.equals(data, pending)) {
            pending = null;
            return true;
        }
        received = data;
        return false;
    }

    /** Takes every downlink frame, and returns true when it has put an O&amp;M frame in its place. */
    public boolean downlink(TrauFrame frame) {
        if (wait > 0) {
            wait--;
        }
        if (pending == null || wait > 0) {
            return false;
        }
        wait = PERIOD;
        OamFrame.encode(pending, Direction.DOWNLINK, frame);
        return true;
    }
}
