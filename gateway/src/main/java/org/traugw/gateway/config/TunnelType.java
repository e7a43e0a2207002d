package org.traugw.gateway.config;

import java.util.List;

/** What a tunnel looks like on the wire. */
public enum TunnelType {
    CLEARMODE("clearmode"),
    TRAU_RTP("trau-rtp"),
    CESOPSN("cesopsn"),
    OCTOI("octoi");

    private final String label;

    TunnelType(String label) {
        this.label = label;
    }

    /** Returns the keys that mean nothing for this type. */
    List<String> foreignKeys() {
        return switch (this) {
            case CLEARMODE -> List.of("subslot", "rtp-header", "account", "allow", "bsc");
            case TRAU_RTP ->
                List.of("rtp-header", "account", "allow", "bsc", "lapd", "packet-frames", "time-alignment");
            case CESOPSN -> List.of("subslot", "account", "allow");
            case OCTOI -> List.of("subslot", "rtp-header", "payload-type");
        };
    }

    @Override
    public String toString() {
        return label;
    }
}
