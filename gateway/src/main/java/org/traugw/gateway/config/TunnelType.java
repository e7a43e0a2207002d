package org.traugw.gateway.config;

/** What a tunnel looks like on the wire. */
public enum TunnelType {
    CLEARMODE("clearmode"),
    TRAU_RTP("trau-rtp");

    private final String label;

    TunnelType(String label) {
        this.label = label;
    }

    @Override
    public String toString() {
        return label;
    }
}
