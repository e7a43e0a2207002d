package org.traugw.gateway.tools.sim.mobile;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.tools.sim.Party;

/** A mobile's radio resource and mobility management, for a network with no TMSIs, authentication or ciphering. */
public final class Mobile {
    private static final HexFormat HEX = HexFormat.of();

    private static final int MM = 5;
    static final int RR = 6;

    // These are the protocol and the type of a message.
    private static final int LOCATION_UPDATING_ACCEPT = 0x0502;
    private static final int CM_SERVICE_ACCEPT = 0x0521;
    private static final int CHANNEL_RELEASE = 0x060d;
    private static final int HANDOVER_COMMAND = 0x062b;
    private static final int ASSIGNMENT_COMMAND = 0x062e;

    // These are the establishment causes of a channel request (TS 44.018 9.1.8).
    private static final int TO_REGISTER = 0x00;
    private static final int TO_ANSWER_PAGING = 0x80;
    private static final int TO_CALL = 0xe0;

    /** Each of these first messages ends with the mobile's identity. The location area is 001-01-1. */
    private static final String LOCATION_UPDATING_REQUEST = "05087000f110000143";

    private static final String CM_SERVICE_REQUEST = "05247103431000";
    private static final String PAGING_RESPONSE = "06270703431000";

    private final String identity;
    private final int discriminator;
    private final Cell cell;
    private final RadioLink link;
    private final CallControl call = new CallControl(this::send);

    private @Nullable Access access;
    private @Nullable Party user;
    /** N(SD), which numbers the MM and CC messages of a connection (TS 24.007 11.2.3.2.3). */
    private int sequence;

    private boolean registered;

    /** A channel request that awaits its assignment. */
    private record Access(int reference, String firstMessage) {}

    /** The IMSI's last digit takes the place of the random bits in channel requests, so it must differ within a cell. */
    public Mobile(String imsi, Cell cell, Air air) {
        this.cell = cell;
        link = new RadioLink(this, air);
        identity = Digits.identity(imsi);
        discriminator = imsi.charAt(imsi.length() - 1) - '0';
    }

    public void switchOn() {
        cell.camp(this);
        request(TO_REGISTER, LOCATION_UPDATING_REQUEST);
    }

    public void dial(String number) {
        call.dial(number);
        request(TO_CALL, CM_SERVICE_REQUEST);
    }

    public CallControl call() {
        return call;
    }

    public RadioLink link() {
        return link;
    }

    public boolean isRegistered() {
        return registered;
    }

    /** Tells whether the mobile neither has a channel nor waits for one. */
    public boolean isIdle() {
        return !link.isOpen() && access == null;
    }

    /** Sets who speaks into the mobile and listens to it, or null for nobody. */
    public void setUser(@Nullable Party user) {
        this.user = user;
    }

    public @Nullable Party user() {
        return user;
    }

    /** Hears the paging of a mobile identity. */
    public void paged(byte[] whom) {
        if (isIdle() && HEX.formatHex(whom).equals(identity.substring(2))) {
            request(TO_ANSWER_PAGING, PAGING_RESPONSE);
        }
    }

    /** Hears an immediate assignment (TS 44.018 9.1.18), from its protocol discriminator on. */
    public void assigned(byte[] message) {
        Access asked = access;
        if (asked != null && (message[6] & 0xff) == asked.reference()) {
            access = null;
            byte[] first = HEX.parseHex(asked.firstMessage() + identity);
            sequence = first[0] == MM ? 1 : 0;
            if (!link.open(cell, RadioDescription.read(message, 3), first)) {
                call.disconnected();
            }
        }
    }

    /** Takes a message on the dedicated channel. */
    public void receive(byte[] message) {
        if ((message[0] & 0x0f) == CallControl.PROTOCOL) {
            call.receive(message);
            return;
        }
        switch (message[0] << 8 | message[1]) {
            case LOCATION_UPDATING_ACCEPT -> registered = true;
            case CM_SERVICE_ACCEPT -> call.connected();
            case ASSIGNMENT_COMMAND -> link.assign(message);
            case HANDOVER_COMMAND -> link.handOver(message);
            case CHANNEL_RELEASE -> {
                link.disconnect();
                loseChannel();
            }
            default -> {}
        }
    }

    /** Hears that the dedicated channel has gone off the air. */
    public void loseChannel() {
        link.lose();
        call.disconnected();
    }

    private void request(int cause, String firstMessage) {
        access = new Access(cause | discriminator, firstMessage);
        cell.requestChannel(access.reference());
    }

    private void send(String hex) {
        byte[] message = HEX.parseHex(hex);
        if (message[0] != RR) {
            message[1] = (byte) (message[1] | sequence++ % 4 << 6);
        }
        link.send(message);
    }
}
