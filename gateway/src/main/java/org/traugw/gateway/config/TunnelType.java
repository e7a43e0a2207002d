package org.traugw.gateway.config;

import java.util.List;

/** What a tunnel looks like on the wire. */
public enum TunnelType {
    CLEARMODE("clearmode"),
    TRAU_RTP("trau-rtp"),
    CESOPSN("cesopsn"),
    OCTOI("octoi"),
    SATOP("satop");

    private final String label;

    TunnelType(String label) {
        this.label = label;
    }

    boolean isPseudowire() {
        return this == CESOPSN || this == SATOP;
    }

    /** Tells whether it brings every timeslot, whichever are listed. */
    boolean bringsWholeLine() {
        return this == OCTOI || this == SATOP;
    }

    /** Returns the keys that mean nothing for this type. */
    List<String> foreignKeys() {
        return switch (this) {
            case CLEARMODE -> List.of("subslot", "rtp-header", "label", "peer-label", "account", "allow", "bsc");
            case TRAU_RTP ->
                List.of(
                        "rtp-header",
                        "label",
                        "peer-label",
                        "account",
                        "allow",
                        "bsc",
                        "lapd",
                        "packet-frames",
                        "time-alignment");
            case CESOPSN, SATOP -> List.of("subslot", "account", "allow");
            case OCTOI -> List.of("subslot", "rtp-header", "label", "peer-label", "payload-type");
        };
    }

    @Override
    public String toString() {
        return label;
    }
}
