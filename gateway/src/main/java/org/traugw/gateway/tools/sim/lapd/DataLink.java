package org.traugw.gateway.tools.sim.lapd;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** The user side of one LAPD link in multiple frame operation, modulo 128 and with a window of one (Q.921 5.5 to 5.10). */
public final class DataLink {
    /** Layer 3. */
    public interface User {
        /** Hears that the link has been set up, or set up anew, by either side. */
        void established();

        /** Hears that the link is down, and that what was waiting on it is lost. */
        void released();

        /** Hears that the peer has failed, ended or mistaken the link. It may {@link #drop} it, to prevent a SABME. */
        default void broken() {}

        void receive(byte[] message);
    }

    private enum State {
        RELEASED,
        ESTABLISHING,
        ESTABLISHED,
        TIMER_RECOVERY
    }

    private static final int T200 = 1000;
    private static final int N200 = 3;
    private static final int T203 = 10_000;
    private static final long STOPPED = Long.MAX_VALUE;
    private static final int MODULUS = 128;

    private static final int RR = 0x01;
    private static final int RNR = 0x05;
    private static final int REJ = 0x09;
    private static final int DM = 0x0f;
    private static final int DISC = 0x43;
    private static final int UA = 0x63;
    private static final int SABME = 0x6f;
    private static final int FRMR = 0x87;
    /** The P or F bit of an unnumbered frame. */
    private static final int POLL = 0x10;
    /** The C/R bit, which is set in the network's commands and in our responses (3.3.2). */
    private static final int RESPONSE = 0x02;

    private static final int COMMAND = 0;

    private final int sapi;
    private final int tei;
    private final LongSupplier clock;
    private final Consumer<byte[]> line;
    private final User user;
    /** Its head stays until it is acknowledged. */
    private final Queue<byte[]> waiting = new ArrayDeque<>();

    private State state = State.RELEASED;
    /** V(A). V(S) is one more while a frame is in flight. */
    private int acknowledged;
    /** V(R). */
    private int expected;

    private boolean inFlight;
    private boolean rejecting;
    private boolean peerBusy;
    private int retries;
    private long t200 = STOPPED;
    private long lastHeard;
    private int establishments;

    DataLink(int sapi, int tei, LongSupplier clock, Consumer<byte[]> line, User user) {
        this.sapi = sapi;
        this.tei = tei;
        this.clock = clock;
        this.line = line;
        this.user = user;
        lastHeard = clock.getAsLong();
    }

    /** Sends SABME until it is answered, or N200 is used up. */
    public void establish() {
        drop();
        state = State.ESTABLISHING;
        retries = 0;
        ask();
    }

    /** Gives the link up without a word to the peer. */
    public void drop() {
        boolean wasUp = isUp();
        state = State.RELEASED;
        t200 = STOPPED;
        waiting.clear();
        if (wasUp) {
            user.released();
        }
    }

    /** Sends a message in its turn, or discards it if the link is down. */
    public void send(byte[] message) {
        if (isUp()) {
            waiting.add(message);
            sendNext();
        }
    }

    /** Asks the peer for a sign of life, as when T203 expires. The link is not idle until that has come. */
    public void poll() {
        if (state == State.ESTABLISHED) {
            state = State.TIMER_RECOVERY;
            retries = 0;
            ask();
        }
    }

    public boolean isUp() {
        return state == State.ESTABLISHED || state == State.TIMER_RECOVERY;
    }

    /** Tells whether the link is down, and no SABME of ours awaits its answer. */
    public boolean isReleased() {
        return state == State.RELEASED;
    }

    /** Tells whether the link is up, and the peer has answered everything. */
    public boolean isIdle() {
        return state == State.ESTABLISHED && waiting.isEmpty();
    }

    /** Returns the milliseconds since the peer's last frame. */
    public long silence() {
        return clock.getAsLong() - lastHeard;
    }

    /** Returns how often the link has been set up. */
    public int establishments() {
        return establishments;
    }

    void tick() {
        if (clock.getAsLong() >= t200) {
            expireT200();
        } else if (t200 == STOPPED && silence() >= T203) {
            poll();
        }
    }

    private void expireT200() {
        if (state == State.ESTABLISHED) {
            poll();
            retries = 1;
        } else if (retries++ < N200) {
            ask();
        } else if (state == State.TIMER_RECOVERY) {
            reestablish();
        } else {
            drop();
        }
    }

    private void reestablish() {
        user.broken();
        if (isUp()) {
            establish();
        }
    }

    private void ask() {
        if (state == State.ESTABLISHING) {
            unnumbered(COMMAND, SABME, true);
        } else {
            supervisory(COMMAND, RR, true);
        }
        t200 = clock.getAsLong() + T200;
    }

