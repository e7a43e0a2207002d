package org.traugw.gateway.tools.sim.mobile;

import java.util.function.Consumer;
import org.traugw.codec.Codec;

/** A mobile's side of one call at a time (TS 24.008 5). Messages are in hex. */
public final class CallControl {
    /** Those of TS 24.008 5.1.2.1 that a scenario waits for. */
    public enum State {
        IDLE,
        DIALLING,
        /** The other mobile rings. */
        DELIVERED,
        /** A call has come, and has been confirmed. */
        OFFERED,
        RINGING,
        ANSWERED,
        ACTIVE,
        CLEARING
    }

    static final int PROTOCOL = 3;

    private static final int ALERTING = 0x01;
    private static final int SETUP = 0x05;
    private static final int CONNECT = 0x07;
    private static final int CALL_CONFIRMED = 0x08;
    private static final int CONNECT_ACKNOWLEDGE = 0x0f;
    private static final int DISCONNECT = 0x25;
    private static final int RELEASE_COMPLETE = 0x2a;
    private static final int RELEASE = 0x2d;
    /** It is set in the messages of the side that did not begin the transaction (TS 24.007 11.2.3.1.3). */
    private static final int TRANSACTION_FLAG = 0x80;

    private static final String NORMAL_CLEARING = "02e090";

    private final Consumer<String> connection;
    private State state = State.IDLE;
    private Codec codec = Codec.FR;
    private int header = PROTOCOL;
    private String called = "";

    CallControl(Consumer<String> connection) {
        this.connection = connection;
    }

    public State state() {
        return state;
    }

    /** Sets the only codec that the mobile offers, in the calls that it makes and in those that it takes. */
    public void offer(Codec only) {
        codec = only;
    }

    public void ring() {
        send(ALERTING, "", State.RINGING);
    }

    public void answer() {
        send(CONNECT, "", State.ANSWERED);
    }

    public void hangUp() {
        send(DISCONNECT, NORMAL_CLEARING, State.CLEARING);
    }

    void dial(String number) {
        called = number;
        header = PROTOCOL;
        state = State.DIALLING;
    }

    /** Hears that the network has accepted the request for service. */
    void connected() {
        String digits = Digits.bcd(called);
        send(SETUP, bearer() + "5e%02x81%s".formatted(1 + digits.length() / 2, digits), State.DIALLING);
    }

    void disconnected() {
        state = State.IDLE;
    }

    void receive(byte[] message) {
        header = (message[0] & 0xff) ^ TRANSACTION_FLAG;
        switch (message[1]) {
            case SETUP -> send(CALL_CONFIRMED, bearer(), State.OFFERED);
            case ALERTING -> state = State.DELIVERED;
            case CONNECT -> send(CONNECT_ACKNOWLEDGE, "", State.ACTIVE);
            case CONNECT_ACKNOWLEDGE -> state = State.ACTIVE;
            case DISCONNECT -> send(RELEASE, "", State.CLEARING);
            case RELEASE -> send(RELEASE_COMPLETE, "", State.IDLE);
            case RELEASE_COMPLETE -> state = State.IDLE;
            default -> {}
        }
    }

    /** Returns the bearer capability: speech at full rate, in one version (10.5.4.5). */
    private String bearer() {
        return switch (codec) {
            case FR -> "04022080";
            case EFR -> "04022082";
            case AMR -> "04022084";
            default -> throw new IllegalStateException("a mobile cannot offer " + codec);
        };
    }

    private void send(int type, String elements, State next) {
        state = next;
        connection.accept("%02x%02x%s".formatted(header, type, elements));
    }
}
