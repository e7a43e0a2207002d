package org.traugw.gateway.tools.sim.mobile;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A mobile's dedicated channel, and its changes by assignment and handover (TS 44.018 3.4.3, 3.4.4). The mobile leaves
 * the old channel at the command, and neither speaks nor hears until it is on the new one, or back on the old.
 */
public final class RadioLink {
    /** The milliseconds to tune to a channel, and then to set up the link on it. */
    private static final int TUNING = 40;

    private static final int LINK_SETUP = 60;

    private static final byte[] NO_MESSAGE = {};
    private static final int NORMAL_EVENT = 0x00;
    private static final int ABNORMAL_RELEASE = 0x01;

    /** The types of the messages that end a move. */
    private enum Procedure {
        ASSIGNMENT(0x29, 0x2f),
        HANDOVER(0x2c, 0x28);

        final int complete;
        final int failure;

        Procedure(int complete, int failure) {
            this.complete = complete;
            this.failure = failure;
        }
    }

    private record Tuning(Cell cell, DedicatedChannel channel) {}

    private final Mobile mobile;
    private final Air air;
    /** What the upper layers send during a move waits for its end (3.1.4.3). */
    private final Queue<byte[]> held = new ArrayDeque<>();

    private @Nullable Tuning current;
    private boolean moving;
    private boolean failsNextMove;
    private int moves;
    private int lastBreak;

    RadioLink(Mobile mobile, Air air) {
        this.mobile = mobile;
        this.air = air;
    }

    /** Makes the next move fail as late as one can: the BTS hears the mobile on the new channel, but is not heard. */
    public void failNextMove() {
        failsNextMove = true;
    }

    /** Returns how many moves have ended, on the new channel or on the old. */
    public int moves() {
        return moves;
    }

    /** Returns the milliseconds from the last move's command until the mobile had a link again. */
    public int lastBreak() {
        return lastBreak;
    }

    boolean isOpen() {
        return current != null;
    }

    /** Takes the channel of an immediate assignment, and tells whether it was there. */
    boolean open(Cell cell, RadioDescription description, byte[] firstMessage) {
        Tuning found = find(cell, description);
        current = found != null && found.channel().establish(mobile, firstMessage) ? found : null;
        return isOpen();
    }

    void send(byte[] message) {
        if (moving) {
            held.add(message);
        } else if (current != null) {
            current.channel().send(message);
        }
    }

    void disconnect() {
        if (current != null) {
            current.channel().disconnect();
        }
    }

    void lose() {
        current = null;
        moving = false;
        held.clear();
    }

    /** Obeys an assignment command (9.1.2), which names a channel of the same cell. */
    void assign(byte[] command) {
        if (current != null) {
            Move move = new Move(Procedure.ASSIGNMENT, current);
            Tuning target = find(current.cell(), RadioDescription.read(command, 2));
            air.after(TUNING, () -> move.setUpLink(target));
        }
    }

    /** Obeys the command of an asynchronous handover (9.1.15). */
    void handOver(byte[] command) {
        if (current != null) {
            Move move = new Move(Procedure.HANDOVER, current);
            Tuning target = air.cell((command[2] & 0xc0) << 2 | (command[3] & 0xff))
                    .map(cell -> find(cell, RadioDescription.read(command, 4)))
                    .orElse(null);
            int reference = command[7] & 0xff;
            air.after(TUNING, () -> {
                boolean answered = target != null && target.channel().access(reference);
                move.setUpLink(answered ? target : null);
            });
        }
    }

    private static @Nullable Tuning find(Cell cell, RadioDescription description) {
        return cell.channel(description)
                .map(channel -> new Tuning(cell, channel))
                .orElse(null);
    }

    private final class Move {
        private final Procedure procedure;
        private final Tuning origin;
        private final long start = air.now();
        private final boolean fails = failsNextMove;

        /** Leaves the old channel. */
        Move(Procedure procedure, Tuning origin) {
            this.procedure = procedure;
            this.origin = origin;
            failsNextMove = false;
            moving = true;
            origin.channel().leave();
        }

        /** The target is null if nothing answers there. */
        void setUpLink(@Nullable Tuning target) {
            air.after(LINK_SETUP, () -> {
                if (target == null || !target.channel().establish(mobile, NO_MESSAGE)) {
                    goBack();
                } else if (fails) {
                    target.channel().leave();
                    goBack();
                } else {
                    end(target, procedure.complete, NORMAL_EVENT);
                }
            });
        }

        private void goBack() {
            air.after(TUNING + LINK_SETUP, () -> {
                if (origin.channel().establish(mobile, NO_MESSAGE)) {
                    end(origin, procedure.failure, ABNORMAL_RELEASE);
                } else {
                    mobile.loseChannel();
                }
            });
        }

        private void end(Tuning tuning, int type, int cause) {
            current = tuning;
            moving = false;
            moves++;
            lastBreak = (int) (air.now() - start);
            send(new byte[] {Mobile.RR, (byte) type, (byte) cause});
            while (!held.isEmpty()) {
                send(held.remove());
            }
        }
    }
}