    boolean isAddressedBy(byte[] frame) {
        return (frame[0] & 0xff & ~RESPONSE) == sapi << 2 && (frame[1] & 0xff) == (tei << 1 | 1);
    }

    void receive(byte[] frame) {
        lastHeard = clock.getAsLong();
        boolean command = (frame[0] & RESPONSE) != 0;
        int control = frame[2] & 0xff;
        if ((control & 3) == 3) {
            receiveUnnumbered(control & ~POLL, command, (control & POLL) != 0);
        } else if (frame.length > 3) {
            receiveNumbered(frame, command, (frame[3] & 1) != 0);
        }
    }

    private void receiveUnnumbered(int type, boolean command, boolean poll) {
        if (command && type == SABME) {
            unnumbered(RESPONSE, UA, poll);
            begin();
        } else if (command && type == DISC) {
            unnumbered(RESPONSE, isUp() ? UA : DM, poll);
            drop();
            user.broken();
        } else if (!command && state == State.ESTABLISHING && poll) {
            if (type == UA) {
                begin();
            } else if (type == DM) {
                drop();
            }
        } else if (!command && isUp() && (type == FRMR || (type == DM && (!poll || state == State.TIMER_RECOVERY)))) {
            reestablish();
        }
    }

    private void begin() {
        drop();
        state = State.ESTABLISHED;
        acknowledged = 0;
        expected = 0;
        inFlight = false;
        rejecting = false;
        peerBusy = false;
        establishments++;
        user.established();
    }

    private void receiveNumbered(byte[] frame, boolean command, boolean poll) {
        int control = frame[2] & 0xff;
        if (!isUp()) {
            if (isReleased() && command && poll) {
                unnumbered(RESPONSE, DM, true);
                user.broken();
            }
        } else if (!acknowledge((frame[3] & 0xff) >> 1)) {
            reestablish();
        } else if ((control & 1) == 0) {
            receiveInformation(control >> 1, poll, Arrays.copyOfRange(frame, 4, frame.length));
        } else {
            receiveSupervisory(control, command, poll);
        }
        sendNext();
    }

    /** Takes an N(R), and returns false if it acknowledges what was never sent (5.8.2). */
    private boolean acknowledge(int next) {
        if (inFlight && next == (acknowledged + 1) % MODULUS) {
            acknowledged = next;
            inFlight = false;
            waiting.remove();
            if (state == State.ESTABLISHED) {
                t200 = STOPPED;
            }
        }
        return next == acknowledged;
    }

    private void receiveInformation(int number, boolean poll, byte[] message) {
        if (number == expected) {
            expected = (expected + 1) % MODULUS;
            rejecting = false;
            supervisory(RESPONSE, RR, poll);
            user.receive(message);
        } else if (!rejecting) {
            rejecting = true;
            supervisory(RESPONSE, REJ, poll);
        } else if (poll) {
            supervisory(RESPONSE, RR, true);
        }
    }

    private void receiveSupervisory(int type, boolean command, boolean poll) {
        peerBusy = type == RNR;
        if (command && poll) {
            supervisory(RESPONSE, RR, true);
        }
        // After either of these, what is still unacknowledged is sent again (5.6.4, 5.6.7).
        if (state == State.TIMER_RECOVERY ? !command && poll : type == REJ) {
            state = State.ESTABLISHED;
            inFlight = false;
            t200 = STOPPED;
        }
        if (peerBusy && t200 == STOPPED) {
            t200 = clock.getAsLong() + T200;
        }
    }

    private void sendNext() {
        byte[] message = waiting.peek();
        if (message != null && state == State.ESTABLISHED && !inFlight && !peerBusy) {
            byte[] frame = frame(COMMAND, acknowledged << 1, 4 + message.length);
            frame[3] = (byte) (expected << 1);
            System.arraycopy(message, 0, frame, 4, message.length);
            inFlight = true;
            t200 = clock.getAsLong() + T200;
            line.accept(frame);
        }
    }

    private void supervisory(int role, int type, boolean poll) {
        byte[] frame = frame(role, type, 4);
        frame[3] = (byte) (expected << 1 | (poll ? 1 : 0));
        line.accept(frame);
    }

    private void unnumbered(int role, int type, boolean poll) {
        line.accept(frame(role, type | (poll ? POLL : 0), 3));
    }

    private byte[] frame(int role, int control, int length) {
        byte[] frame = new byte[length];
        frame[0] = (byte) (sapi << 2 | role);
        frame[1] = (byte) (tei << 1 | 1);
        frame[2] = (byte) control;
        return frame;
    }
}
