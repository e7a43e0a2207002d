package org.traugw.gateway.tools.sim.mobile;

/** Numbers as TS 24.008 packs them, in hex. */
final class Digits {
    private Digits() {}

    /** Puts the first of each two digits in the low half of its octet, and fills the last half with ones. */
    static String bcd(String digits) {
        return (digits.length() % 2 == 0 ? digits : digits + "f").replaceAll("(.)(.)", "$2$1");
    }

    /** Returns the mobile identity of an IMSI, with its length (10.5.1.4). */
    static String identity(String imsi) {
        String value = bcd((imsi.length() % 2 == 0 ? "1" : "9") + imsi);
        return "%02x%s".formatted(value.length() / 2, value);
    }
}
