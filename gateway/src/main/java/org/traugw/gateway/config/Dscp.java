package org.traugw.gateway.config;

import java.util.Locale;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.text.Names;

/** Reads {@code dscp}, as a number or by its name in RFC 2474, 2597, 3246 or 5865. */
final class Dscp {
    private static final int VOICE_ADMIT = 44;

    private Dscp() {}

    static int read(Section section) {
        return section.optional("dscp", Dscp::parse).orElse(SocketProfile.DSCP_EF);
    }

    private static int parse(String text) {
        String name = text.toUpperCase(Locale.ROOT);
        if (name.matches("CS[0-7]")) {
            return 8 * (name.charAt(2) - '0');
        }
        if (name.matches("AF[1-4][1-3]")) {
            return 8 * (name.charAt(2) - '0') + 2 * (name.charAt(3) - '0');
        }
        return switch (name) {
            case "EF" -> SocketProfile.DSCP_EF;
            case "VA" -> VOICE_ADMIT;
            case "BE", "DF" -> 0;
            default -> number(text);
        };
    }

    private static int number(String text) {
        try {
            return Values.integer(0, 63).apply(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "expected a whole number from 0 to 63, or EF, VA, BE, DF, CS0 to CS7 or AF11 to AF43, not "
                            + Names.quote(text),
                    e);
        }
    }
}
